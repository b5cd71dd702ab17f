const range = (n: number): number[] => Array.from({ length: n }, (_, k) => k);
const and = (parts: readonly string[]): string => `(and ${parts.join(" ")})`;
const SORT = "(declare-sort U 0)";

function script(logic: string, declarations: readonly string[], parts: readonly string[]): string {
  return [
    "(set-option :produce-interpolants true)",
    `(set-logic ${logic})`,
    ...declarations,
    ...parts.map((part, k) => `(assert (! ${part} :named part${k}))`),
    "(check-sat)",
    `(get-interpolants ${parts.map((_, k) => `part${k}`).join(" ")})\n`,
  ].join("\n");
}

/** Declares the names with each suffix from 0 to `n`. */
function constants(names: string, n: number, sort: string): string[] {
  return range(n + 1).flatMap((k) => names.split(" ").map((name) => `(declare-fun ${name}${k} () ${sort})`));
}

function arithmeticTrace(logic: string, sort: string, n: number): string {
  const steps = range(n).map((k) =>
    and([
      `(<= 1 d${k} 3)`,
      `(= x${k + 1} (+ x${k} d${k}))`,
      `(=> c${k} (= y${k + 1} (+ y${k} d${k})))`,
      `(=> (not c${k}) (= y${k + 1} (+ y${k} 1)))`,
      `(<= y${k + 1} (+ y${k} d${k}))`,
    ]),
  );
  const header = [...constants("x y d", n, sort), ...constants("c", n, "Bool")];
  return script(logic, header, ["(and (= x0 0) (= y0 0))", ...steps, `(> y${n} x${n})`]);
}

/** Unsatisfiable scripts of any size. A trace is a program path of `n` branching steps, with a partition for each. */
export const families = {
  /** Congruences that alternate between A and B, so that the interpolant needs as many Horn clauses. */
  ladder: (n: number): string => {
    const rungs = (side: number): string[] =>
      range(n)
        .filter((k) => k % 2 === side)
        .map((k) => `(= x${k + 1} (f${side} x${k})) (= y${k + 1} (f${side} y${k}))`);
    const header = [SORT, "(declare-fun f0 (U) U)", "(declare-fun f1 (U) U)", ...constants("x y", n, "U")];
    return script("QF_UF", header, [and(["(= x0 y0)", ...rungs(0)]), and([...rungs(1), `(distinct x${n} y${n})`])]);
  },
  /** Two terms nested `n` deep, equal by congruence. */
  deep: (n: number): string => {
    const nest = (leaf: string): string => "(f ".repeat(n) + leaf + ")".repeat(n);
    const header = [SORT, "(declare-fun f (U) U)", "(declare-fun p (U) Bool)", ...constants("a b s", 0, "U")];
    return script("QF_UF", header, [`(and (= a0 s0) (p ${nest("a0")}))`, `(and (= b0 s0) (not (p ${nest("b0")})))`]);
  },
  /** A row of equality diamonds, half in A and half in B, with 2^n paths. */
  diamond: (n: number): string => {
    const way = (via: string, k: number): string => `(and (= x${k} ${via}${k}) (= ${via}${k} x${k + 1}))`;
    const links = range(n).map((k) => `(or ${way("y", k)} ${way("z", k)})`);
    const halves = [and(links.slice(0, n >> 1)), and([...links.slice(n >> 1), `(distinct x0 x${n})`])];
    return script("QF_UF", [SORT, ...constants("x y z", n, "U")], halves);
  },
  "trace-uf": (n: number): string => {
    const step = (to: string, from: string, k: number): string => `(= ${to}${k + 1} (f ${from}${k} in${k}))`;
    const steps = range(n).map(
      (k) => `(and ${step("y", "y", k)} (or ${step("x", "x", k)} (and (= t${k} x${k}) ${step("x", "t", k)})))`,
    );
    const header = [SORT, "(declare-fun f (U U) U)", ...constants("x y t in", n, "U")];
    return script("QF_UF", header, ["(= x0 y0)", ...steps, `(distinct x${n} y${n})`]);
  },
  "trace-lra": (n: number): string => arithmeticTrace("QF_LRA", "Real", n),
  "trace-lia": (n: number): string => arithmeticTrace("QF_LIA", "Int", n),
  "trace-array": (n: number): string => {
    const steps = range(n).map((k) => `(and (> i${k} p) (= a${k + 1} (store a${k} i${k} v${k})))`);
    const header = ["(declare-fun p () Int)", ...constants("i v", n, "Int"), ...constants("a", n, "(Array Int Int)")];
    return script("QF_ALIA", header, ["(= (select a0 p) 7)", ...steps, `(distinct (select a${n} p) 7)`]);
  },
};

export interface Series {
  readonly name: string;
  readonly generate: (n: number) => string;
  /** Two sizes, whose times are compared, or one, whose time is the figure. */
  readonly sizes: readonly number[];
  /** The target for that ratio, or in seconds. */
  readonly most: number;
  readonly megabytes?: number;
  /** The figure is the median of so many runs. */
  readonly repeats?: number;
}

export const series: readonly Series[] = [
  { name: "small", generate: families.ladder, sizes: [4], most: 0.2, repeats: 5 },
  { name: "ladder", generate: families.ladder, sizes: [1000, 10_000], most: 15, megabytes: 1024 },
  { name: "deep", generate: families.deep, sizes: [10_000, 100_000], most: 15, megabytes: 1024 },
  { name: "diamond", generate: families.diamond, sizes: [100], most: 2 },
  { name: "trace-uf", generate: families["trace-uf"], sizes: [100, 1000], most: 15 },
  { name: "trace-lra", generate: families["trace-lra"], sizes: [50, 500], most: 15 },
  { name: "trace-lia", generate: families["trace-lia"], sizes: [50, 500], most: 15 },
  { name: "trace-array", generate: families["trace-array"], sizes: [20, 200], most: 15 },
];
