import type { Random } from "fast-check";
import { type Node, Tag } from "../checker/lfsc/store.js";
import { Generator, attempt } from "./generator.js";
import type { Meaning } from "./meaning/meaning.js";
import type { Slots } from "./patterns.js";
import type { Constant } from "./signature.js";
import { DEAD_END, type Terms } from "./terms.js";
import { type Setting, World } from "./world.js";

/** A rule with a value for each binder. The slot of a premise holds assumed evidence. */
export interface Step {
  readonly rule: Constant;
  readonly slots: Slots;
}

/** Steps that are checked in this order. The earlier ones prove premises of the later, or leave marks for them. */
export interface Case extends Setting {
  readonly steps: readonly Step[];
}

/** Draws cases from the signature alone. */
export class Cases {
  readonly #suppliers = new Map<Constant, Constant[][]>();

  constructor(
    readonly meaning: Meaning,
    readonly terms: Terms,
  ) {}

  /** A case that ends in the rule. With `derive`, its premises come from other steps where that can be done. */
  draw(rule: Constant, random: Random, small: boolean, derive: boolean): Case | undefined {
    const generator = new Generator(random, small);
    const setting = { choices: new Map(), generator, seed: random.nextInt(0, 2 ** 30) };
    const world = new World(this.meaning, this.terms, setting);
    const steps = attempt(() =>
      world.drawing(() => {
        world.resetMarks();
        const derivation = new Derivation(world, derive);
        const suppliers = derive ? this.#suppliersOf(rule) : [];
        if (this.meaning.entails) for (const supplier of suppliers.flat()) derivation.open(supplier);
        // Rules are drawn by judgement, lest one with many rules crowd out the others.
        for (let left = suppliers.length && 2 + generator.below(14); left > 0; left--)
          derivation.extend(generator.pick(generator.pick(suppliers)));
        let last = derivation.extend(rule);
        for (let tries = 0; last === undefined && tries < 3; tries++) last = derivation.extend(rule);
        // Marks that a step leaves behind can only do harm in a later one.
        if (last?.marking === true) last = derivation.extend(rule) ?? last;
        return last && derivation.leadingTo(last);
      }),
    );
    return steps && { ...setting, steps };
  }

  /** The rules that a derivation of this rule's premises can use, by the judgement that they conclude. */
  #suppliersOf(rule: Constant): Constant[][] {
    let suppliers = this.#suppliers.get(rule);
    if (suppliers === undefined) {
      const { signature, judgements } = this.meaning;
      const premises = ({ binders }: Constant): Node[] =>
        binders.map(({ type }) => signature.store.head(type)).filter((head) => judgements.has(head));
      const families = new Set(premises(rule));
      for (const family of families)
        for (const next of signature.membersOf(family).flatMap(premises)) families.add(next);
      suppliers = [...families].map((family) => [...signature.membersOf(family)]).filter((rules) => rules.length > 0);
      this.#suppliers.set(rule, suppliers);
    }
    return suppliers;
  }
}

interface Derived extends Step {
  readonly conclusion: Node;
  /** Whether it changed the marks. */
  readonly marking: boolean;
}

/** Applies rules forwards, to what is given and to what has been concluded. */
class Derivation {
  readonly #steps: Derived[] = [];

  constructor(
    readonly world: World,
    readonly derive: boolean,
  ) {}

  /** Applies a rule whose one premise is given to each of the givens, so that none of the problem is overlooked. */
  open(rule: Constant): void {
    const { terms, generator } = this.world;
    const premises = [...rule.binders.entries()].filter(([, { family }]) => terms.isJudgement(family));
    if (premises.length !== 1) return;
    const [[index, { family }]] = premises;
    for (const given of generator.givens(family)) {
      const slots = terms.slotsOf(rule);
      if (generator.adopt(rule, slots, index, [given])) this.extend(rule, slots);
    }
  }

  extend(rule: Constant, slots = this.world.terms.slotsOf(rule)): Derived | undefined {
    const { terms, generator } = this.world;
    const runs = rule.binders.length > rule.arity;
    const before = runs ? terms.marks : [];
    const done = attempt(() => {
      this.#findPremises(rule, slots);
      if (!terms.fits(rule, slots)) throw DEAD_END;
      terms.complete(rule, slots, (type) => generator.any(type));
      return true;
    });
    if (done === undefined) {
      if (runs) terms.marks = before;
      return undefined;
    }
    const marking = runs && String(terms.marks) !== String(before);
    const step = { rule, slots, conclusion: terms.resultOf(rule, slots), marking };
    this.#steps.push(step);
    return step;
  }

  #findPremises(rule: Constant, slots: Slots): void {
    const { meaning, terms, generator } = this.world;
    const order = [...rule.binders.keys()];
    for (const i of generator.below(2) === 0 ? order : order.reverse()) {
      const { type, family } = rule.binders[i];
      if (!meaning.judgements.has(family) || terms.store.head(type) === Tag.Pi) continue;
      if (!this.derive && generator.below(4) === 0) continue;
      const concluded = this.derive ? this.#steps.filter((step) => step.rule.family === family) : [];
      // What follows from premises is tried first, as axioms alone make dull derivations.
      const deep = concluded.filter(({ rule }) => hasPremise(terms, rule)).map((step) => step.conclusion);
      if (generator.below(4) > 0 && generator.adopt(rule, slots, i, [...new Set(deep)])) continue;
      const known = [...generator.givens(family), ...concluded.map((step) => step.conclusion)];
      // A random statement about one model is true often enough to be assumed. One about all models is not.
      const obtainable = meaning.givens.has(family) || meaning.signature.membersOf(family).length > 0;
      if (!generator.adopt(rule, slots, i, known) && this.derive && meaning.entails && obtainable) throw DEAD_END;
    }
  }

  /** The steps on which one depends, and itself. */
  leadingTo(last: Derived): Step[] {
    const needed = new Set([last, ...this.#steps.filter(({ marking }) => marking)]);
    for (const step of needed) {
      for (const premise of premisesOf(this.world.terms, step)) {
        const first = this.#steps.find(({ conclusion }) => conclusion === premise);
        if (first !== undefined) needed.add(first);
      }
    }
    return this.#steps.filter((step) => needed.has(step));
  }
}

function hasPremise(terms: Terms, { binders }: Constant): boolean {
  return binders.some(({ family }) => terms.isJudgement(family));
}

export function premisesOf(terms: Terms, { rule, slots }: Step): Node[] {
  return slots.filter((_, i) => terms.isJudgement(rule.binders[i].family)).map((node) => terms.typeOf(node));
}
