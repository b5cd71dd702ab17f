import type { Text } from "../../checker/check.js";
import type { Limits } from "../../checker/limits.js";
import { type Form, fault, headOf, itemsOf, symbolOf } from "../../checker/smt/reader.js";
import type { Term } from "../../checker/smt/terms.js";
import { Formulas } from "./formulas.js";
import { type Inference, absent, unfinished } from "./inference.js";
import { listsIn, startOf } from "./text.js";
import type { Workbench } from "./workbench.js";

/** A subproof that has been opened, and ends with the step of its name. */
interface Anchor {
  readonly name: string;
  /** Whether it is under a binder. Without quantifiers such a subproof can only equate functions, so it is not read. */
  readonly bound: boolean;
  readonly hypotheses: Inference[];
  last?: Inference;
}

/** The last step of an Alethe proof (Barbosa, Fleury, Fontaine and Schurr, "The Alethe Proof Format"). */
export function readAlethe(proof: Text, bench: Workbench): Inference {
  const { scope } = bench.query.script;
  const formulas = new Formulas(scope);
  const reader = new AletheReader(formulas);
  let definitions: Map<string, Form> | undefined;
  formulas.madeUp = (name) => {
    const definition = (definitions ??= namedItes(commandsIn(proof, scope.terms.store.limits))).get(name);
    if (definition === undefined) return undefined;
    definitions.delete(name);
    const meaning = formulas.read(definition);
    formulas.bind(name, meaning);
    return meaning;
  };
  for (const command of commandsIn(proof, scope.terms.store.limits)) reader.run(command);
  const { anchors, contradiction, place } = reader;
  if (place === undefined) throw absent("Alethe's assume and step", startOf(proof));
  if (anchors.length > 1 || contradiction === undefined) throw unfinished(place);
  return contradiction;
}

function* commandsIn(proof: Text, limits: Limits): Generator<Form> {
  // Some versions put the whole proof in brackets.
  for (const list of listsIn(proof, limits)) yield* list.items.at(0)?.kind === "list" ? list.items : [list];
}

/** cvc5 can use a name for an ite without declaring it. Some step with no premises then equates the two. */
function namedItes(commands: Iterable<Form>): Map<string, Form> {
  const definitions = new Map<string, Form>();
  for (const command of commands) {
    const [, equation, ...others] = command.items.at(2)?.items ?? [];
    if (equation === undefined || others.length > 0 || headOf(equation) !== "=") continue;
    const name = equation.items.slice(1).find(({ kind }) => kind === "symbol");
    const ite = equation.items.find((side) => headOf(side) === "ite");
    if (name && ite && attribute(command, 3, ":premises") === undefined) definitions.set(name.text, ite);
  }
  return definitions;
}

class AletheReader {
  readonly anchors: Anchor[] = [{ name: "", bound: false, hypotheses: [] }];
  place: Form | undefined;
  /** The last step outside all subproofs whose clause is empty, or is `false`. */
  contradiction: Inference | undefined;
  readonly #steps = new Map<string, Inference>();

  constructor(readonly formulas: Formulas) {}

  run(command: Form): void {
    const { formulas, anchors } = this;
    const anchor = anchors[anchors.length - 1];
    const word = headOf(command);
    this.place = command;
    if (word === "anchor") {
      const name = attribute(command, 1, ":step");
      if (name === undefined) throw fault(command, "syntax", "expected (anchor :step name)");
      const bound = anchor.bound || (attribute(command, 1, ":args")?.items.length ?? 0) > 0;
      anchors.push({ name: name.text, bound, hypotheses: [] });
    } else if (word === "define-fun") {
      const [, name, parameters, , body] = itemsOf(command, "(define-fun name (parameters) sort term)", 5);
      const meaning = parameters.items.length === 0 ? formulas.read(body) : formulas.abstraction(parameters, body);
      formulas.bind(symbolOf(name), meaning);
    } else if (word === "assume" || word === "step") {
      const [, name, body] = itemsOf(command, `(${word} name ...)`, 3, Infinity);
      const closed = word === "step" && anchors.length > 1 && name.text === anchor.name ? anchors.pop() : undefined;
      const outer = anchors[anchors.length - 1];
      if (outer.bound) return;
      outer.last = word === "step" ? this.#step(command, closed) : this.#assumption(command, name, body, outer);
      this.#steps.set(name.text, outer.last);
      const isFalse = outer.last.conclusion().every((formula) => formula === formulas.terms.op.false);
      if (isFalse && anchors.length === 1) this.contradiction = outer.last;
    } else if (word !== "error") {
      throw fault(command, "syntax", "expected assume, step, anchor or define-fun");
    }
  }

  #formula(form: Form): Term {
    return this.formulas.formula(this.formulas.read(form), form);
  }

  #assumption({ file, line, column }: Form, name: Form, body: Form, anchor: Anchor): Inference {
    const conclusion = [this.#formula(body)];
    const inference: Inference = {
      kind: anchor === this.anchors[0] ? "assertion" : "hypothesis",
      name: `the assumption ${name.text}`,
      place: { file, line, column },
      premises: [],
      conclusion: () => conclusion,
    };
    anchor.hypotheses.push(inference);
    return inference;
  }

  #step(command: Form, closed: Anchor | undefined): Inference {
    const { file, line, column, items } = command;
    const rule = attribute(command, 3, ":rule");
    const shape = "expected (step name (cl ...) :rule name ...)";
    if (rule === undefined) throw fault(command, "syntax", shape);
    // Unless it is told not to, cvc5 shares terms by lets around the clause.
    const conclusion = this.formulas.insideLets(items[2], (clause) => {
      if (headOf(clause) !== "cl") throw fault(command, "syntax", shape);
      return clause.items.slice(1).map((literal) => this.#formula(literal));
    });
    const premises = (attribute(command, 3, ":premises")?.items ?? []).map((name) => {
      const premise = this.#steps.get(name.text);
      if (premise !== undefined) return premise;
      throw fault(name, "unknown-premise", `step ${items[1].text} cites ${name.text}, which is no earlier step`);
    });
    const { hypotheses } = this.anchors[this.anchors.length - 1];
    this.#learnNames(attribute(command, 3, ":args"));
    return {
      kind: "step",
      name: `step ${items[1].text} (${rule.text})`,
      place: { file, line, column },
      premises: closed?.last === undefined ? premises : [...premises, closed.last],
      discharges: closed?.hypotheses,
      candidates: () => withAnotherHypothesis(premises, hypotheses),
      conclusion: () => conclusion,
    };
  }

  /** A rule's arguments are only hints, but a term that is named there may be used later. */
  #learnNames(args: Form | undefined): void {
    for (let todo = [args], form; (form = todo.pop()) !== undefined;) {
      if (headOf(form) === "!") this.formulas.read(form);
      else for (const item of form.items.toReversed()) todo.push(item);
    }
  }
}

/** cvc5 1.0 can cite one assumption of a subproof for another, when it splits on the order of two numbers. */
function* withAnotherHypothesis(premises: Inference[], hypotheses: readonly Inference[]): Generator<Inference[]> {
  const cited = premises.filter(({ kind }) => kind === "hypothesis");
  if (cited.length !== 1 || !hypotheses.includes(cited[0])) return;
  for (const other of hypotheses) if (other !== cited[0]) yield premises.with(premises.indexOf(cited[0]), other);
}

function attribute({ items }: Form, first: number, keyword: string): Form | undefined {
  const at = items.findIndex((item, i) => i >= first && item.kind === "keyword" && item.text === keyword);
  return at < 0 ? undefined : items.at(at + 1);
}
