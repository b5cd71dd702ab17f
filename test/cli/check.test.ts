import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CHAIN, CHAIN_CERTIFICATE, CHAIN_INTERPOLANT, HEADER } from "../problems.js";
import { MAIN, installed, sandbox } from "./sandbox.js";

const FILES = { "p.smt2": CHAIN, "p.cert": CHAIN_CERTIFICATE };
const ANSWER = `(${CHAIN_INTERPOLANT})\n`;

test("files are read as Windows and old Macs save them, from a pipe too", () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const latin1 = (text: string) => Buffer.from(`; café\n${text.trim()}`.replaceAll("\n", "\r"), "latin1");
  for (const saved of [utf16, latin1]) {
    const box = sandbox({ "p.smt2": saved(CHAIN), answer: saved(`unsat\n${ANSWER}`) });
    const result = box.run("check p.smt2 - --expect answer --export p.plf", saved(CHAIN_CERTIFICATE));
    expect(result).toEqual({ status: 0, stdout: ANSWER, stderr: "" });
    if (installed("lfscc")) expect(box.shell("lfscc p.plf").stdout).toBe("success\n");
  }
});

test("a rejection names the step, and nothing is printed or exported", () => {
  const bad = CHAIN_CERTIFICATE.replace(HEADER, "").replace("and_left", "and_right");
  const box = sandbox({ "p.smt2": `${CHAIN}(get-interpolants A B)`, "p.cert": CHAIN_CERTIFICATE + bad });
  const { status, stdout, stderr } = box.run("check p.smt2 p.cert --export p.plf");
  expect([status, stdout, box.list()]).toEqual([1, "", ["p.cert", "p.smt2"]]);
  expect(stderr).toMatch(/^p\.cert:7:\d+: in \w+: expected .*, found .*\n$/);
});

test("another answer than the expected one is a rejection", () => {
  const result = sandbox({ ...FILES, answer: "((= a c))" }).run("check p.smt2 p.cert --expect answer");
  expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("answer:1:1: the interp") });
});

test("an unanswered query never exits 0", () => {
  const result = sandbox({ ...FILES, "p.cert": `${HEADER}(unanswered)` }).run("check p.smt2 p.cert");
  expect(result).toMatchObject({ status: 3, stdout: expect.stringMatching(/^\(error ".*no proof/) });
});

test("check loads no producer code and no package", () => {
  const code = (file: string) => readFileSync(file, "utf8");
  const lazy = /import\("(.*\/check-\w+\.js)"\)/.exec(code(MAIN) + staticImports(MAIN).map(code).join(""))?.[1];
  const loaded = new Set([MAIN, join(dirname(MAIN), "../chunks", lazy!.split("/").at(-1)!)]);
  for (const file of loaded) for (const next of staticImports(file)) loaded.add(next);
  const text = [...loaded].map(code).join("");
  expect(text).toContain("// checker/certify.ts");
  expect(text).not.toContain("// producer/");
  expect(text).not.toMatch(/^import .*"(?!\.|node:)[\w@][^"]*";$/m);
});

function staticImports(file: string): string[] {
  const paths = readFileSync(file, "utf8").matchAll(/^(?:import|\} from|import .* from) "(\.[^"]*)";$/gm);
  return [...paths].map(([, path]) => join(dirname(file), path));
}
