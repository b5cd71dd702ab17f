import type { Context } from "../checker/context.js";
import { CraigcertError } from "../checker/errors.js";
import type { Node } from "../checker/lfsc/store.js";
import { Printer } from "../checker/smt/printer.js";
import type { Term } from "../checker/smt/terms.js";
import { MIXED, type Operator, type QueryData, type TermId, shortened } from "./data.js";

/** Numbers the terms and the tries of partial interpolants that a page shows, each only once. */
export class TermTable {
  readonly #ids = new Map<Term, TermId>();
  readonly #tries = new Map<Node, number>();
  readonly #printer: Printer;

  constructor(readonly context: Context) {
    this.#printer = new Printer(context.query.script.scope);
  }

  term(node: Term): TermId {
    return numbered(this.#ids, this.context.query.script.terms.kernel.unifier.resolve(node));
  }

  partials(node: Node): number {
    return numbered(this.#tries, node);
  }

  /** Spells out about `budget` terms, the outermost first. */
  finish(budget: number): Pick<QueryData, "operators" | "terms" | "partials"> {
    const { store } = this.context.query.script.terms;
    const partials: QueryData["partials"][number][] = [];
    for (const node of this.#tries.keys()) {
      const [low, high] = store.argsOf(node);
      partials.push(store.arity(node) === 2 ? [this.partials(low), this.partials(high)] : this.term(low ?? node));
    }
    const operators = new Map<string, number>();
    const terms: QueryData["terms"][number][] = [];
    for (const node of this.#ids.keys()) {
      const { args, ...operator } = this.#view(node);
      const omitted = terms.length >= budget && args.length > 0;
      const key = JSON.stringify(omitted ? { text: "‹omitted›" } : operator);
      terms.push([numbered(operators, key), ...(omitted ? [] : args.map((arg) => this.term(arg)))]);
    }
    return { operators: Array.from(operators.keys(), (key) => JSON.parse(key) as Operator), terms, partials };
  }

  /** A term as in SMT-LIB. A proof may also hold what only LFSC can write, such as a partial application or a hole. */
  #view(node: Term): Operator & { args: readonly Term[] } {
    const { occurrences, query } = this.context;
    const { store, kernel } = query.script.terms;
    let places: number[] | "everywhere" | undefined;
    try {
      if (!store.hasHole(node)) {
        const { operator, args, tail } = this.#printer.view(node, (symbol) => (places = occurrences.get(symbol)));
        const colour = places && (places !== "everywhere" && places.length === 1 ? places[0] : MIXED);
        return { text: shortened(operator), tail, colour, args };
      }
    } catch (error) {
      if (!(error instanceof CraigcertError)) throw error;
    }
    return { text: kernel.show(node), args: [] };
  }
}

/** The key's number. A new key gets the next one, and a loop over the map that is under way will come to it. */
export function numbered<Key>(numbers: Map<Key, number>, key: Key): number {
  const known = numbers.get(key);
  return known ?? numbers.set(key, numbers.size).size - 1;
}
