import type { Term, Terms } from "../../checker/smt/terms.js";
import { type Task, finish } from "../../checker/trampoline.js";

// Solvers make up names for terms. A name belongs to no partition, so it is replaced by its term. That is only a guess
// at what was meant: the formula that introduced the name must then be proved like any other.

/** The term for a symbol, in one of the usual shapes of a formula that defines it. */
export function definitionIn(terms: Terms, formula: Term, symbol: Term): Term | undefined {
  const { store, op } = terms;
  const operands = (term: Term, head: Term): Term[] => (store.head(term) === head ? store.argsOf(term) : []);
  const opposite = (term: Term): Term => operands(term, op.not).at(0) ?? terms.not(term);
  const equated = (term: Term | undefined): Term | undefined => {
    const [, a, b] = term === undefined ? [] : operands(term, op["="]);
    return a === symbol ? b : b === symbol ? a : undefined;
  };
  const cases = (condition: Term, then?: Term, otherwise?: Term): Term | undefined =>
    then === undefined || otherwise === undefined ? undefined : terms.ite(condition, then, otherwise);
  if (store.head(formula) === op["="]) return equated(formula);
  if (store.head(formula) === op.ite)
    return cases(store.arg(formula, 1), equated(store.arg(formula, 2)), equated(store.arg(formula, 3)));
  const clauses = (store.head(formula) === op.and ? store.argsOf(formula) : [formula]).map((c) => operands(c, op.or));
  const [first, second = []] = clauses;
  if (first.length === 0) return undefined;
  const at = first.findIndex((literal) => literal === symbol || literal === terms.not(symbol));
  if (at >= 0) return first[at] === symbol ? opposite(first[1 - at]) : first[1 - at];
  return cases(opposite(first[0]), equated(first[1]), equated(second.at(1)));
}

/** Replaces symbols by their definitions, which may use each other. One that uses itself is left where it does. */
export class Unfolding {
  readonly definitions = new Map<Term, Term>();
  readonly #unfolded = new Map<Term, Term>();

  constructor(readonly terms: Terms) {}

  unfold(term: Term): Term {
    return this.definitions.size === 0 ? term : (this.#unfolded.get(term) ?? finish(this.#unfold(term)));
  }

  *#unfold(term: Term): Task<Term> {
    const { store } = this.terms;
    const definition = this.definitions.get(term);
    const parts: Term[] = [];
    this.#unfolded.set(term, term);
    for (const part of definition === undefined ? store.argsOf(term) : [definition])
      parts.push(this.#unfolded.get(part) ?? (yield this.#unfold(part)));
    const result =
      definition !== undefined ? parts[0] : parts.length > 0 ? store.make(store.head(term), ...parts) : term;
    this.#unfolded.set(term, result);
    return result;
  }
}
