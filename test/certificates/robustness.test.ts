import fc from "fast-check";
import { expect, test } from "vitest";
import { replay } from "../../checker/check.js";
import { defaultLimits } from "../../checker/limits.js";
import { Script } from "../../checker/smt/script.js";
import { checkFile } from "../calculi/problems.js";
import { outcomes, verdictOf } from "../checker/lfsc/support.js";
import { CERTIFICATE, COMMANDS, PROBLEM, SCRIPT, SIGNATURE, mutated } from "./texts.js";

// `verdictOf` throws whatever is not one of our errors. A mutant that loops must end at this limit.
const limits = { steps: 100_000 };

/** Random bytes, and the texts with bytes overwritten, with their end cut off, or with tokens changed. */
function damaged(...texts: string[]): fc.Arbitrary<Uint8Array> {
  const whole = fc.constantFrom(...texts);
  const position = fc.noBias(fc.nat());
  return fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    fc.tuple(whole, position, fc.uint8Array({ maxLength: 4 })).map(([text, at, noise]) => {
      const bytes = Buffer.from(text);
      bytes.set(noise, at % (bytes.length - 4));
      return bytes;
    }),
    fc.tuple(whole, position).map(([text, at]) => Buffer.from(text.slice(0, at % text.length))),
    { weight: 3, arbitrary: fc.oneof(...texts.map(mutated)).map((text) => Buffer.from(text)) },
  );
}

function survives(inputs: fc.Arbitrary<Uint8Array>, read: (bytes: Uint8Array) => unknown) {
  const verdicts = new Set<string>();
  fc.assert(
    fc.property(inputs, (bytes) => void verdicts.add(verdictOf(() => read(bytes)))),
    { seed: 2005, numRuns: 300 },
  );
  expect([...verdicts]).toEqual(expect.arrayContaining(["accepted", "syntax", "undeclared"]));
}

test("damaged scripts get an error of ours", () => {
  survives(damaged(SCRIPT), (bytes) => {
    const steps = [...replay(new Script(defaultLimits), { file: "test.smt2", text: Buffer.from(bytes).toString() })];
    for (const { error } of steps) if (error !== undefined) throw error;
  });
});

test("damaged LFSC files get an error of ours", () => {
  survives(damaged(...COMMANDS), (bytes) => outcomes(Buffer.concat([Buffer.from(SIGNATURE), bytes]), limits));
});

test("damaged certificates get an error of ours, or give the one interpolant", () => {
  survives(damaged(CERTIFICATE), (bytes) => expect(checkFile(PROBLEM, bytes, limits)).toEqual([["p"]]));
});
