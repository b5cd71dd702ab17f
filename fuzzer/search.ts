import { Arbitrary, type Random, Stream, Value as Drawn, check, property } from "fast-check";
import { CraigcertError } from "../checker/errors.js";
import { type Case, Cases } from "./cases.js";
import { type Explanation, explain } from "./explanation.js";
import { attempt } from "./generator.js";
import type { Meaning } from "./meaning/meaning.js";
import { Oracle, type Verdict } from "./oracle.js";
import { Shrinking } from "./shrinking.js";
import type { Constant } from "./signature.js";
import { Terms } from "./terms.js";
import type { Z3 } from "./z3.js";

/** In how many models a case is tested: when it is drawn, and when it may replace a counterexample. */
const MODELS = { drawn: 12, shrunk: 150 };
/** How many more cases a rule gets before it is called unexercised. */
const SECOND_CHANCE = 3000;
/** How often a search starts again after z3 has found a premise of its counterexample false. */
const MOST_RESTARTS = 20;
/** Terms are freed when they take this many words. */
const MOST_LOAD = 200_000;

export interface Finding {
  readonly explanation: Explanation;
  readonly confirmed: boolean;
}

/** The counts of one search. `instances` are the cases that the kernel accepted. */
export interface Outcome {
  instances: number;
  satisfied: number;
  concluded: number;
  tight: number;
  /** The rules that the kernel applied in whole derivations. */
  applications: number;
  finding?: Finding;
}

/** One search: where its cases come from, and whether each of their steps is judged or only the last. */
interface Plan {
  readonly label: string;
  readonly runs: number;
  readonly whole: boolean;
  draw(random: Random, run: number): Case | undefined;
}

interface Candidate extends Finding {
  readonly size: number;
  readonly assumed: readonly string[];
}

/** Looks for counterexamples. A search depends on the seed and its own plan only, so it can be replayed alone. */
export class Search {
  readonly #terms: Terms;
  readonly #cases: Cases;
  readonly #oracle: Oracle;
  readonly #shrinking: Shrinking;

  constructor(
    readonly meaning: Meaning,
    readonly z3: Z3,
    readonly settings: { readonly seed: number; readonly runs: number; readonly shrink: boolean },
  ) {
    this.#terms = new Terms(meaning.signature, (family) => meaning.judgements.has(family));
    this.#cases = new Cases(meaning, this.#terms);
    this.#oracle = new Oracle(meaning, this.#terms);
    this.#shrinking = new Shrinking(meaning, this.#terms);
  }

  /** Whether a rule's premises are meant never to hold together, so that only near misses can exercise it. */
  isRefutation(rule: Constant, outcome: Outcome): boolean {
    const closed = this.meaning.signature.store.loose(rule.result) === 0;
    return outcome.satisfied === 0 && ((closed && outcome.concluded === 0) || this.meaning.refutations.has(rule.node));
  }

  nonVacuous(rule: Constant, outcome: Outcome): number {
    return this.isRefutation(rule, outcome) ? outcome.tight : outcome.satisfied;
  }

  async rule(rule: Constant): Promise<Outcome> {
    // Side conditions have many paths, so a rule's share of the cases grows with the code that it can reach.
    const code = rule.programs.reduce((words, program) => words + program.words.length, 0);
    const runs = this.settings.runs * Math.min((this.meaning.entails ? 2 : 1) + Math.floor(code / 20), 20);
    const plan = (label: string, count: number, smallOnes: number): Plan => ({
      label: `${label} ${rule.name}`,
      runs: count,
      whole: false,
      draw: (random, run) => {
        const derive = this.meaning.entails ? run % 6 !== 5 : run % 6 === 5;
        return this.#cases.draw(rule, random, run < smallOnes, derive);
      },
    });
    const outcome = await this.#confirmed(plan("first", runs, runs / 5), plan("small", runs, Infinity));
    if (outcome.finding !== undefined || this.nonVacuous(rule, outcome) > 0) return outcome;
    return this.#confirmed(plan("second", SECOND_CHANCE, SECOND_CHANCE / 5));
  }

  /** Builds derivations that end in these rules, has the kernel check each as one term, and judges every step. */
  derivations(rules: readonly Constant[]): Promise<Outcome> {
    return this.#confirmed({
      label: "derivations",
      runs: this.settings.runs * Math.ceil(rules.length / 12),
      whole: true,
      draw: (random, run) => this.#cases.draw(rules[run % rules.length], random, false, true),
    });
  }

  /** Searches until z3 has no objection to the counterexample. `smaller` may then yield one that reads better. */
  async #confirmed(plan: Plan, smaller?: Plan): Promise<Outcome> {
    const { refuted } = this.#oracle;
    refuted.clear();
    for (let restarts = 0; ; restarts++) {
      const { outcome, candidate } = this.#search(plan);
      if (candidate === undefined) return outcome;
      const other = smaller && this.settings.shrink ? this.#search(smaller).candidate : undefined;
      const best = other !== undefined && other.size < candidate.size ? other : candidate;
      let { confirmed } = best;
      const known = refuted.size;
      for (const denial of best.assumed) {
        const answer = await this.z3.check(denial);
        if (answer === "sat") refuted.add(denial);
        confirmed &&= answer === "unsat";
      }
      if (refuted.size === known || restarts === MOST_RESTARTS)
        return { ...outcome, finding: { explanation: best.explanation, confirmed } };
    }
  }

  #search(plan: Plan): { outcome: Outcome; candidate?: Candidate } {
    const outcome = { instances: 0, satisfied: 0, concluded: 0, tight: 0, applications: 0 };
    const terms = this.#terms;
    terms.clear();
    let run = 0;
    let failing: [Case, Verdict] | undefined;
    // fast-check would take an exception for a counterexample.
    let fault: { error: unknown } | undefined;
    const draw = (random: Random): Case | undefined => {
      if (terms.load > MOST_LOAD) terms.clear();
      return plan.draw(random, run++);
    };
    const passes = (test: Case): boolean => {
      const last = test.steps.length - 1;
      if (failing === undefined && plan.whole) {
        const applications = this.#oracle.checkWhole(test);
        if (applications < 2) return true;
        outcome.applications += applications;
      }
      const verdict = failing
        ? this.#oracle.judge(test, last, MODELS.shrunk)
        : this.#oracle.judge(test, plan.whole ? 0 : last, MODELS.drawn);
      if (failing === undefined && verdict !== undefined) {
        outcome.instances++;
        for (const key of ["satisfied", "concluded", "tight"] as const) outcome[key] += Number(verdict[key]);
      }
      if (verdict?.counterexample === undefined) return true;
      failing = [{ ...test, steps: test.steps.slice(0, verdict.counterexample.index + 1) }, verdict];
      return false;
    };
    const smaller = (): Iterable<Case> => (failing && !fault ? this.#shrinking.smaller(failing[0]) : []);
    const sound = property(new CaseArbitrary(draw, smaller), (test) => {
      try {
        return test === undefined || (attempt(() => passes(test)) ?? true);
      } catch (error) {
        // Shrinking may leave the terms that the hints draw, and that the meaning is written for.
        if (failing !== undefined && error instanceof CraigcertError) return true;
        fault = { error };
        return false;
      }
    });
    const seed = [...`${this.settings.seed} ${plan.label}`].reduce(mix, 0);
    check(sound, { seed, numRuns: plan.runs, endOnFailure: !this.settings.shrink });
    if (fault !== undefined) throw fault.error;
    const found = failing?.[1].counterexample;
    if (failing === undefined || found === undefined) return { outcome };
    const [assumed, confirmed] = [[...found.world.assumed], !found.world.guessed];
    const explanation = explain(this.#oracle, failing[0], found);
    return { outcome, candidate: { explanation, confirmed, assumed, size: this.#shrinking.sizeOf(failing[0]) } };
  }
}

function mix(hash: number, letter: string): number {
  return Math.imul(hash ^ letter.charCodeAt(0), 0x01000193);
}

/** Cases for fast-check. A draw that came to a dead end is `undefined`. */
class CaseArbitrary extends Arbitrary<Case | undefined> {
  constructor(
    readonly draw: (random: Random) => Case | undefined,
    readonly smaller: () => Iterable<Case>,
  ) {
    super();
  }

  generate(random: Random): Drawn<Case | undefined> {
    return new Drawn(this.draw(random), undefined);
  }

  canShrinkWithoutContext(value: unknown): value is Case | undefined {
    return value === undefined;
  }

  shrink(): Stream<Drawn<Case | undefined>> {
    const cases = this.smaller();
    return new Stream(
      (function* () {
        for (const test of cases) yield new Drawn<Case | undefined>(test, undefined);
      })(),
    );
  }
}
