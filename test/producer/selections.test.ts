// Unrolled programs whose counter is a nest of ites over numerals, with z3 as the oracle.
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { Statistics } from "../../session/statistics.js";
import { askZ3, expectInterpolants, startZ3 } from "./oracle.js";
import { scriptOf } from "./random-problems.js";
import { interpolantsOf, run } from "./run.js";

beforeAll(startZ3);
const STEPS = 12;

/** The counter after each step, as definitions, and a maker of comparisons with the counter at some step. */
function program(sort: string, dice: number[], withData: boolean) {
  let thrown = 0;
  const roll = (sides: number) => dice[thrown++ % dice.length] % sides;
  const numeral = (value: number) => (sort === "Real" ? `${value}.0` : `${value}`);
  const comparison = (step: number) => {
    const sides = [`pc${step}`, numeral(roll(9))];
    return `(${["=", "=", "distinct", "<=", "<"][roll(5)]} ${(roll(2) === 0 ? sides : sides.reverse()).join(" ")})`;
  };
  const lines = [
    `(declare-const all_0 ${sort})(declare-const all_1 Bool)(define-fun pc0 () ${sort} (ite all_1 ${numeral(1)} ${numeral(2)}))`,
  ];
  for (let step = 0; step < STEPS; step++) {
    const target = () => (withData && roll(12) === 0 ? "all_0" : numeral(roll(7)));
    const choice = `(ite all_${step + 2} ${target()} ${target()})`;
    const next = `(ite ${comparison(step)} ${choice} (ite ${comparison(step)} ${target()} (ite (= pc${step} ${numeral(8)}) ${numeral(0)} pc${step})))`;
    lines.push(`(declare-const all_${step + 2} Bool)(define-fun pc${step + 1} () ${sort} ${next})`);
  }
  return { declarations: lines.join("\n"), comparison, roll };
}

test.each([
  ["Int", false],
  ["Int", true],
  ["Real", true],
])("counters of sort %s, with data: %s, get z3's verdict and true interpolants", (sort, withData) => {
  const verdicts = new Set<string>();
  const property = fc.property(fc.array(fc.noBias(fc.nat()), { minLength: 300, maxLength: 300 }), (dice) => {
    const { declarations, comparison, roll } = program(sort, dice, withData);
    const last = `(or ${comparison(STEPS)} ${comparison(STEPS)})`;
    const parts = [0, 1, 2].map(() => `(and ${last} ${comparison(STEPS - roll(8))})`);
    const problem = { declarations, parents: [1, 2, -1], tree: "P0 P1 P2", parts };
    const verdict = askZ3(declarations, parts);
    verdicts.add(verdict);
    expect(run(scriptOf(problem))[0].text).toBe(verdict);
    if (verdict === "sat") return;
    // Each partition mentions the last counter, and so every symbol.
    const spelt = { ...problem, parts: parts.map((part) => `${part} ; ${declarations.replaceAll("\n", " ")}\n`) };
    const strength = (["strong", "middle", "weak"] as const)[roll(3)];
    for (const fast of [false, true]) expectInterpolants(spelt, interpolantsOf(scriptOf(problem), { strength, fast }));
  });
  fc.assert(property, { numRuns: 12, seed: 1, endOnFailure: true });
  expect([...verdicts].sort()).toEqual(["sat", "unsat"]);
});

test.each(["(= pc12 7)", "(< 6 pc12)", "(<= pc12 (- 1))"])("%s is refuted by the numerals, with no search", (goal) => {
  const { declarations } = program("Int", [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5], false);
  const statistics = new Statistics();
  const script = scriptOf({ declarations, parents: [1, -1], tree: "P0 P1", parts: [goal, "all_1"] });
  expect(interpolantsOf(script, { statistics })).toEqual(["false"]);
  expect(["decisions", "pivots"].map((name) => statistics.counts.get(name))).toEqual([0, 0]);
});
