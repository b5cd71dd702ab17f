import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type Result, resultCodec } from "../../cli/batch/results.js";
import { CHAIN, pigeons } from "../problems.js";
import { eventually, installed, sandbox } from "./sandbox.js";

function results(text: string): Result[] {
  const lines = text.split("\n").slice(0, -1);
  const values = lines.map((line) => JSON.parse(line));
  expect(values.every(resultCodec.is)).toBe(true);
  return values.sort((a, b) => a.file.localeCompare(b.file));
}

const statuses = (text: string) => results(text).map(({ file, status }) => `${file} ${status}`);

test("each file gets one line, whatever becomes of it", () => {
  const box = sandbox({
    "in/a b.smt2": CHAIN,
    "in/deep/c.smt2": "(assert x)",
    "in/d.smt2": pigeons(14),
    "in/notes": "",
  });
  const result = box.run("batch in in/d.smt2 --out out.jsonl --jobs 2 --timeout 1.5 --certificates kept");
  expect(result).toEqual({ status: 2, stdout: "", stderr: "craigcert: 1 done, 1 input, 1 limit, of 3 files\n" });
  const [done, late, faulty] = results(box.read("out.jsonl"));
  expect(done).toMatchObject({ file: "in/a b.smt2", checked: true, replies: ["unsat", expect.any(String)] });
  expect([late.errors[0].code, faulty.errors[0].code]).toEqual(["timeout", "undeclared"]);
  expect(box.run(`check - ${done.certificate}`, CHAIN).stdout).toBe(`${done.replies[1]}\n`);
});

test("a rerun keeps what is done, and redoes what was cut short or has changed", () => {
  const box = sandbox({ "a.smt2": CHAIN, "b.smt2": CHAIN, "c.smt2": CHAIN });
  box.run("batch . --out out.jsonl --jobs 1");
  const before = box.read("out.jsonl");
  box.write("out.jsonl", before.slice(0, -20));
  box.write("b.smt2", "(check-sat)");
  expect(box.run("batch . --out out.jsonl --jobs 1")).toMatchObject({
    status: 0,
    stderr: "craigcert: 3 done, of 3 files (1 from an earlier run)\n",
  });
  expect(box.read("out.jsonl").split("\n")[0]).toBe(before.split("\n")[0]);
  expect(results(box.read("out.jsonl")).map(({ replies }) => replies[0])).toEqual(["unsat", "sat", "unsat"]);
});

test("a file that holds other things is not taken for results", () => {
  const box = sandbox({ "a.smt2": CHAIN });
  expect(box.run("batch . --out a.smt2")).toMatchObject({ status: 2, stderr: expect.stringContaining("not a result") });
  expect(box.read("a.smt2")).toBe(CHAIN);
});

test.skipIf(!existsSync(`/proc/${process.pid}/task/${process.pid}/children`))(
  "a crash loses one file, and Ctrl-C none",
  async () => {
    const box = sandbox({ "a.smt2": pigeons(14), "b.smt2": CHAIN, "c.smt2": pigeons(14) });
    const { child, ended } = box.start("batch . --out out.jsonl --jobs 1");
    const worker = () => Number(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8"));
    await eventually(() => worker() > 0);
    process.kill(worker(), "SIGKILL");
    await eventually(() => readFileSync(join(box.folder, "out.jsonl"), "utf8").includes("b.smt2"));
    child.kill("SIGINT");
    expect(await ended).toBe(130);
    expect(statuses(box.read("out.jsonl"))).toEqual(["a.smt2 crashed", "b.smt2 done"]);
  },
);

test("a file past the memory limit does not cost the next", () => {
  const wide = `(declare-const p Bool)(assert (and ${"p ".repeat(4_000_000)}))`;
  const box = sandbox({ "a.smt2": wide, "b.smt2": CHAIN });
  expect(box.run("batch . --out out.jsonl --jobs 1 --max-memory 120").status).toBe(3);
  expect(statuses(box.read("out.jsonl"))).toEqual(["a.smt2 limit", "b.smt2 done"]);
});

test.skipIf(!installed("parallel"))("shards under GNU parallel cover each file once", () => {
  const names = [..."abcde"].map((name) => `${name}.smt2`);
  const box = sandbox(Object.fromEntries(names.map((name) => [name, CHAIN])));
  const command = "parallel --will-cite craigcert batch . --jobs 1 --shard {}/2 --out {}.jsonl ::: 1 2";
  expect(box.shell(`HOME="$PWD" TMPDIR=. ${command}`).status).toBe(0);
  expect(statuses(box.read("1.jsonl") + box.read("2.jsonl"))).toEqual(names.map((name) => `${name} done`));
  expect(statuses(box.read("2.jsonl"))).toHaveLength(2);
});

test("a rerun makes the certificates that its folder lacks", () => {
  const box = sandbox({ "p.smt2": CHAIN });
  box.run("batch p.smt2 --out out.jsonl --certificates first");
  expect(box.run("batch p.smt2 --out out.jsonl --certificates second").stderr).not.toContain("earlier");
  expect(box.run(`check p.smt2 ${results(box.read("out.jsonl"))[0].certificate}`).status).toBe(0);
  expect(box.run("batch p.smt2 --out out.jsonl --certificates second").stderr).toContain("1 from an earlier run");
});
