// Drops conjuncts that the others imply. Every function here keeps the meaning of the conjunction.
import { type Rational, add, multiply, negate, sign, spell } from "../../checker/rational.js";
import type { Term } from "../../checker/smt/terms.js";
import { abs, compare } from "../arithmetic/numbers.js";
import { type Comparison, comparisonOf, isInequality } from "./bounds.js";
import { Guide, type Workspace } from "./workspace.js";

/** How many edges or clauses one call may look at before it lets the rest be. */
const EFFORT = 5_000_000;
/** Fewer general inequalities than this are not worth a search. */
const FEW = 8;
/** What a search counts as, in literals. */
const SEARCH_COST = 25;

/**
 * The conjuncts of both lists, without the `added` ones that are cheaply seen to be implied. With `search`, simplex
 * looks at the inequalities that are no octagon constraints: Fourier-Motzkin elimination would square their number.
 */
export function merged(space: Workspace, old: readonly Term[], added: readonly Term[], search = false): Term[] {
  const known = new Set(old);
  const all = [...new Set([...old, ...added.flatMap((part) => space.conjuncts(part))])];
  if (space.and(all) === space.false) return [space.false];
  const inequalities = new Map<Term, Comparison>();
  const tightest = new Map<string, [Term, Comparison]>();
  for (const part of all) {
    const bound = comparisonOf(space, part);
    if (bound === undefined || !isInequality(bound)) continue;
    inequalities.set(part, bound);
    const key = String(bound.sum.sorted().map(([unknown, factor]) => `${spell(factor)} ${unknown}`));
    const rival = tightest.get(key)?.[1];
    const order = rival === undefined ? 1 : compare(bound.sum.constant, rival.sum.constant);
    if (order > 0 || (order === 0 && bound.relation === "<")) tightest.set(key, [part, bound]);
  }
  const bounds = new Map(tightest.values());
  if (!dropPaths(bounds, known)) return [space.false];
  const others = withoutSubsumed(
    space,
    all.filter((part) => !inequalities.has(part)),
    bounds,
  );
  const general = [...bounds].filter(([part, bound]) => !known.has(part) && !isOctagonal(bound)).map(([part]) => part);
  if (general.length < FEW || !search) return [...bounds.keys(), ...others];
  space.spend(SEARCH_COST * general.length);
  return [...withoutImplied(space, [...bounds.keys()], general), ...others];
}

/** Drops each of the suspects that the remaining parts imply, by a search for each. */
export function withoutImplied(space: Workspace, parts: readonly Term[], suspects: readonly Term[]): Term[] {
  const guide = new Guide(space);
  const kept = new Set(parts);
  for (const suspect of suspects) {
    kept.delete(suspect);
    if (guide.model([...kept, space.not(suspect)]) !== undefined) kept.add(suspect);
  }
  return parts.filter((part) => kept.has(part));
}

function withoutSubsumed(space: Workspace, parts: readonly Term[], units: ReadonlyMap<Term, unknown>): Term[] {
  const clauses = parts.map((part) => ({ part, literals: new Set(space.disjuncts(part)) }));
  /** The clauses that stay, each under one of its literals. */
  const watching = new Map<Term, Term[][]>();
  const kept = new Set<Term>();
  let effort = EFFORT;
  for (const { part, literals } of clauses.toSorted((a, b) => a.literals.size - b.literals.size)) {
    const list = [...literals];
    const within = (other: Term[]): boolean => effort-- > 0 && other.every((literal) => literals.has(literal));
    const subsumes = (literal: Term): boolean =>
      units.has(literal) || literals.has(space.not(literal)) || (effort > 0 && !!watching.get(literal)?.some(within));
    if (list.some(subsumes)) continue;
    kept.add(part);
    if (watching.get(list[0])?.push(list) === undefined) watching.set(list[0], [list]);
  }
  return parts.filter((part) => kept.has(part));
}

function isOctagonal({ sum }: Comparison): boolean {
  return sum.coefficients.size <= 2 && [...sum.coefficients.values()].every((factor) => abs(factor) === 1);
}

/** `to - from <= weight`. Vertices 2i and 2i + 1 are an unknown and its negation, and vertex 0 is zero. */
interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: Rational;
  readonly part: Term;
}

/** Deletes the new octagon constraints that a path of others implies (Miné 2006). False if it meets a contradiction. */
function dropPaths(bounds: Map<Term, Comparison>, known: ReadonlySet<Term>): boolean {
  const vertices = new Map<Term, number>();
  const leaving: Edge[][] = [[], []];
  const suspects: Edge[][] = [];
  for (const [part, bound] of bounds) {
    if (!isOctagonal(bound)) continue;
    const [a, b] = [...bound.sum.coefficients].map(([unknown, factor]) => {
      if (!vertices.has(unknown)) vertices.set(unknown, leaving.push([], []) - 2);
      return (vertices.get(unknown) ?? 0) + Number(sign(factor) < 0);
    }) as [number, number?];
    const weight = negate(bound.sum.constant);
    const edge = (from: number, to: number, times = 1): Edge => ({ from, to, weight: multiply(times, weight), part });
    const edges = b === undefined ? [edge(a ^ 1, a, 2), edge(0, a), edge(a ^ 1, 0)] : [edge(b ^ 1, a), edge(a ^ 1, b)];
    for (const one of edges) leaving[one.from].push(one);
    if (!known.has(part)) suspects.push(edges);
  }
  let effort = EFFORT;
  for (const edges of suspects) {
    const [{ from, to, weight, part }] = edges;
    for (const edge of edges) leaving[edge.from].splice(leaving[edge.from].indexOf(edge), 1);
    const slack = bounds.get(part)?.relation === "<" ? 0 : 1;
    const distances = new Map<number, Rational>([[from, 0]]);
    let implied = false;
    // Bellman and Ford's rounds. Only a negative cycle keeps them going for longer than there are vertices.
    for (let round = 0, changed = new Set([from]); changed.size > 0 && !implied && effort > 0; round++) {
      if (round > distances.size) return false;
      const next = new Set<number>();
      for (const vertex of changed) {
        effort -= leaving[vertex].length;
        const start = distances.get(vertex) ?? 0;
        for (const edge of leaving[vertex]) {
          const [distance, before] = [add(start, edge.weight), distances.get(edge.to)];
          if (before !== undefined && compare(distance, before) >= 0) continue;
          distances.set(edge.to, distance);
          next.add(edge.to);
          implied ||= edge.to === to && compare(distance, weight) < slack;
        }
      }
      changed = next;
    }
    if (implied) bounds.delete(part);
    else for (const edge of edges) leaving[edge.from].push(edge);
  }
  return true;
}
