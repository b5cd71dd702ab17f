import * as t from "io-ts";

const binding = t.type({ name: t.string, value: t.string });

const failureCodec = t.type({
  rule: t.string,
  /** Steps that must come first, for the marks that they leave. */
  earlier: t.array(t.string),
  arguments: t.array(binding),
  premises: t.array(t.string),
  conclusion: t.string,
  /** The condition of the conclusion's meaning that is false. */
  condition: t.string,
  /** The items at which its `forall`s fail. */
  witnesses: t.array(binding),
  /** What the meaning chose, then the values of the symbols. */
  countermodel: t.array(binding),
  /** False if a premise held in every small model, but z3 could not be asked about all models or did not know. */
  confirmed: t.boolean,
  replay: t.string,
});

const ruleCodec = t.type({
  name: t.string,
  file: t.string,
  line: t.number,
  status: t.keyof({ passed: null, unsound: null, unexercised: null }),
  /** The instances that the kernel accepted. */
  instances: t.number,
  nonVacuous: t.number,
  /** Whether its premises never hold together, so that `nonVacuous` counts instances in which all but one held. */
  refutation: t.boolean,
});

/** The result of `fuzz`, and the file of `--json`. */
export const reportCodec = t.type({
  ok: t.boolean,
  seed: t.number,
  runs: t.number,
  rules: t.array(ruleCodec),
  derivations: t.type({ count: t.number, steps: t.number }),
  failures: t.array(failureCodec),
});

const mutantCodec = t.type({
  name: t.string,
  file: t.string,
  line: t.number,
  /**
   * `unexercised`: a rule can no longer be applied, which also fails a run. `weaker`: sound by its form, and not
   * fuzzed. `sound`: a survivor with a listed reason.
   */
  status: t.keyof({ unsound: null, unexercised: null, weaker: null, sound: null, survived: null }),
  /** The rule that failed, or the reason why the mutant is sound. */
  detail: t.string,
});

/** The result of `mutate`, and the file of `--mutate --json`. */
export const mutationReportCodec = t.type({
  ok: t.boolean,
  seed: t.number,
  runs: t.number,
  /** How many changes gave a calculus that does not load. They are not among the mutants. */
  malformed: t.number,
  mutants: t.array(mutantCodec),
  /** The names listed as `sound` that are no mutant, or one with a counterexample. */
  stale: t.array(t.string),
});

export type Failure = t.TypeOf<typeof failureCodec>;
export type RuleResult = t.TypeOf<typeof ruleCodec>;
export type Report = t.TypeOf<typeof reportCodec>;
export type MutantResult = t.TypeOf<typeof mutantCodec>;
export type MutationReport = t.TypeOf<typeof mutationReportCodec>;
