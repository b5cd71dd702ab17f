import { type Node, Tag } from "../checker/lfsc/store.js";
import type { Case, Step } from "./cases.js";
import { Checking } from "./checking.js";
import type { Meaning } from "./meaning/meaning.js";
import type { SmallModel } from "./models.js";
import { instantiate } from "./patterns.js";
import type { Terms } from "./terms.js";
import { World, decided } from "./world.js";

/** How many small models an entailment must survive: at first, and before a counterexample may rest on it. */
const ENTAILMENT_MODELS = { quick: 40, careful: 500 };

/** A step whose premises hold in a model where its conclusion does not. */
export interface Counterexample {
  readonly index: number;
  readonly conclusion: Node;
  readonly world: World;
  readonly model: SmallModel;
}

/** What the models said about a step that the kernel accepted. */
export interface Verdict {
  /** In some model all the premises held. */
  satisfied: boolean;
  /** In some model the conclusion held. */
  concluded: boolean;
  /** In some model the conclusion failed, and exactly one premise did. */
  tight: boolean;
  counterexample?: Counterexample;
}

/** Tests steps against their meanings. */
export class Oracle {
  readonly checking: Checking;
  /** The denials of entailments that hold in the small models, but that z3 has satisfied. */
  readonly refuted = new Set<string>();

  constructor(
    readonly meaning: Meaning,
    readonly terms: Terms,
  ) {
    this.checking = new Checking(terms);
  }

  /** Judges the steps from `first` on, and stops at a counterexample. Returns nothing if the kernel refuses a step. */
  judge(test: Case, first: number, models: number): Verdict | undefined {
    const { meaning, terms, refuted } = this;
    const quick = this.#judge(
      new World(meaning, terms, test, { models: ENTAILMENT_MODELS.quick }),
      test,
      first,
      models,
    );
    if (quick?.counterexample === undefined || !meaning.entails) return quick;
    return this.#judge(
      new World(meaning, terms, test, { models: ENTAILMENT_MODELS.careful, refuted }),
      test,
      first,
      models,
    );
  }

  /** How many rules the kernel applied in checking the case as one term, or 0 if it refused. */
  checkWhole(test: Case): number {
    new World(this.meaning, this.terms, test).resetMarks();
    return this.checking.infer(test.steps)?.applications ?? 0;
  }

  #judge(world: World, { steps }: Case, first: number, models: number): Verdict | undefined {
    world.resetMarks();
    let verdict: Verdict | undefined;
    for (const [index, step] of steps.entries()) {
      const conclusion = this.checking.infer([step])?.type;
      if (conclusion === undefined) return undefined;
      if (index < first) continue;
      verdict = this.#test(world, step, index, conclusion, models);
      if (verdict.counterexample !== undefined) break;
    }
    return verdict;
  }

  #test(world: World, step: Step, index: number, conclusion: Node, models: number): Verdict {
    const premises = this.assumptionsOf(step).map((type) => this.#claim(world, type));
    const goal = this.#claim(world, conclusion);
    const verdict: Verdict = { satisfied: false, concluded: false, tight: false };
    for (let i = 0; i < models && verdict.counterexample === undefined; i++) {
      const model = (world.model = world.sample(i));
      const { reads } = world;
      const complete = decided(() => {
        if (goal()) {
          verdict.concluded = true;
          verdict.satisfied ||= premises.every((premise) => premise());
          return true;
        }
        const failed = premises.findIndex((premise) => !premise());
        if (failed >= 0) verdict.tight ||= premises.slice(failed + 1).every((premise) => premise());
        else verdict.counterexample = { index, conclusion, world, model };
        verdict.satisfied ||= failed < 0;
        return true;
      });
      if (complete !== undefined && reads === world.reads) break;
    }
    return verdict;
  }

  /** The judgements that a step takes for granted: its premises, and those whose evidence is inside its terms. */
  assumptionsOf({ rule, slots }: Step): Node[] {
    const { terms } = this;
    return terms.under(terms.argsOf(rule, slots)).flatMap((node) => terms.atomAt(node, "evidence")?.type ?? []);
  }

  /** The truth of a type in the current model. `(! h P Q)` is an implication, and any other binder is "for all". */
  #claim(world: World, type: Node): () => boolean {
    const { terms, meaning } = this;
    const { store } = terms;
    if (store.head(type) !== Tag.Pi) {
      const judgement = terms.term(type);
      return () => world.valueOf(judgement) === true;
    }
    const [domain, range] = store.argsOf(type);
    const given = (node: Node): (() => boolean) => this.#claim(world, instantiate(store, range, [node], 1));
    const symbols = meaning.symbols.get(store.head(domain));
    if (symbols === undefined) {
      const [hypothesis, consequence] = [this.#claim(world, domain), given(terms.evidence(domain))];
      return () => !hypothesis() || consequence();
    }
    const fresh = terms.symbol("fresh", domain);
    const body = given(fresh.node);
    if (symbols.domain !== undefined) return () => world.forAllValues([fresh], body);
    const instances = [body, ...world.pool(domain).map(({ node }) => given(node))];
    return () => instances.every((instance) => instance());
  }
}
