import type { Name } from "../checker/lfsc/names.js";
import { type Node, Tag } from "../checker/lfsc/store.js";
import type { Term, Terms } from "../checker/smt/terms.js";

/** An application that concludes `(holds formula)`. */
export interface Fact {
  readonly rule: string;
  readonly formula: Term;
  /** The formulas that it rests on, for the rules of equality only. */
  readonly premises: readonly Term[];
  readonly line: number;
  readonly column: number;
}

/** What lies within a step. */
export interface Body {
  readonly premises: readonly Step[];
  readonly facts: readonly Fact[];
  readonly omittedFacts: number;
}

/** An application whose type carries partial interpolants: `proved`, or `equal_A` or `equal_B` of the rules for pairs. */
export interface Step extends Body {
  readonly number: number;
  readonly line: number;
  readonly rule: string;
  type: Node;
  /** The type `(input sides formula)` of the hypothesis that it uses, if any. */
  readonly input?: Node;
}

/** Facts are kept while there are at most so many in one step, and in one proof. */
const [STEP_FACTS, PROOF_FACTS] = [2000, 1_000_000];
const EQUALITY_RULES = new Set(["sym", "trans", "cong", "absurd"]);
const NONE: readonly never[] = [];

/**
 * Watches the kernel, and notes the steps that it accepts. It goes by their types, and so needs to know neither who
 * wrote the certificate nor how it names things. The nodes last as long as those of the query.
 */
export class Recorder {
  /** In the order of the certificate. What concludes a known type again, as `keep` does, is no new step. */
  readonly steps: Step[] = [];
  readonly #byType = new Map<Node, Step>();
  /** The steps whose types still had holes, which a later premise of the same rule may solve. */
  #open: Step[] = [];
  #facts: Fact[] = [];
  #omitted = 0;
  #kept = 0;
  #chain: Node | undefined;
  readonly #judgements: Set<Node>;
  readonly #proved: Node;
  readonly #antecedents: Node;
  readonly #input: Node;

  constructor(readonly terms: Terms) {
    [this.#proved, this.#antecedents, this.#input] = ["proved", "antecedents", "input"].map((w) => terms.constant(w));
    this.#judgements = new Set([this.#proved, terms.constant("equal_A"), terms.constant("equal_B")]);
    terms.kernel.observer = (name, type, line, column) => this.#observe(name, type, line, column);
  }

  /** Forgets the last proof. */
  reset(): void {
    this.steps.length = this.#open.length = 0;
    this.#byType.clear();
    this.#kept = 0;
    this.#startStep();
  }

  /** What has been accepted since the last step was finished. */
  get unfinished(): Body {
    const premises = this.#chain === undefined ? NONE : this.#stepsOf(this.#chain);
    return { premises, facts: this.#facts, omittedFacts: this.#omitted };
  }

  #startStep(): void {
    [this.#facts, this.#omitted, this.#chain] = [[], 0, undefined];
  }

  #observe(name: Name, type: Node, line: number, column: number): void {
    const { store, op, kernel } = this.terms;
    const judgement = store.head(type);
    if (judgement === this.#antecedents) this.#chain = type;
    else if (this.#judgements.has(judgement)) this.#step(name, kernel.unifier.resolve(type), line, column);
    else if (judgement !== op.holds) return;
    else if (this.#facts.length >= STEP_FACTS || this.#kept >= PROOF_FACTS) this.#omitted++;
    else {
      const rule = this.#rule(name);
      const premises = EQUALITY_RULES.has(rule) ? this.#premiseTypes(name).map((one) => store.arg(one, 0)) : NONE;
      this.#facts.push({ rule, formula: store.arg(type, 0), premises, line, column });
    }
  }

  #step(name: Name, type: Node, line: number, column: number): void {
    const { store, kernel } = this.terms;
    for (const step of this.#open) this.#byType.set((step.type = kernel.unifier.resolve(step.type)), step);
    this.#open = this.#open.filter((step) => store.hasHole(step.type));
    if (!this.#byType.has(type)) {
      const types = this.#premiseTypes(name);
      const facts = this.#facts.filter((fact) => (fact.line - line || fact.column - column) > 0);
      this.#kept += facts.length;
      const step = {
        number: this.steps.length + 1,
        line,
        rule: this.#rule(name),
        type,
        input: types.find((one) => store.head(one) === this.#input),
        premises: types.flatMap((one) => this.#stepsOf(one)),
        facts,
        omittedFacts: this.#omitted,
      };
      this.steps.push(step);
      this.#byType.set(type, step);
      if (store.hasHole(type)) this.#open.push(step);
    }
    this.#startStep();
  }

  /** The rule's own name, which a certificate may have hidden behind another. */
  #rule(name: Name): string {
    const { store, kernel } = this.terms;
    const value = kernel.names.values[name];
    return kernel.names.text(store.arity(value) === 0 ? store.payload(value) : name);
  }

  /** The types of the proofs that the rule has just been applied to. Its arguments are still the topmost slots. */
  #premiseTypes(name: Name): Node[] {
    const { store, op, kernel } = this.terms;
    const { unifier } = kernel;
    const domains: Node[] = [];
    for (let type = kernel.names.types[name]; store.head(type) === Tag.Pi; type = store.arg(type, 1))
      domains.push(store.arg(type, 0));
    return domains.flatMap((domain, i) => {
      const head = store.head(domain);
      const isProof =
        head === op.holds || head === this.#input || head === this.#antecedents || this.#judgements.has(head);
      return isProof ? unifier.resolve(unifier.instantiate(domain, unifier.height - domains.length + i)) : [];
    });
  }

  #stepsOf(type: Node): Step[] {
    const { store, kernel } = this.terms;
    const types = [type];
    if (store.head(type) === this.#antecedents)
      for (let list = kernel.unifier.resolve(store.arg(type, 0)); store.arity(list) === 3; list = store.arg(list, 2))
        types.push(store.make(this.#proved, store.arg(list, 0), store.arg(list, 1)));
    return types.flatMap((one) => this.#byType.get(one) ?? []);
  }
}
