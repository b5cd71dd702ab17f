import type { Context } from "../context.js";
import { rejection } from "../errors.js";
import { type Lexer, Token } from "../lfsc/lexer.js";
import type { Node } from "../lfsc/store.js";
import { Typing } from "../lfsc/typing.js";
import { foreignPart } from "../smt/query.js";
import type { Case, Elimination, Witness } from "./obligations.js";

/**
 * Reads `(item...)`, where an item is `(@ name term)` or `(step result (formula (term value level)...)...)`.
 * Its names are gone afterwards, so they can hide nothing from the checker or from the proofs that follow.
 */
export function readPlan(context: Context, lexer: Lexer): Elimination[] {
  const { terms } = context.query.script;
  const { kernel, store, op } = terms;
  const { names, unifier } = kernel;
  const stated: Node[] = [];
  const read = (expected: Node): { term: Node; type: Node } => {
    unifier.reset();
    const found = new Typing(kernel, lexer, "proof").read(expected, true);
    unifier.requireAllSolved();
    stated.push(found.term);
    return found;
  };
  const formula = (): Node => read(store.make(op.term, op.Bool)).term;
  /** Reads bracketed items, and then the bracket that closes their list. */
  const items = <T>(item: () => T): T[] => {
    const list: T[] = [];
    for (let token; (token = lexer.next()) !== Token.Close; list.push(item()))
      if (token !== Token.Open) throw lexer.unexpected(token, "a bracket");
    return list;
  };
  const witness = (): [Node, Witness] => {
    const { term, type } = read(0);
    if (store.head(type) !== op.term) throw rejection("type-mismatch", `expected a term, found ${kernel.show(type)}`);
    const value = { term: read(type).term, level: store.value(read(kernel.mpz).term) };
    if (store.arg(type, 0) === op.Bool && value.level !== 0) throw rejection("witness", "Bool has no new elements");
    lexer.expect(Token.Close);
    return [term, value];
  };
  const oneCase = (): Case => ({ formula: formula(), witnesses: new Map(items(witness)) });
  const item = (): Elimination[] => {
    const head = lexer.nextHead();
    if (head === names.of("step")) return [{ result: formula(), cases: items(oneCase) }];
    if (head !== Token.Let) throw lexer.unexpected(head, "step or @");
    const [name, { term, type }] = [lexer.name(), read(0)];
    names.bind(name, term, type);
    lexer.expect(Token.Close);
    return [];
  };
  const depth = names.depth;
  try {
    for (const { word, type, constant } of context.givens)
      if (constant !== undefined) names.bind(names.of(word), constant, type);
    lexer.expect(Token.Open);
    const steps = items(item).flat();
    const foreign = foreignPart(terms, stated);
    if (foreign !== undefined) throw rejection("witness", `the steps to a uniform interpolant cannot use ${foreign}`);
    return steps;
  } finally {
    names.unbindTo(depth);
  }
}
