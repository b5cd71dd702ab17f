import fc from "fast-check";
import { expect, test } from "vitest";
import { CraigcertError } from "../../checker/errors.js";
import { fuzz } from "../../fuzzer/index.js";
import { SMALL, calculusOf } from "./support.js";

const withFact = (fact: string) =>
  calculusOf(`${SMALL.rules}(declare fact type) (declare claim fact)`, `${SMALL.meaning}judgement fact = ${fact};`);

test.each([
  "1 + 2 * 3 - -4 == 11 and 1 / 2 + 1 / 3 == 5 / 6 and floor(-1 / 2) == -1",
  "false and false => false",
  "not 1 == 2 and (false => false => false)",
  "[x * x for x in range(4) if x != 2] ++ [7] == [0, 1, 9, 7]",
  "let add = \\x -> \\y -> x + y in let x = 5 in add(1)(2) == 3 and add(x, x) == 10",
  "match '(and false (not false)) { (not p) -> false, (and p q) -> q == '(not p), _ -> false }",
  "(exists x in [1, 2]: x > 1) and not (forall x in [1, 2]: x > 1)",
  "let p = every('formula)[0] in symbols('(and p (not p))) == [p] and (exists values of [p]: value(p))",
  "update(constant(integers, 0), 1, 0) == constant(integers, 0)",
  "differences(update(constant(integers, 0), 4, 1), constant(integers, 0)) == [4]",
])("%s", async (fact) => {
  const status = async (text: string) =>
    (await fuzz({ calculus: withFact(text), rule: "claim", runs: 1 })).rules[0].status;
  expect([await status(fact), await status(`not (${fact})`)]).toEqual(["passed", "unsound"]);
});

test.each([
  ["let x = 1 +;", /meaning:6:12: expected/],
  ["let x = y;", /meaning:6:9: y is not defined/],
  ["let x = holds;", /meaning:6:9: .* is written 'holds/],
  ["value (or p q) = true;", /meaning:6:8: the calculus declares no constant or/],
  ["generate (formula x) = 'false;", /meaning:6:11: formula takes 0 arguments, not 1/],
  ["value false = true;", /meaning:6:1: value false is defined twice/],
  ["judgement (not p) = true;", /meaning:6:1: not is not a type/],
  ["generate formula = 3;", /meaning:6:20: expected a term, found the number 3/],
  ["generate formula = 'formula;", /meaning:6:21: expected a term of the type formula/],
  ["generate formula = '(not {'formula});", /meaning:6:21: an argument of not has the wrong type/],
  ["generate formula = match 'false { (not p) -> p };", /meaning:6:20: this match has no case for false/],
  ["let f(x) = f(x); generate formula = f(1);", /meaning:6:\d+: this recursion does not end/],
  ["let x = oneof('false); generate formula = x;", /meaning:6:9: only `choose`/],
  ["mark 33 on [];", /meaning:6:1: marks are numbered/],
  ["extends nothing;", /meaning:6:9: nothing is not one of the calculi/],
  [`let x = ${"(".repeat(5000)}1${")".repeat(5000)};`, /meaning:1:1: an expression is nested too deeply/],
])("a faulty meaning is located (%#)", async (item, message) => {
  const result = fuzz({ calculus: calculusOf(SMALL.rules, SMALL.meaning + item) });
  await expect(result).rejects.toMatchObject({ kind: "input", message: expect.stringMatching(message) });
});

test.each([
  ["(declare r (holds ture))", /plf:7:19: .*ture is not declared/],
  ["(declare r (holds", /plf:7:\d+: .*the text ends/],
  ["(declare other type) (declare r other)", /plf:7:1: the type other has no meaning/],
  ["(declare true formula)", /plf:7:1: true has no meaning/],
  ["(declare r (! f (! p formula formula) (holds (f false))))", /plf:7:1: the fuzzer cannot make up the argument f/],
])("a faulty calculus is located: %s", async (command, message) => {
  const result = fuzz({ calculus: calculusOf(SMALL.rules + command, SMALL.meaning) });
  await expect(result).rejects.toMatchObject({ kind: "input", message: expect.stringMatching(message) });
});

test("a calculus needs a meaning and a rule", async () => {
  await expect(fuzz({ calculus: calculusOf(SMALL.rules) })).rejects.toThrow(/plf:1:1: .*needs a meaning file/);
  await expect(fuzz({ calculus: calculusOf("", "") })).rejects.toThrow(/plf:1:1: the calculus declares no rule/);
});

test("files saved on Windows are read", async () => {
  const saved = (text: string) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const { rules } = await fuzz({ calculus: calculusOf(saved(SMALL.rules), saved(SMALL.meaning)), runs: 5 });
  expect(rules).toMatchObject([{ name: "left", line: 6, status: "passed" }]);
});

test("damaged files give a report or a located error", async () => {
  const pieces = ["", "(", ")", "'", "_", " 1 ", "[", ";", " p ", " type ", '"', " formula ", " value ", "\\"];
  const damage = fc.tuple(fc.boolean(), fc.nat(240), fc.nat(8), fc.constantFrom(...pieces));
  const property = fc.asyncProperty(damage, async ([inRules, at, length, piece]) => {
    const spoil = (text: string) => text.slice(0, at % text.length) + piece + text.slice((at % text.length) + length);
    const calculus = inRules
      ? calculusOf(spoil(SMALL.rules), SMALL.meaning)
      : calculusOf(SMALL.rules, spoil(SMALL.meaning));
    const error = await fuzz({ calculus, runs: 3 }).then(
      () => undefined,
      (thrown) => thrown,
    );
    if (error !== undefined)
      expect(error instanceof CraigcertError && error.kind === "input" && error.place).toBeTruthy();
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
