import { type Node, Tag } from "../checker/lfsc/store.js";
import type { Case, Step } from "./cases.js";
import { attempt } from "./generator.js";
import type { Meaning } from "./meaning/meaning.js";
import { Term, type Value, shortenable } from "./meaning/values.js";
import type { Slots } from "./patterns.js";
import type { Constant } from "./signature.js";
import { DEAD_END, type Terms } from "./terms.js";
import { World, nodesIn } from "./world.js";

/** Proposes smaller cases. Each is well typed, with its side conditions run again; the oracle says if it still fails. */
export class Shrinking {
  constructor(
    readonly meaning: Meaning,
    readonly terms: Terms,
  ) {}

  *smaller(test: Case): Generator<Case> {
    const size = this.sizeOf(test);
    for (const propose of this.#proposals(test)) {
      const candidate = attempt(propose);
      if (candidate !== undefined && this.sizeOf(candidate) < size) yield candidate;
    }
  }

  /** Counts the nodes as they are printed. Among cases of one length, fewer symbols and smaller numbers are better. */
  sizeOf(test: Case): number {
    const { terms } = this;
    const sizes = new Map<Node, number>();
    const size = (node: Node): number => {
      const own = terms.isNumeral(node) ? 100 + (([0, 1].indexOf(Number(terms.wrap(node))) + 3) % 3) : 100;
      const total = sizes.get(node) ?? terms.store.argsOf(node).reduce((sum, arg) => sum + size(arg), own);
      sizes.set(node, total);
      return total;
    };
    const nodes = this.#roots(test).reduce((sum, node) => sum + size(node), 0);
    return nodes + 100 * test.steps.length + [...sizes.keys()].filter((node) => terms.atomAt(node, "symbol")).length;
  }

  #roots({ steps, choices }: Case): Node[] {
    return [...steps.flatMap(({ rule, slots }) => this.terms.argsOf(rule, slots)), ...nodesIn([...choices.values()])];
  }

  *#proposals(test: Case): Generator<() => Case> {
    const { steps, choices } = test;
    if (steps.length > 1) yield () => this.#rebuild({ ...test, steps: steps.slice(-1) });
    for (let i = 0; i < steps.length - 1; i++) yield () => this.#rebuild({ ...test, steps: steps.toSpliced(i, 1) });
    for (const [definition, list] of choices) {
      if (!Array.isArray(list) || !shortenable.has(list)) continue;
      for (const i of list.keys()) {
        const shorter = list.toSpliced(i, 1);
        shortenable.add(shorter);
        yield () => this.#rebuild({ ...test, choices: new Map(choices).set(definition, shorter) });
      }
    }
    const nodes = this.terms.under(this.#roots(test)).filter((node) => !this.terms.atomAt(node, "evidence"));
    for (const node of nodes)
      for (const simpler of this.#simpler(node, nodes)) yield () => this.#rebuild(test, node, simpler);
    const last = steps[steps.length - 1];
    for (const [i, node] of last.slots.entries()) {
      if (last.rule.binders[i].isRun || !nodes.includes(node)) continue;
      for (const simpler of this.#simpler(node, nodes))
        yield () => this.#rebuild({ ...test, steps: steps.with(-1, { ...last, slots: last.slots.with(i, simpler) }) });
    }
  }

  /** Terms of the same type: constants, the symbols of the case and its own parts. */
  #simpler(node: Node, nodes: readonly Node[]): Node[] {
    const { terms } = this;
    const { store, signature } = terms;
    if (terms.isNumeral(node))
      return [0, 1].map((n) => store.number(store.head(node) === Tag.Integer ? Tag.Integer : Tag.Rational, n));
    const type = terms.typeOf(node);
    // Symbols without values are names, which a choice may list and must keep apart.
    if (terms.atomAt(node, "symbol") && this.meaning.symbols.get(store.head(type))?.domain === undefined) {
      if (signature.membersOf(store.head(type)).length === 0) return [];
    }
    const constants = signature.membersOf(store.head(type)).filter(({ binders }) => binders.length === 0);
    const symbols = nodes.filter((other) => terms.atomAt(other, "symbol"));
    const all = new Set([...constants.map((constant) => constant.node), ...symbols, ...terms.under([node])]);
    return [...all].filter((other) => other !== node && terms.typeOf(other) === type);
  }

  /** The case with one term put for another throughout. */
  #rebuild(test: Case, from = 0, to = 0): Case {
    const { terms } = this;
    const done = new Map([[from, to]]);
    const refill = (constant: Constant, old: Slots): Slots => {
      const slots = old.map((node, i) => {
        const { isRun, computedBy, family } = constant.binders[i];
        return isRun || computedBy >= 0 || terms.isJudgement(family) ? 0 : replace(node);
      });
      if (!terms.fits(constant, slots)) throw DEAD_END;
      terms.complete(constant, slots, () => {
        throw DEAD_END;
      });
      return slots;
    };
    const replace = (node: Node): Node => {
      const constant = terms.store.arity(node) > 0 ? terms.term(node).constant : undefined;
      const result =
        done.get(node) ??
        (constant ? terms.make(constant, refill(constant, terms.slotsOf(constant, terms.store.argsOf(node)))) : node);
      done.set(node, result);
      return result;
    };
    const inValue = (value: Value): Value => {
      if (!Array.isArray(value)) return value instanceof Term ? terms.term(replace(value.node)) : value;
      const list = value.map(inValue);
      if (shortenable.has(value)) shortenable.add(list);
      return list;
    };
    const setting = { ...test, choices: new Map([...test.choices].map(([key, value]) => [key, inValue(value)])) };
    new World(this.meaning, terms, setting).resetMarks();
    return { ...setting, steps: test.steps.map(({ rule, slots }): Step => ({ rule, slots: refill(rule, slots) })) };
  }
}
