import { describe, expect, test } from "vitest";
import { CraigcertError, check, interpolate } from "../../../index.js";
import { Dice, THEORIES, oracle, problem, withoutEliminated } from "./support.js";

const satisfiable = oracle();
const RUNS = Number(process.env.UNIFORM_RUNS ?? 12);

describe.each(Object.entries(THEORIES))("random formulas over %s", (name, { symbols, grammar }) => {
  test("have a certified result that no B tells from them, under both algorithms", { timeout: 6000 * RUNS }, () => {
    const verdicts = new Set<boolean>();
    let refused = 0;
    for (let seed = 1; seed <= RUNS; seed++) {
      const dice = new Dice(seed * 7919);
      const formula = dice.conjunction(grammar, 2 + dice.below(4), 3);
      const text = problem(formula, symbols);
      let results: string[];
      try {
        results = (["conditional", "tableau"] as const).map((uniformAlgorithm) => {
          const { answers, certificate } = interpolate(text, { uniformAlgorithm });
          expect(check(text, certificate)[0].interpolants).toEqual(answers[0].interpolants);
          return answers[0].interpolants[0];
        });
      } catch (error) {
        const mayRefuse = name === "EUF with integers" && error instanceof CraigcertError;
        if (!mayRefuse || error.code !== "no-uniform-interpolant") throw new Error(formula, { cause: error });
        refused++;
        continue;
      }
      const [result] = results;
      expect(result).not.toMatch(new RegExp(`\\b(${symbols.replaceAll(" ", "|")})\\b`));
      expect(satisfiable(`(xor ${result} ${results[1]})`), formula).toBe(false);
      expect(satisfiable(formula, `(not ${result})`), formula).toBe(false);
      for (let i = 0; i < 3; i++) {
        const other = withoutEliminated(dice.conjunction(grammar, 2 + 2 * i, 2), dice);
        const verdict = satisfiable(formula, other);
        expect(satisfiable(result, other), `${formula} against ${other}`).toBe(verdict);
        verdicts.add(verdict);
      }
    }
    expect(verdicts.size).toBe(2);
    expect(refused).toBeLessThan(RUNS / 2);
  });
});
