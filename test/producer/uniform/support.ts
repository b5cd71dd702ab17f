import { afterAll, beforeAll } from "vitest";
import { init } from "z3-solver";

export const DECLARATIONS = `(declare-sort U 0)
(declare-const a U) (declare-const b U) (declare-const c U) (declare-const e U) (declare-const d U)
(declare-const p Bool) (declare-const q Bool) (declare-const r Bool) (declare-const s Bool)
(declare-const x Int) (declare-const y Int) (declare-const m Int) (declare-const n Int)
(declare-const u Real) (declare-const v Real) (declare-const t Real) (declare-const w Real)
(declare-fun f (U U) U) (declare-fun g (U) U) (declare-fun h (U) U) (declare-fun P (U) Bool) (declare-fun k (Bool) U)
(declare-fun size (U) Int) (declare-fun item (Int) U) (declare-fun F (Int) Int) (declare-fun H (Int) Int)
(declare-fun R (Real) Real)
`;

export const problem = (formula: string, symbols: string) =>
  `${DECLARATIONS}(assert (! ${formula} :named A))\n(get-uniform-interpolant A (${symbols}))\n`;

/** Whether formulas over the declarations have a model, by z3. */
export function oracle(): (...formulas: string[]) => boolean {
  let z3: Awaited<ReturnType<typeof init>>;
  let ask: (script: string) => string;
  beforeAll(async () => {
    z3 = await init();
    const context = z3.Z3.mk_context(z3.Z3.mk_config());
    ask = (script) => z3.em.ccall("Z3_eval_smtlib2_string", "string", ["number", "string"], [context, script]).trim();
    ask(DECLARATIONS);
  });
  afterAll(() => z3.em.PThread.terminateAllThreads());
  return (...formulas) => {
    const answer = ask(`(push)${formulas.map((formula) => `(assert ${formula})`).join("")}(check-sat)(pop)`);
    if (answer !== "sat" && answer !== "unsat") throw new Error(`z3 said ${answer}`);
    return answer === "sat";
  };
}

/** The productions of each kind of text. A word in angle brackets is another kind, and the first production ends. */
export type Grammar = Record<string, readonly string[]>;

export class Dice {
  constructor(public state: number) {}

  below(bound: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * bound);
  }

  pick<T>(list: readonly T[]): T {
    return list[this.below(list.length)];
  }

  text(grammar: Grammar, kind: string, depth: number): string {
    const production = depth > 0 ? this.pick(grammar[kind]) : grammar[kind][0];
    return production.replace(/<(\w+)>/g, (_, inner) => this.text(grammar, inner, inner.endsWith("0") ? 1 : depth - 1));
  }

  conjunction(grammar: Grammar, count: number, depth: number): string {
    return `(and ${Array.from({ length: count }, () => this.text(grammar, "part", depth)).join(" ")})`;
  }
}

const STRUCTURE = {
  part: [
    "<literal>",
    "<literal>",
    "<literal>",
    "(or <part> <part>)",
    "(ite <atom> <part> <part>)",
    "(= <atom> <atom>)",
  ],
  literal: ["<atom>", "<atom>", "(not <atom>)"],
  number0: ["0", "1", "2", "3", "(- 1)", "(- 3)"],
};
const INTEGERS = { i0: ["x", "y", "m", "n", "m", "(- n)", "(- x)", "(- m)"] };
const ELEMENTS = { e0: ["a", "b", "c", "e", "d", "e"] };

/** Random formulas in each theory, and the symbols to take out of them. */
export const THEORIES: Record<string, { symbols: string; grammar: Grammar }> = {
  Booleans: { symbols: "r s", grammar: { ...STRUCTURE, atom: ["<b0>"], b0: ["p", "q", "r", "s", "(P a)"] } },
  "constants in EUF": {
    symbols: "e d",
    grammar: {
      ...ELEMENTS,
      part: ["(= <term> <term>)", "(= (f <e0> <e0>) <term>)", "(= (f e <e0>) <e0>)", "(distinct <term> <term>)"],
      term: ["<e0>", "<e0>", "(g <term>)", "(f <term> <term>)", "(f e <e0>)"],
    },
  },
  "all of EUF": {
    symbols: "e d h r",
    grammar: {
      ...STRUCTURE,
      ...ELEMENTS,
      atom: ["(= <term> <term>)", "(= <term> <term>)", "(P <term>)", "r"],
      term: ["<e0>", "(g <term>)", "(h <term>)", "(f <e0> <e0>)", "(ite <atom> <e0> <e0>)", "(k <atom>)"],
    },
  },
  "integer octagons": {
    symbols: "m n",
    grammar: {
      ...STRUCTURE,
      ...INTEGERS,
      atom: ["(<= (+ <i0> <i0>) <number0>)", "(< <i0> <number0>)", "(= (+ <i0> <i0>) <number0>)", "(< <i0> <i0>)"],
    },
  },
  "linear reals": {
    symbols: "t w",
    grammar: {
      ...STRUCTURE,
      r0: ["u", "v", "t", "w", "(- t)", "(* 2 w)", "(* (- 3) t)", "(/ u 2)"],
      atom: ["(<= (+ <r0> <r0>) <number0>)", "(< (+ <r0> <r0> <r0>) <number0>)", "(= (+ <r0> <number0>) <r0>)"],
    },
  },
  "EUF with integers": {
    symbols: "e m n H",
    grammar: {
      ...STRUCTURE,
      ...INTEGERS,
      e0: ["a", "b", "e"],
      atom: ["(<= <int> <int>)", "(= <int> <int>)", "(= <term> <term>)", "(<= x m (+ x 1))", "(<= 0 n 2)"],
      int: ["<i0>", "(+ <i0> <number0>)", "(F <int>)", "(H <int>)", "(size <term>)"],
      term: ["<e0>", "(item <int>)", "(f e <e0>)"],
    },
  },
};

/** The same formula with kept symbols in the place of the eliminated ones. It tends to contradict the original. */
export function withoutEliminated(formula: string, dice: Dice): string {
  const kept: Grammar = {
    e: ["a", "b", "(g c)"],
    d: ["b", "c"],
    h: ["g"],
    r: ["p", "q"],
    s: ["p", "true"],
    m: ["x", "y", "1"],
    n: ["x", "y", "0"],
    H: ["F"],
    t: ["u", "v"],
    w: ["u", "v", "1.0"],
  };
  return formula.replace(/\b[edhrsmnHtw]\b/g, (name) => dice.pick(kept[name]));
}
