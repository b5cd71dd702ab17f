// What a page holds. It is written as JSON beside the script that shows it, so the two never differ in version.

/** What a page leaves out, so that it stays usable. The first three are for the whole page. */
export const CAPS = {
  steps: 20_000,
  terms: 300_000,
  symbols: 50_000,
  /** Lines of the derivation within one step. */
  facts: 40,
  /** Edges of one congruence graph. */
  edges: 80,
  /** Characters of a printed interpolant or a symbol. */
  text: 20_000,
} as const;

/** A position in `QueryData.terms`. */
export type TermId = number;
/** A position in `QueryData.partitions`, or `MIXED` for several. */
export type Colour = number;
export const MIXED = -1;

export interface Operator {
  readonly text: string;
  /** Follows the arguments. */
  readonly tail?: string;
  /** For an uninterpreted symbol, the one partition that has it, or `MIXED`. */
  readonly colour?: Colour;
}

export type Literal = readonly [atom: TermId, positive: 0 | 1];

export interface Edge {
  readonly kind: "literal" | "congruence" | "refuted";
  readonly ends: readonly [TermId, TermId];
  readonly colour: Colour;
  /** For a congruence, the pairs of arguments that differ. A path joins each. */
  readonly parents: readonly (readonly [TermId, TermId])[];
}

export interface StepData {
  /** Counts the steps in the order of the certificate. */
  readonly number: number;
  readonly line: number;
  readonly rule: string;
  /** What kind of reasoning it is, in a word or two. */
  readonly kind: string;
  /** The partition that it and all under it rest on. */
  readonly colour: Colour;
  readonly clause: readonly Literal[];
  /** A position in `QueryData.partials`. */
  readonly partials: number;
  /** In the rules for pairs, what A has asked B to prove. */
  readonly asked?: TermId;
  /** Positions in `QueryData.steps`. */
  readonly premises: readonly number[];
  readonly omittedPremises: number;
  readonly facts: readonly (readonly [rule: string, formula: TermId])[];
  readonly omittedFacts: number;
  readonly graph?: readonly Edge[] | "too large";
}

export interface PartitionData {
  readonly label: string;
  readonly formula: TermId;
  /** Its subtree is the partitions from this one to itself. */
  readonly first: number;
  readonly parent: number;
  /** Only in a certified query, and not at the root. */
  readonly interpolant?: TermId;
}

export interface QueryData {
  readonly line: number;
  readonly status: "certified" | "unanswered" | "rejected";
  readonly partitions: readonly PartitionData[];
  readonly background?: TermId;
  /** Each with the partitions that have it. One of the background has none, and is shared by all. */
  readonly symbols: readonly (readonly [name: string, ...partitions: number[]])[];
  readonly omittedSymbols: number;
  /** The reply, as the checker printed it. */
  readonly printed?: string;
  readonly uniform?: { readonly eliminated: readonly string[]; readonly result?: TermId };
  readonly operators: readonly Operator[];
  readonly terms: readonly (readonly [operator: number, ...args: TermId[]])[];
  /** Tries on the bits of a cut's number: a formula, or the positions of two halves. */
  readonly partials: readonly (TermId | readonly [number, number])[];
  readonly steps: readonly StepData[];
  readonly totalSteps: number;
  /** The refutation; or after a rejection, the accepted steps that nothing has used yet, latest first. */
  readonly roots: readonly number[];
  /** What the checker had accepted of the step that it rejected. */
  readonly failing?: Pick<StepData, "premises" | "omittedPremises" | "facts" | "omittedFacts">;
}

/** A line of the certificate, in which `marked` is where the checker stopped. */
export interface Excerpt {
  readonly line: number;
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

export interface PageData {
  readonly problem: string;
  /** Missing if craigcert made the proof itself. */
  readonly certificate?: string;
  readonly queries: readonly QueryData[];
  /** What was said of faulty commands, and of queries without an answer. */
  readonly notes: readonly string[];
  readonly rejection?: { readonly message: string; readonly excerpt: readonly Excerpt[] };
}

export function shortened(text: string): string {
  return text.length > CAPS.text ? `${text.slice(0, CAPS.text)}… (cut at ${CAPS.text} characters)` : text;
}
