import { CraigcertError } from "../checker/errors.js";
import type { Node } from "../checker/lfsc/store.js";
import { Typing } from "../checker/lfsc/typing.js";
import type { Step } from "./cases.js";
import { mentions } from "./signature.js";
import type { Terms } from "./terms.js";

const encoder = new TextEncoder();

/** A derivation with more applications than this, once shared steps are written out, assumes the rest. */
const MOST_APPLICATIONS = 200;

/** Has the kernel check steps, just as it checks a certificate. */
export class Checking {
  /** The names `#0`, `#1` and so on, which stand for the arguments. */
  readonly #names: number[] = [];

  constructor(readonly terms: Terms) {}

  /**
   * The type that the kernel infers for the last step, or nothing if it refuses. A premise that an earlier step
   * concludes is proved by that step, within the same term. The others are assumed.
   */
  infer(steps: readonly Step[]): { type: Node; applications: number } | undefined {
    const { terms } = this;
    const { kernel } = terms.signature;
    const { names, unifier } = kernel;
    const depth = names.depth;
    const conclusions = steps.slice(0, -1).map(({ rule, slots }) => terms.resultOf(rule, slots));
    let applications = 0;
    const write = (index: number): string => {
      const { rule, slots } = steps[index];
      applications++;
      const args = slots.flatMap((node, i) => {
        if (rule.binders[i].isRun) return [];
        const source = conclusions.indexOf(terms.typeOf(node));
        if (source >= 0 && source < index && applications < MOST_APPLICATIONS && !this.#isNamedLater(steps[index], i))
          return write(source);
        const number = names.depth - depth;
        names.bind((this.#names[number] ??= names.of(`#${number}`)), node, terms.typeOf(node));
        return `#${number}`;
      });
      return `(${rule.name} ${args.join(" ")})`;
    };
    try {
      const lexer = kernel.open({ file: "instance", chunks: [encoder.encode(write(steps.length - 1))] });
      unifier.reset();
      const { type } = new Typing(kernel, lexer, "proof").read(0, false);
      unifier.requireAllSolved();
      return { type, applications };
    } catch (error) {
      if (error instanceof CraigcertError) return undefined;
      throw error;
    } finally {
      names.unbindTo(depth);
    }
  }

  /** Evidence that a later type holds cannot be exchanged for a proof. */
  #isNamedLater({ rule }: Step, index: number): boolean {
    const inResult = mentions(this.terms.store, [rule.result], rule.binders.length);
    return inResult.includes(index) || rule.binders.some(({ needs }) => needs.includes(index));
  }
}
