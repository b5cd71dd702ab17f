import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHAIN } from "../problems.js";
import { sandbox } from "./sandbox.js";

test.each([
  ["--certificate p.smt2 < p.smt2", "it is also an input"],
  ["--stats-json p.smt2 < p.smt2", "it is also an input"],
  ["check p.smt2 p.smt2 --expect answer --stats-json answer", "it is also an input"],
  ["p.smt2 --certificate answer --stats-json ./answer", "it is also another output"],
  ["import --format drat p.cnf /dev/null --script new --certificate bin/../new", "it is also another output"],
  ["p.smt2 --stats-json none/stats.json", "no such file or folder"],
  ["p.smt2 --certificate none/", "it is a folder"],
  ["batch p.smt2 --out -", "an output needs a file's name"],
])("craigcert %s is refused before it answers or overwrites anything", (line, message) => {
  const box = sandbox({ "p.smt2": CHAIN, "p.cnf": "p cnf 1 1\n0\n", answer: "((= a c))" });
  expect(box.shell(`craigcert ${line}`)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect([box.read("p.smt2"), box.read("answer")]).toEqual([CHAIN, "((= a c))"]);
});

test("an output that is a standard stream follows what was printed there", () => {
  const box = sandbox({ "p.smt2": CHAIN, log: "earlier\n" });
  box.shell("craigcert p.smt2 --certificate /dev/stdout --stats-json /dev/stderr > out 2>> log");
  expect(box.read("out")).toMatch(/^unsat\n.*\n\(craigcert-certificate 1\)/);
  expect(box.read("log")).toMatch(/^earlier\n\{"seconds"/);
});

test("a private file stays private when it is replaced", () => {
  const box = sandbox({ "p.smt2": CHAIN });
  box.write("p.cert", "", 0o600);
  expect(box.run("p.smt2 --certificate p.cert").status).toBe(0);
  expect(statSync(join(box.folder, "p.cert")).mode & 0o777).toBe(0o600);
});
