// The coloured congruence graph of Fuchs, Goel, Grundy, Krstic and Tinelli, "Ground Interpolation for the Theory of
// Equality" (2009), recovered from the steps that the checker accepted.
import type { Term, Terms } from "../checker/smt/terms.js";
import { CAPS, type Colour, type Edge, MIXED } from "./data.js";
import type { Judgements, Literal } from "./judgements.js";
import type { Step } from "./recorder.js";

/** What a leaf may use and still be a part of an equality lemma. */
const PLAIN = /^(refl|sym|trans|cong|absurd|have|not_intro|iff_elim|both_true|both_false)$/;

/** The graph of a step that is an equality lemma. Its ends are nodes of the store. */
export function congruenceGraph(step: Step, judgements: Judgements): Edge[] | "too large" | undefined {
  const graph = new Graph(judgements.terms);
  const usesEquality = (leaf: Step): boolean => judgements.kind(leaf) === "equality";
  const isPart = (leaf: Step): boolean =>
    leaf.rule === "leaf" &&
    leaf.facts.every(({ rule }) => PLAIN.test(rule)) &&
    (usesEquality(leaf) || judgements.literals(leaf).length > 1);
  const isLemma = step.rule === "resolve" && step.premises.every(isPart) && step.premises.some(usesEquality);
  if (step.rule.startsWith("contra_")) addPairSteps(graph, step, judgements);
  else if (!isLemma && !usesEquality(step)) return undefined;
  else {
    const leaves = isLemma ? step.premises : [step];
    if (leaves.some(({ omittedFacts }) => omittedFacts > 0)) return "too large";
    addLeaves(graph, judgements.literals(step), leaves, judgements);
  }
  return graph.edges.size > CAPS.edges ? "too large" : [...graph.edges.values()];
}

/** A lemma that spans partitions is a leaf for each stretch. What one leaf hands to another is a path, and no edge. */
function addLeaves(graph: Graph, clause: readonly Literal[], leaves: readonly Step[], judgements: Judgements): void {
  const { op, kernel, store } = judgements.terms;
  const stated = new Set(clause.map(({ atom }) => atom));
  const literals = leaves.flatMap((leaf) => {
    const owner = judgements.owner(leaf) ?? MIXED;
    return judgements.literals(leaf).map((it) => ({ ...it, colour: it.homes.includes(owner) ? owner : it.homes[0] }));
  });
  const handed = new Set<string>();
  const colours = new Map<string, Colour>();
  for (const { atom, colour } of literals) {
    const meanings = [graph.sides(atom), [atom, op.true], [atom, op.false]].flatMap((ends) =>
      ends ? keyOf(ends) : [],
    );
    for (const key of meanings)
      if (stated.has(atom)) colours.set(key, colour);
      else handed.add(key);
  }
  // The equation that is refuted may also be handed over, as another atom with the same formula.
  const denied = new Set(clause.flatMap(({ atom, positive }) => (positive ? keyOf(graph.sides(atom) ?? []) : [])));
  const add = (kind: Edge["kind"], ends: Ends | undefined, owner: Colour): void => {
    if (ends === undefined || (kind === "literal" && denied.has(keyOf(ends)))) return;
    if (colours.has(keyOf(ends)) || !handed.has(keyOf(ends))) graph.add(kind, ends, colours.get(keyOf(ends)) ?? owner);
  };
  for (const leaf of leaves) {
    const owner = judgements.owner(leaf) ?? MIXED;
    const derived = new Set<string>();
    for (const { rule, formula, premises } of leaf.facts) {
      const given = premises
        .map((premise) => graph.sides(kernel.unifier.resolve(premise)))
        .filter((it) => it !== undefined);
      const ends = graph.sides(kernel.unifier.resolve(formula));
      if (rule === "absurd" && given.length > 0 && derived.has(keyOf(given[0]))) add("refuted", given[0], owner);
      if (ends === undefined || (rule !== "trans" && rule !== "cong")) continue;
      for (const premise of given) if (!derived.has(keyOf(premise))) add("literal", premise, owner);
      if (rule === "cong") graph.add("congruence", ends, owner);
      derived.add(keyOf(ends));
    }
  }
  const vertices = graph.vertices();
  for (const { atom, positive, colour } of literals) {
    if (!stated.has(atom)) continue;
    // A clause is proved by assuming that each of its literals is false.
    if (vertices.has(atom)) add("literal", [atom, positive ? op.false : op.true], colour);
    else if (store.head(atom) === op["="]) add(positive ? "refuted" : "literal", graph.sides(atom), colour);
  }
  const refutes = [...graph.edges.values()].some(({ kind }) => kind === "refuted");
  const all = graph.vertices();
  if (!refutes && all.has(op.true) && all.has(op.false)) graph.add("refuted", [op.true, op.false], MIXED);
}

/** In the rules for pairs each edge is a step of its own. */
function addPairSteps(graph: Graph, root: Step, judgements: Judgements): void {
  const steps = new Set([root]);
  for (const step of steps) {
    for (const premise of step.premises) steps.add(premise);
    const kind =
      step === root ? "refuted" : { base: "literal" as const, cong: "congruence" as const }[step.rule.slice(0, 4)];
    const ends = graph.sides(judgements.literals(step === root ? root.premises[0] : step)[0].atom);
    if (kind !== undefined && ends !== undefined) graph.add(kind, ends, judgements.owner(step) ?? MIXED);
  }
}

type Ends = readonly [Term, Term];

function keyOf([a, b]: readonly Term[]): string {
  return a < b ? `${a} ${b}` : `${b} ${a}`;
}

class Graph {
  readonly edges = new Map<string, Edge>();

  constructor(readonly terms: Terms) {}

  sides(formula: Term): Ends | undefined {
    const { store, op } = this.terms;
    return store.head(formula) === op["="] ? [store.arg(formula, 1), store.arg(formula, 2)] : undefined;
  }

  vertices(): Set<Term> {
    return new Set([...this.edges.values()].flatMap(({ ends }) => ends));
  }

  add(kind: Edge["kind"], ends: Ends, colour: Colour): void {
    const { terms } = this;
    const key = `${kind === "refuted"} ${keyOf(ends)}`;
    // Functions are curried, so a congruence passes through equations between partial applications.
    const partial = terms.store.head(terms.sortOf(ends[0])) === terms.op.arrow;
    if (partial || ends[0] === ends[1] || this.edges.has(key)) return;
    const [left, right] = ends.map((end) => (kind === "congruence" ? terms.spine(end).args : []));
    const parents = left.flatMap((arg, i) => (i >= right.length || arg === right[i] ? [] : [[arg, right[i]] as const]));
    this.edges.set(key, { kind, ends, colour, parents });
  }
}
