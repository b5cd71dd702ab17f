import { type Checked, reply } from "../checker/certify.js";
import { Context } from "../checker/context.js";
import { type Query, isUniform } from "../checker/smt/query.js";
import { CAPS, type Colour, type Edge, type QueryData, type StepData, shortened } from "./data.js";
import { congruenceGraph } from "./graph.js";
import { Judgements, blend } from "./judgements.js";
import type { Body, Recorder, Step } from "./recorder.js";
import { TermTable, numbered } from "./term-table.js";

/** What is left of the page's caps. */
export type Budget = Record<"steps" | "terms" | "symbols", number>;

/** A query is shown with this share of each cap even when the earlier ones have used it all. */
const LEAST_SHARE = 0.01;
/** How many of the steps before a rejection are listed. */
const RECENT = 200;

/** All that the page shows of a query. It must be called while the query's nodes last. */
export function describeQuery(
  query: Query,
  line: number,
  outcome: Checked | "unanswered" | "rejected",
  recorder: Recorder,
  budget: Budget,
): QueryData {
  const checked = typeof outcome === "string" ? undefined : outcome;
  const context = checked?.context ?? new Context(query);
  const { terms } = query.script;
  const table = new TermTable(context);
  const allowed = (what: keyof Budget): number => Math.max(budget[what], LEAST_SHARE * CAPS[what]);
  const spell = (symbol: number): string => shortened(terms.declared.get(symbol)?.spelling ?? "");
  const interpolant = (cut: number): number | undefined =>
    checked && table.term(context.formulaAt(checked.partials, cut));
  const symbols = [...context.occurrences].slice(0, allowed("symbols"));
  const outline = {
    line,
    status: typeof outcome === "string" ? outcome : ("certified" as const),
    partitions: query.partitions.map(({ label, formula, first, parent }, cut) => ({
      label: shortened(label),
      formula: table.term(formula),
      first,
      parent,
      interpolant: parent < 0 ? undefined : interpolant(cut),
    })),
    background: query.background === terms.op.true ? undefined : table.term(query.background),
    symbols: symbols.map(([symbol, places]) => [spell(symbol), ...(places === "everywhere" ? [] : places)] as const),
    omittedSymbols: context.occurrences.size - symbols.length,
    printed: checked && shortened(reply(query, checked.certified.interpolants)),
    uniform: isUniform(query) ? { eliminated: [...query.eliminated].map(spell), result: interpolant(0) } : undefined,
  };
  // The refutations behind a uniform interpolant are of obligations, and not of the query's partition.
  const proof = isUniform(query)
    ? { steps: [], totalSteps: 0, roots: [] }
    : describeProof(recorder, outcome, table, allowed("steps"));
  const data = { ...outline, ...proof, ...table.finish(allowed("terms")) };
  for (const what of ["steps", "terms", "symbols"] as const) budget[what] -= data[what].length;
  return data;
}

/** The steps nearest to the root, or to the rejection, up to `most` of them. */
function describeProof(
  recorder: Recorder,
  outcome: Checked | "unanswered" | "rejected",
  table: TermTable,
  most: number,
): Pick<QueryData, "steps" | "totalSteps" | "roots" | "failing"> {
  const { terms } = recorder;
  const judgements = new Judgements(table.context);
  const all = recorder.steps;
  const colours: Colour[] = [];
  for (const step of all)
    colours[step.number] = judgements.owner(step) ?? blend(step.premises.map(({ number }) => colours[number]));
  const positions = new Map<Step, number>();
  const listed = (steps: readonly Step[]): number[] =>
    steps.flatMap((step) => (positions.has(step) || positions.size < most ? numbered(positions, step) : []));
  const body = ({ premises, facts, omittedFacts }: Body, from = 0): NonNullable<QueryData["failing"]> => {
    const [shown, lines] = [listed(premises), facts.slice(from).slice(0, CAPS.facts)];
    return {
      premises: shown,
      omittedPremises: premises.length - shown.length,
      facts: lines.map(({ rule, formula }) => [rule, table.term(formula)]),
      omittedFacts: omittedFacts + facts.length - lines.length,
    };
  };
  const ends = ([a, b]: Edge["ends"]): Edge["ends"] => [table.term(a), table.term(b)];

  const failing = outcome === "rejected" ? body(recorder.unfinished, -CAPS.facts) : undefined;
  const refutation =
    typeof outcome !== "string" &&
    terms.store.make(terms.constant("proved"), terms.constant("empty"), outcome.partials);
  const roots = listed(refutation === false ? unused(all) : all.filter(({ type }) => type === refutation));
  const steps: StepData[] = [];
  const drawn = new Set<Step>();
  for (const step of positions.keys()) {
    terms.store.limits.poll();
    const graph = drawn.has(step) ? undefined : congruenceGraph(step, judgements);
    if (Array.isArray(graph)) for (const premise of step.premises) drawn.add(premise);
    const { partials, asked } = judgements.partials(step);
    steps.push({
      number: step.number,
      line: step.line,
      rule: step.rule,
      kind: graph !== undefined && step.rule === "resolve" ? "equality lemma" : judgements.kind(step),
      colour: colours[step.number],
      clause: judgements.literals(step).map((it) => [table.term(it.atom), it.positive ? 1 : 0]),
      partials: table.partials(partials),
      asked: asked && table.term(asked),
      ...body(step),
      graph: Array.isArray(graph)
        ? graph.map((edge) => ({ ...edge, ends: ends(edge.ends), parents: edge.parents.map(ends) }))
        : graph,
    });
  }
  return { steps, totalSteps: all.length, roots, failing };
}

function unused(steps: readonly Step[]): Step[] {
  const used = new Set(steps.flatMap(({ premises }) => premises));
  return steps
    .filter((step) => !used.has(step))
    .slice(-RECENT)
    .reverse();
}
