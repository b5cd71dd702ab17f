import type { Text } from "../checker/check.js";
import { CraigcertError, badInput } from "../checker/errors.js";
import { Elaborator } from "../checker/smt/elaborator.js";
import { Printer } from "../checker/smt/printer.js";
import { type Query, isUniform } from "../checker/smt/query.js";
import { type Form, Reader, fault, headOf, itemsOf } from "../checker/smt/reader.js";
import type { Script } from "../checker/smt/script.js";
import type { Term } from "../checker/smt/terms.js";
import { type TextAt, standardise, textAtPlacesOf } from "./dialects.js";

/** The commands that are no queries, but whose replies are lists too. */
const LISTING = /^get-(model|value|proof|assignment|assertions|unsat-(core|assumptions))$/;

/** The interpolants that an answer states for one query. */
export interface Stated {
  readonly form: Form;
  readonly interpolants: readonly Term[];
}

/** Finds the interpolants in a solver's output. It must be shown the script's commands in order, as they are replayed. */
export class Answers {
  readonly #file: string;
  readonly #textAt: TextAt;
  /** The replies that may be interpolants, last first. */
  readonly #lists: Form[] = [];
  /** The words before each list, and before the end. A uniform interpolant may be a single word. */
  readonly #words = new Map<Form | undefined, Form[]>();
  /** For each list, and for the end: whether an error stands before it that came after a `sat`. */
  readonly #afterRefusal = new Set<Form | undefined>();
  /** How many of the lists that come next may be the replies to other commands. */
  #others = 0;

  constructor(
    readonly script: Script,
    { file, text }: Text,
  ) {
    this.#file = file;
    this.#textAt = textAtPlacesOf(text);
    const reader = new Reader(file, script.terms.store.limits);
    reader.feed(text);
    reader.end();
    const words: Form[] = [];
    let [satisfiable, refused] = [false, false];
    for (let form; (form = reader.next()) !== undefined;) {
      const isError = headOf(form) === "error" && form.items.at(1)?.kind === "string";
      const isInfo = form.items.at(0)?.kind === "keyword";
      // Some solvers echo without quotes, so any word may stand between the lists; only an unfinished one may not.
      const unclosed = form.kind === "invalid" && form.text.endsWith("never closed");
      if (form.kind === "symbol") words.push(form);
      if (form.kind === "symbol" && /^(sat|unsat|unknown)$/.test(form.text)) satisfiable = form.text === "sat";
      refused ||= isError && satisfiable;
      if (!unclosed && (form.kind !== "list" || isError || isInfo)) continue;
      this.#lists.push(form);
      this.#words.set(form, words.splice(0).reverse());
      if (refused) this.#afterRefusal.add(form);
      refused = false;
    }
    if (refused) this.#afterRefusal.add(undefined);
    this.#words.set(undefined, words.reverse());
    this.#lists.reverse();
  }

  /** Takes note of a command that is no query. */
  pass(command: Form): void {
    if (LISTING.test(headOf(command))) this.#others++;
  }

  /** Whether the reply to the next query may be an error, from a solver that found the assertions satisfiable. */
  get mayBeRefused(): boolean {
    for (let skipped = 0; skipped <= Math.min(this.#others, this.#lists.length); skipped++)
      if (this.#afterRefusal.has(this.#lists.at(-1 - skipped))) return true;
    return false;
  }

  /** The reply to the query, in the script's present scope. */
  next(query: Query, command: Form): Stated {
    for (let form; (form = this.#word(query) ?? this.#lists.pop()) !== undefined; this.#others--) {
      if (this.#others > 0 && this.#isCore(form)) continue;
      try {
        const stated = { form, interpolants: readAnswer(query, form, this.#textAt) };
        this.#others = 0;
        return stated;
      } catch (error) {
        const last = this.#others === 0 || this.#lists.length === 0;
        if (last || !(error instanceof CraigcertError) || error.kind !== "input") throw error;
      }
    }
    throw new CraigcertError("rejected", "missing-answer", `${this.#file} holds no answer to this query`, command);
  }

  /** Returns only if no answer is left over. */
  finish(): void {
    const surplus = this.#lists.at(-1 - this.#others);
    if (surplus?.kind === "invalid") throw badInput("syntax", surplus.text, surplus);
    if (surplus !== undefined)
      throw new CraigcertError("rejected", "surplus-answer", "this list answers no query of the script", surplus);
  }

  /** For a uniform query: the first word before the next list that is a formula. */
  #word(query: Query): Form | undefined {
    const { scope, terms } = this.script;
    const words = isUniform(query) ? (this.#words.get(this.#lists.at(-1)) ?? []) : [];
    for (let word; (word = words.pop()) !== undefined;) {
      const meaning = scope.get("function", word.text);
      if (typeof meaning === "number" ? terms.sortOf(meaning) === terms.op.Bool : /^(true|false)$/.test(word.text))
        return word;
    }
    return undefined;
  }

  #isCore({ items }: Form): boolean {
    const names = new Set(this.script.assertions.flatMap((assertion) => assertion.names));
    return items.length > 0 && items.every((item) => item.kind === "symbol" && names.has(item.text));
  }
}

/** The terms in one reply: a list with a formula for each cut, a `define-fun`, or a uniform interpolant by itself. */
function readAnswer(query: Query, form: Form, textAt?: TextAt): Term[] {
  const { script, partitions, defines } = query;
  const read = (formulas: Form[]): Term[] => {
    const elaborator = new Elaborator(script.scope);
    standardise(formulas, script.scope, textAt);
    return formulas.map((formula) => elaborator.term(formula, script.terms.op.Bool, "the interpolant"));
  };
  if (isUniform(query)) return read([form]);
  const cuts = partitions.length - 1;
  const formulas =
    defines !== undefined && headOf(form) === "define-fun"
      ? [definedFormula(form)]
      : itemsOf(form, "a list of interpolants", 0, Infinity);
  if (formulas.length !== cuts)
    throw fault(
      form,
      "answer-length",
      `expected ${cuts} interpolant${cuts === 1 ? "" : "s"}, found ${formulas.length}`,
    );
  return read(formulas);
}

/** A parameter would hide the script's symbol of that name, so there may be none. */
function definedFormula(form: Form): Form {
  const shape = "(define-fun name () Bool formula)";
  const [, , parameters, sort, formula] = itemsOf(form, shape, 5);
  itemsOf(parameters, shape, 0);
  if (sort.kind !== "symbol" || sort.text !== "Bool") throw fault(sort, "syntax", `expected ${shape}`);
  return formula;
}

/** Returns only if the stated interpolants are those of `printed`, a reply to the query, once both are parsed. */
export function requireSame(query: Query, stated: Stated, printed: string): void {
  const own = readAnswer(query, formOf(query, printed));
  const { scope } = query.script;
  const printer = new Printer(scope);
  // Printing regroups nested sums and junctions, so a formula need not be read back as the term that it was.
  const reprinted = (term: Term): Term => new Elaborator(scope).term(formOf(query, printer.print(term)));
  const cut = stated.interpolants.findIndex((term, i) => term !== own[i] && reprinted(term) !== own[i]);
  if (cut < 0) return;
  const shown = printed.length > 400 ? `${printed.slice(0, 400)}...` : printed;
  const reason = `the interpolant for ${query.partitions[cut].label} is not the certificate's, which gives ${shown}`;
  throw new CraigcertError("rejected", "unexpected-answer", reason, stated.form);
}

function formOf({ script }: Query, printed: string): Form {
  const reader = new Reader("<answer>", script.terms.store.limits);
  reader.feed(printed);
  reader.end();
  const form = reader.next();
  if (form === undefined) throw new Error("nothing was printed");
  return form;
}
