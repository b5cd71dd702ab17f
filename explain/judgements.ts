import type { Context } from "../checker/context.js";
import type { Node } from "../checker/lfsc/store.js";
import type { Term, Terms } from "../checker/smt/terms.js";
import { type Colour, MIXED } from "./data.js";
import type { Step } from "./recorder.js";

export interface Literal {
  readonly atom: Term;
  readonly positive: boolean;
  readonly homes: readonly Colour[];
}

/** Each kind of step, and the rules that mark it. The first that fits is taken. */
const KINDS: readonly (readonly [string, RegExp])[] = [
  ["arrays", /^(read_|extensionality|maxdiff_)/],
  ["arithmetic", /^(farkas|round|antisymmetry|mod_range)$/],
  ["equality", /^(trans|cong)$/],
];

export function blend(colours: readonly Colour[]): Colour {
  return colours.length > 0 && colours.every((colour) => colour === colours[0]) ? colours[0] : MIXED;
}

/** Reads the types of a query's steps. */
export class Judgements {
  readonly terms: Terms;
  /** By a partition's sides, which no two have in common. */
  readonly #partitions = new Map<Node, Colour>();
  readonly #root: Colour;

  constructor({ query, givens }: Context) {
    const { store } = (this.terms = query.script.terms);
    const input = this.terms.constant("input");
    for (const { type } of givens)
      if (store.head(type) === input) this.#partitions.set(store.arg(type, 0), this.#partitions.size);
    this.#root = query.partitions.length - 1;
  }

  /** Whether the step is a clause, and not an equation in the rules for pairs. */
  isClause({ type }: Step): boolean {
    return this.terms.store.head(type) === this.terms.constant("proved");
  }

  /** The partition that takes the step, if one does. */
  owner(step: Step): Colour | undefined {
    const { terms } = this;
    if (step.input !== undefined) return this.#at(terms.store.arg(step.input, 0));
    if (this.isClause(step)) return undefined;
    return terms.store.head(step.type) === terms.constant("equal_B") ? this.#root : this.#at(terms.constant("inside"));
  }

  kind(step: Step): string {
    if (step.rule === "resolve") return "resolution";
    if (step.rule !== "leaf") return step.rule;
    return KINDS.find(([, rules]) => step.facts.some(({ rule }) => rules.test(rule)))?.[0] ?? "clause";
  }

  /** The step's clause, or its equation as a clause. */
  literals(step: Step): Literal[] {
    const { terms } = this;
    const { store } = terms;
    if (!this.isClause(step))
      return [{ atom: store.make(terms.op["="], ...store.argsOf(step.type).slice(0, 3)), positive: true, homes: [] }];
    const literals: Literal[] = [];
    for (let list = store.arg(step.type, 0); store.arity(list) === 2; list = store.arg(list, 1)) {
      const [sign, , atom, places] = store.argsOf(store.arg(list, 0));
      const homes: Colour[] = [];
      for (let rest = places; rest !== 0; rest = store.arity(rest) === 4 ? store.arg(rest, 3) : 0)
        homes.push(this.#at(store.arg(rest, 0)));
      literals.push({ atom, positive: sign === terms.constant("positive"), homes });
    }
    return literals;
  }

  /** The step's partial interpolants, and what A has asked for if it is one of A's equations. */
  partials(step: Step): { partials: Node; asked?: Term } {
    const { store } = this.terms;
    const args = store.argsOf(step.type);
    if (this.isClause(step)) return { partials: args[1] };
    return { partials: store.make(this.terms.constant("all"), args[3]), asked: args.at(4) };
  }

  #at(sides: Node): Colour {
    return this.#partitions.get(sides) ?? MIXED;
  }
}
