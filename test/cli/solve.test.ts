import { existsSync, lstatSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { subcommands } from "../../cli/commands.js";
import { measurementsCodec } from "../../cli/records.js";
import { CHAIN, CHAIN_ASSERTIONS, pigeons } from "../problems.js";
import { installed, sandbox } from "./sandbox.js";

const ANSWER = /^unsat\n\(\(= (a c|c a)\)\)\n$/;

test("check prints from the certificate what solver mode printed", () => {
  const box = sandbox({ "p.smt2": CHAIN, old: "to be replaced" });
  symlinkSync("old", join(box.folder, "p.cert"));
  const solved = box.run("p.smt2 --certificate p.cert --stats --stats-json stats.json");
  expect(solved).toMatchObject({ status: 0, stdout: expect.stringMatching(ANSWER) });
  expect(solved.stderr).toMatch(/solves +1\n.*read .*solve .*localise .*write .*check .*peak memory +\d+ MB/s);
  expect(measurementsCodec.is(JSON.parse(box.read("stats.json")))).toBe(true);
  expect(lstatSync(join(box.folder, "p.cert")).isSymbolicLink()).toBe(true);
  const checked = box.run("check p.smt2 p.cert --expect -", solved.stdout);
  expect(checked).toEqual({ status: 0, stdout: solved.stdout.replace("unsat\n", ""), stderr: "" });
});

test("over a pipe each reply comes before the next command is sent, and exit needs no end of input", async () => {
  const { child, seen, until, ended } = sandbox().start("");
  child.stdin.write(`${CHAIN_ASSERTIONS}(check-sat)`);
  await until(/unsat\n/);
  child.stdin.write("(get-interpolants A B)");
  await until(ANSWER);
  child.stdin.write("(exit)");
  expect([await ended, seen.stderr]).toEqual([0, ""]);
});

test("a pipe may carry UTF-16, and --fast says that it is unchecked", () => {
  const result = sandbox().run("- --fast", Buffer.from(`\ufeff${CHAIN}`, "utf16le"));
  expect(result).toEqual({
    status: 0,
    stdout: expect.stringMatching(ANSWER),
    stderr: expect.stringContaining("unchecked"),
  });
});

test("a faulty command gets an error, the script goes on, and the exit code is 2", () => {
  const result = sandbox({ "p.smt2": `(assert |"|)\n${CHAIN}` }).run("p.smt2");
  expect(result.stdout).toMatch(/^\(error "p.smt2:1:9: \|""\| is not declared"\)\nunsat\n/);
  expect(result).toMatchObject({ status: 2, stderr: 'p.smt2:1:9: |"| is not declared\n' });
});

test.each([
  ["missing.smt2", 2, "cannot read missing.smt2: no such file or folder"],
  ["p.smt2 --certificate none/p.cert", 2, "cannot write none/p.cert: no such file or folder"],
  ["p.smt2 --certificate p.smt2", 2, "it is also an input"],
  ["-", 0, "<stdin> holds no command"],
  ["p.smt2 --certificate p.cert --fast", 2, "--fast makes no certificate"],
  ["p.smt2 --strength best", 2, "--strength must be one of strong, middle, weak"],
  ["p.smt2 --timeout soon", 2, "--timeout must be a number above 0"],
  ["p.smt2 --certificate --stats", 2, "--certificate needs OUT"],
  ["p.smt2 --quick", 2, "--quick is not an option; see craigcert --help"],
  ["chek p.smt2 p.cert", 2, "chek is not a command"],
  ["--stats check p.smt2 p.cert", 2, "check is not a command, or does not come before the options"],
  ["p.smt2 q.smt2", 2, "q.smt2 is one operand too many: craigcert batch runs several files"],
  ["p.smt2 --max-file-size 1e-4", 3, "(0.0001 MB)"],
  ["explain - --out /dev/null", 0, "<stdin> has no interpolation query"],
  ["check p.smt2", 2, "CERTIFICATE is missing; see craigcert check --help"],
  ["p.smt2 --max-file-size 0.0001", 3, "--max-file-size sets it"],
  ["p.smt2 --max-nesting 3 --certificate p.cert", 3, "p.smt2:3:17: past the limit on nesting (3)"],
])("craigcert %s gives one plain line", (line, status, message) => {
  const box = sandbox({ "p.smt2": CHAIN });
  const result = box.run(line);
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
  expect([result.stderr.split("\n").length, box.list()]).toEqual([2, ["p.smt2"]]);
});

test("every command's help has examples", async () => {
  const box = sandbox();
  expect(box.run("--help").stdout).toMatch(new RegExp(`${Object.keys(subcommands).join(" .*")} .*Examples:`, "s"));
  expect([box.run("help"), box.run("help check")]).toEqual([box.run("--help"), box.run("check --help")]);
  for (const name of Object.keys(subcommands))
    expect(box.run(`${name} --help`).stdout).toMatch(new RegExp(`Examples:\n .*craigcert ${name}`, "s"));
});

describe("when the world fails", () => {
  test("a timeout gives unknown and exit 3", () => {
    const result = sandbox({ "p.smt2": pigeons(14) }).run("p.smt2 --timeout 0.3");
    expect(result).toMatchObject({ status: 3, stdout: expect.stringMatching(/^unknown\n\(error .*time limit/) });
  });

  test("Ctrl-C leaves the old certificate, and nothing beside it", async () => {
    const box = sandbox({ "p.smt2": `(push)${CHAIN}(pop)${pigeons(14)}`, "p.cert": "old" });
    const { child, until, ended } = box.start("p.smt2 --certificate p.cert");
    await until(ANSWER);
    child.kill("SIGINT");
    expect([await ended, box.list(), box.read("p.cert")]).toEqual(["SIGINT", ["p.cert", "p.smt2"], "old"]);
  });

  test("a closed pipe gets a plain message", async () => {
    const { child, seen, ended } = sandbox().start("");
    child.stdout.destroy();
    child.stdin.end('(echo "hello")');
    expect([await ended, seen.stderr]).toEqual([
      2,
      "craigcert: cannot write to standard output: the pipe was closed\n",
    ]);
  });

  test.skipIf(!existsSync("/dev/full"))("a full disk gets a plain message", () => {
    const result = sandbox({ "p.smt2": CHAIN }).shell("craigcert p.smt2 > /dev/full");
    expect(result).toMatchObject({ status: 3, stderr: expect.stringMatching(/^craigcert: .* the disk is full\n$/) });
  });

  test("a certificate that does not fit is not left half written", () => {
    const box = sandbox({ "p.smt2": pigeons(4) });
    const result = box.shell("ulimit -f 1; craigcert p.smt2 --certificate p.cert");
    expect(result).toMatchObject({ status: 3, stdout: "", stderr: expect.stringContaining("cannot write p.cert") });
    expect(box.list()).toEqual(["bin", "p.smt2"]);
  });

  test("a file of stray brackets is given up on", () => {
    const result = sandbox({ "p.smt2": ")".repeat(1_000_000) }).shell("craigcert p.smt2 2>&1 | tail -1");
    expect(result.stdout).toContain("giving up after 10000 faulty commands in a row");
  });
});

test.skipIf(!installed("script") || process.platform !== "linux")("a long run shows progress on a terminal", () => {
  const { stdout } = sandbox({ "p.smt2": pigeons(14) }).shell("script -qc 'craigcert p.smt2 --timeout 1.6' log");
  expect(stdout).toMatch(/solve: 1 s.*\[Kunknown/s);
});

test.each(["p.smt2", "validate p.smt2 answer", "explain p.smt2 --out page.html", "batch p.smt2 --out results.jsonl"])(
  "craigcert %s gives the place and the flag of the limit on a uniform interpolant",
  (line) => {
    const problem = `(declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const w Real)
(assert (! (and (< x y) (< w y) (< y z)) :named A))
(get-uniform-interpolant A (y))`;
    const box = sandbox({ "p.smt2": problem, answer: "(and (< x z) (< w z))" });
    const { status, stderr } = box.run(`${line} --max-uniform-size 1`);
    expect([status, line.startsWith("batch") ? box.read("results.jsonl") : stderr]).toEqual([
      3,
      expect.stringMatching(/p\.smt2:3:1: past the limit .* \(1\); --max-uniform-size sets it/),
    ]);
  },
);
