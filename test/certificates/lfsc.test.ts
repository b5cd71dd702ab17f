import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { spellTally } from "../../certificates/lfsc.js";
import { outcomes } from "../checker/lfsc/support.js";

const SIGNATURE = `(declare prop type) (declare bot prop) (declare top prop) (declare holds (! p prop type))
(declare obvious (holds top)) (declare both (! p prop (! a (holds p) (! b (holds p) (holds p)))))
(declare trust (holds bot)) (declare trust_f (! p prop (holds p)))
`;

test.each([
  ["no use", "(check obvious)", [""]],
  ["each use", "(check (both _ (trust_f _) (both _ trust (trust_f _))))", ["trust 1, trust_f 2"]],
  ["each check by itself", "(check trust) (check obvious) (run trust) (check obvious)", ["trust 1", "", ""]],
  ["an alias", "(define t trust_f) (check obvious) (check (t bot))", ["", "trust_f 1"]],
  ["a local alias", "(check (@ t trust_f (t bot)))", ["trust_f 1"]],
  ["lemmas of lemmas", "(define a (both _ trust trust)) (opaque b (both _ a a)) (check b)", ["trust 4"]],
  ["a macro", "(define-const m ((: p prop)) (trust_f p)) (check (m bot))", ["trust_f 1"]],
  ["an argument", "(check ((# f (! p prop (holds p)) (f bot)) trust_f))", ["trust_f 1"]],
  [
    "a program that fills a hole",
    `(program sneak ((p prop)) (holds bot) trust)
     (declare r (! h (holds bot) (! s (^ (sneak top) h) (holds bot)))) (check (r _))`,
    ["trust 1"],
  ],
  ["a variable of that name", "(check (% trust (holds bot) trust))", [""]],
  [
    "a lemma or a type of that name",
    "(define trusty obvious) (declare trusted type) (check (% x trusted trusty))",
    [""],
  ],
])("trust is counted through %s", (_, commands, tallies) => {
  const checks = outcomes(SIGNATURE + commands).filter((outcome) => outcome.command === "check");
  expect(checks.map(({ trusted }) => spellTally(trusted))).toEqual(tallies);
});

describe("the command", () => {
  const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
  const run = (input: string | Buffer, ...args: string[]) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [main, "lfsc", ...args], {
      input,
      encoding: "utf8",
    });
    return [status, stdout, stderr];
  };

  test("reads a file and then a pipe, as a solver on Windows writes it", () => {
    const file = fileURLToPath(new URL("../checker/lfsc/cases/accept-inferred-hole.plf", import.meta.url));
    const proof =
      "\ufeffunsat\r\n(declare trust (holds bot)) ; why not\r\n(check (: (holds _) trust))\r\n(run (mp_neg 1))";
    expect(run(Buffer.from(proof, "utf16le"), file, "-")).toEqual([
      0,
      "top\nsuccess\nbot\nholey: trust 1\n(~ 1)\n",
      "",
    ]);
  });

  test.each([
    ["(check obvious) (check (both _ trust trust))", 1, "success\n", /<stdin>:4:32: .*holey: it uses trust 2/],
    ["(check obvious", 1, "", /the text ends/],
    ["unsat", 1, "", /no check command/],
    ["(program f ((p prop)) prop (f p)) (run (f top))", 3, "", /side-condition steps/],
  ])("with --strict, %s exits %s", (commands, status, stdout, stderr) => {
    expect(run(SIGNATURE + commands, "-", "--strict", "--max-steps", "1000")).toEqual([
      status,
      stdout,
      expect.stringMatching(stderr),
    ]);
  });
});
