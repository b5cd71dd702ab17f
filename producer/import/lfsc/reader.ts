import type { Text } from "../../../checker/check.js";
import { type Form, fault, headOf, itemsOf } from "../../../checker/smt/reader.js";
import type { Scope } from "../../../checker/smt/scope.js";
import type { Sort, Term } from "../../../checker/smt/terms.js";
import { type Task, finish } from "../../../checker/trampoline.js";
import { Formulas, type Meaning } from "../formulas.js";
import { type Inference, absent, refusal } from "../inference.js";
import { startOf } from "../text.js";
import type { Workbench } from "../workbench.js";
import { Misfit, type Rule, rulesOver } from "./rules.js";
import { type Tree, Trees, readLists } from "./syntax.js";

/** A proof, with the formula that it proves. */
interface Proved {
  readonly formula: Tree;
  readonly inference: Inference;
  /** Whether it is a link of a congruence, which takes one argument at a time. */
  readonly isLink?: boolean;
}

/** The proofs that have a name at some point, the innermost first. */
interface Visible {
  readonly inference: Inference;
  readonly outer?: Visible;
}

/** cvc5 notes after a `trust` step which rule it stands for. These have no premises. */
const VALID = /^; from (THEORY_(REWRITE|LEMMA)|(DSL_)?REWRITE|EVALUATE|ARITH_POLY_NORM)\s*$/;

/** The root of a proof that cvc5 has printed in LFSC. It needs no signatures. */
export function readLfsc(proof: Text, bench: Workbench): Inference {
  const { scope } = bench.query.script;
  const reader = new LfscReader(scope);
  for (const command of readLists(proof, scope.terms.store.limits)) {
    if (headOf(command) === "define") reader.define(command);
    if (headOf(command) === "check") return reader.proof(itemsOf(command, "(check proof)", 2)[1]).inference;
  }
  throw absent("LFSC's (check ...)", startOf(proof));
}

class LfscReader {
  readonly #formulas: Formulas;
  readonly #trees = new Trees();
  readonly #rules = rulesOver(this.#trees);
  readonly #names = new Map<string, (Tree | Proved)[]>();
  readonly #meanings = new Map<Tree, Meaning>();
  #visible: Visible | undefined;

  constructor(readonly scope: Scope) {
    this.#formulas = new Formulas(scope);
  }

  /** The problem's own symbols and definitions are found by name. */
  define(command: Form): void {
    const [, name, body] = itemsOf(command, "(define name term)", 3);
    const own = userName(name.text);
    const known = this.#formulas.declares(own) || headOf(body) === "var";
    this.#names.set(name.text, [known ? this.#trees.make(`$${own}`) : finish(this.#read(body))]);
  }

  proof(form: Form): Proved {
    return asProof(finish(this.#read(form)), form);
  }

  *#read(form: Form, label?: string): Task<Tree | Proved> {
    const trees = this.#trees;
    if (form.kind !== "list") return this.#names.get(form.text)?.at(-1) ?? trees.make(form.text.replace(/^f_/, ""));
    const [head, ...rest] = itemsOf(form, "a term or a proof", 1, Infinity);
    const word = head.text;
    if (word === "bvar" || word === "lambda" || word === "f_lambda") {
      const variable = trees.make("bvar", trees.make(itemsOf(form, `(${word} number sort)`, 3)[1].text));
      return word === "bvar" ? variable : trees.make("lambda", variable);
    }
    if (word === "int" || word === "real") return this.#number(itemsOf(form, `(${word} number)`, 2)[1]);
    if (word === ":") return yield this.#read(itemsOf(form, "(: type proof)", 3)[2]);
    if (word === "@") {
      const [, name, value, body] = itemsOf(form, "(@ name term body)", 4);
      return yield this.#under(name, yield this.#read(value), body);
    }
    if (word === "#" || word === "%") {
      const [, name, type, body] = itemsOf(form, `(${word} name type body)`, 4);
      const formula = asTree(yield this.#read(itemsOf(type, "(holds formula)", 2)[1]), type);
      return yield this.#under(name, this.#proved("assertion", `the assumption ${name.text}`, form, formula), body);
    }
    if (word === "plet" || word === "scope") return yield this.#binding(form);
    const args: (Tree | Proved)[] = [];
    for (const item of rest) args.push(yield this.#read(item));
    const rule = this.#rules.get(word);
    if (rule !== undefined) return this.#infer(form, rule, args, label);
    if (args.some((arg) => "inference" in arg)) throw fault(head, "unsupported", `the rule ${word} is not supported`);
    const operands = args.map((arg) => asTree(arg, form));
    const target = word === "apply" ? operands.shift() : asTree(yield this.#read(head), head);
    return trees.make(target?.head ?? word, ...(target?.args ?? []), ...operands);
  }

  #number(form: Form): Tree {
    const negative = headOf(form) === "~";
    const { text } = negative ? itemsOf(form, "(~ number)", 2)[1] : form;
    if (!/^\d+(\/0*[1-9]\d*)?$/.test(text)) throw fault(form, "syntax", "expected a number");
    return this.#trees.make(negative ? `-${text}` : text);
  }

  *#under(name: Form, value: Tree | Proved, body: Form): Task<Tree | Proved> {
    const outer = this.#visible;
    if (this.#names.get(name.text)?.push(value) === undefined) this.#names.set(name.text, [value]);
    if ("inference" in value) this.#visible = { inference: value.inference, outer };
    const result = yield this.#read(body);
    this.#names.get(name.text)?.pop();
    this.#visible = outer;
    return result;
  }

  *#binding(form: Form): Task<Tree | Proved> {
    const isScope = headOf(form) === "scope";
    const items = itemsOf(form, `the arguments of ${headOf(form)}`, isScope ? 4 : 5);
    const [, name, body] = itemsOf(items[items.length - 1], "(\\ name proof)", 3);
    if (!isScope) return yield this.#under(name, asProof(yield this.#read(items[3], name.text), items[3]), body);
    const formula = asTree(yield this.#read(items[2]), items[2]);
    const hypothesis = this.#proved("hypothesis", `the hypothesis ${name.text}`, form, formula);
    const inner = asProof(yield this.#under(name, hypothesis, body), body);
    const conclusion = this.#trees.make("or", this.#trees.make("not", formula), inner.formula);
    return this.#proved("step", "step (scope)", form, conclusion, {
      premises: [inner.inference],
      discharges: [hypothesis.inference],
    });
  }

  #infer(form: Form, rule: Rule, args: (Tree | Proved)[], label?: string): Proved {
    const word = headOf(form);
    const name = `step ${label === undefined ? "" : `${label} `}(${word})`;
    let formula: Tree;
    try {
      formula = rule((position) => {
        const arg = args.at(position);
        if (arg === undefined) throw new Misfit();
        return "inference" in arg ? arg.formula : arg;
      });
    } catch (error) {
      throw error instanceof Misfit ? refusal("false-step", `${name} does not fit its arguments`, form) : error;
    }
    const isLink = word === "cong";
    // The links equate functions, or the tails of lists, which SMT-LIB cannot say. So a congruence is one step.
    const premises = args.flatMap((arg, position) => {
      if (!("inference" in arg) || (isLink && isFunction(formula.args[0]))) return [];
      const inner = arg.isLink === true && isLink && (position === 4 || this.#isTail(formula));
      return inner ? arg.inference.premises : [arg.inference];
    });
    const visible = this.#visible;
    const hasLost = word === "trust" && form.text.startsWith("; from ") && !VALID.test(form.text);
    const candidates = hasLost ? () => candidatesAmong(visible) : undefined;
    return { ...this.#proved("step", name, form, formula, { premises, candidates }), isLink };
  }

  /** Whether an equation is between lists that go on. */
  #isTail({ args: [left] }: Tree): boolean {
    return this.#trees.operands(left) !== left.args;
  }

  #proved(kind: Inference["kind"], name: string, form: Form, formula: Tree, more: Partial<Inference> = {}): Proved {
    const conclusion = (): Term[] => [this.#formulas.formula(finish(this.#meaning(formula, form)), form)];
    return { formula, inference: { kind, name, place: form, premises: [], conclusion, ...more } };
  }

  *#meaning(tree: Tree, form: Form): Task<Meaning> {
    const formulas = this.#formulas;
    const { head } = tree;
    const at = { ...form, items: [] };
    if (head === "lambda" && tree.args.length > 2) return yield this.#meaning(this.#trees.reduce(tree), form);
    if (head === "var" || head === "witness")
      throw fault(form, "unsupported", "a Skolem constant that stands for no plain term is not supported");
    if (isFunction(tree)) return () => formulas.operate(head, [], at);
    const args: Meaning[] = [];
    for (const operand of this.#trees.operands(tree).slice(head === "array_const" ? 1 : 0))
      args.push(this.#meanings.get(operand) ?? (yield this.#meaning(operand, form)));
    let meaning: Meaning;
    if (head[0] === "$") meaning = formulas.apply(head.slice(1), args, at);
    else if (/^-?\d+(\/0*[1-9]\d*)?$/.test(head)) meaning = formulas.number(head);
    else if (head === "skolem" && args.length === 1) meaning = args[0];
    else if (head === "array_const" && args.length === 1)
      meaning = formulas.constantArray(finish(this.#sort(tree.args[0], at)))(args, at);
    else if (tree.args.length === 0 && head !== "true" && head !== "false")
      meaning = (operands) => formulas.operate(head, operands, at);
    else meaning = formulas.operate(head.replace(/^a\.u?/, ""), args, at);
    this.#meanings.set(tree, meaning);
    return meaning;
  }

  *#sort({ head, args }: Tree, form: Form): Task<Sort> {
    const { store, op } = this.scope.terms;
    if (head === "Bool" || head === "Int" || head === "Real") return op[head];
    if (head === "Array" && args.length === 2)
      return store.make(op.Array, yield this.#sort(args[0], form), yield this.#sort(args[1], form));
    const sort = this.scope.get("sort", userName(head));
    if (typeof sort === "number") return sort;
    throw fault(form, "undeclared", `the sort ${head} is not declared`);
  }
}

/** First the hypotheses of the scopes around a hole, then all that has a name there. */
function* candidatesAmong(visible: Visible | undefined): Generator<Inference[]> {
  const all: Inference[] = [];
  for (let next = visible; next !== undefined; next = next.outer) all.push(next.inference);
  all.reverse();
  const hypotheses = all.filter(({ kind }) => kind === "hypothesis");
  if (hypotheses.length > 0) yield hypotheses;
  yield all;
}

/** A symbol of the problem, from the name that cvc5 gives it: with a prefix, and with LFSC's own characters escaped. */
function userName(name: string): string {
  return name
    .replace(/^cvc\d*\./, "")
    .replace(/\\x([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/^\|(.*)\|$/s, "$1");
}

/** An equation between functions is taken as true, so the steps under their binders are not needed. */
function isFunction({ head, args }: Tree): boolean {
  return head === "lambda" && args.length <= 2;
}

function asTree(value: Tree | Proved, form: Form): Tree {
  if ("inference" in value) throw fault(form, "syntax", "expected a term, found a proof");
  return value;
}

function asProof(value: Tree | Proved, form: Form): Proved {
  if ("inference" in value) return value;
  throw fault(form, "syntax", "expected a proof");
}
