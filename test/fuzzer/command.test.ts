import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reportCodec } from "../../fuzzer/index.js";
import { SMALL, calculusOf, craigcert, root } from "./support.js";

const unsound = `${SMALL.rules}(declare <&bad> (! p formula (! q formula (! h (holds p) (holds (and p q))))))`;

test("a sound calculus exits 0 and lists its rules", () => {
  const { status, stdout } = craigcert("fuzz", "--calculus", calculusOf(SMALL.rules, SMALL.meaning), "--runs", "30");
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^left +30 +\d+ +ok$/m)]);
});

test("an unsound one exits 1, writes both reports, and can be replayed from a shell", () => {
  const calculus = calculusOf(unsound, SMALL.meaning, "it's mine");
  const [json, junit] = [`${calculus}.json`, `${calculus}.xml`];
  const { status, stdout } = craigcert("fuzz", "--calculus", calculus, "--seed=-3", "--json", json, "--junit", junit);
  expect(status).toBe(1);
  const report = JSON.parse(readFileSync(json, "utf8"));
  expect(reportCodec.is(report)).toBe(true);
  expect(readFileSync(junit, "utf8")).toMatch(/tests="2" failures="1".*name="&#60;&#38;bad&#62;">\s*<failure/s);
  const replay = report.failures[0].replay.replace("craigcert", '"$0" dist/cli/main.js');
  const again = spawnSync("sh", ["-c", replay, process.execPath], { encoding: "utf8", cwd: root });
  const failure = (text: string) => text.split("\n\n")[1];
  expect([again.status, failure(again.stdout)]).toEqual([1, failure(stdout)]);
  expect(failure(stdout)).toMatch(/is unsound.*instance.*premises.*conclusion.*broken.*countermodel.*replay/s);
});

test.each([
  [["--calculus", "missing.plf"], /cannot read missing.plf: no such file/],
  [["--runs", "0"], /--runs must be/],
  [["--sample", "3"], /--sample needs --mutate/],
  [["--calculus", calculusOf(SMALL.rules, "value")], /rules.meaning:1:6: expected/],
])("bad input exits 2 (%#)", (args, message) => {
  const { status, stdout, stderr } = craigcert("fuzz", ...args);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
});

test("the built entry point finds the shipped meanings", () => {
  const script = `import { assertSound } from "craigcert/fuzzer";
    console.log((await assertSound({ rule: "trans", runs: 5 })).rules[0].status);`;
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    encoding: "utf8",
    cwd: root,
  });
  expect(stdout).toBe("passed\n");
});
