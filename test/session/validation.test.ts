import { describe, expect, test } from "vitest";
import { check, interpolate, validate } from "../../index.js";
import { installed, sandbox } from "../cli/sandbox.js";
import { CHAIN } from "../problems.js";

const INTS = "(declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const p Bool)\n";
const named = (parts: Record<string, string>) =>
  Object.entries(parts)
    .map(([name, formula]) => `(assert (! ${formula} :named ${name}))\n`)
    .join("");
const script = (parts: Record<string, string>, query = Object.keys(parts).join(" ")) =>
  `${INTS}${named(parts)}(check-sat)\n(get-interpolants ${query})\n`;
const SEQUENCE = script({ A: "(= x 0)", B: "(= y (+ x 1))", C: "(< y 0)" });
const TREE = script({ L: "(<= 1 x)", M: "(<= 1 y)", R: "(<= (+ x y) 0)" }, "L (M) R");

test.each([
  ["a pair", CHAIN, ["(= c a)"]],
  ["a sequence", SEQUENCE, ["(<= 0 x)", "(<= 1 y)"]],
  ["a tree", TREE, ["(<= 1 x)", "(<= 0 y)"]],
  ["false", script({ A: "(< x x)", B: "p" }), ["false"]],
  ["true", script({ A: "p", B: "(< x x)" }), ["true"]],
  ["true and then false", script({ A: "p", B: "(< x x)", C: "p" }), ["true", "false"]],
  ["formulas that no node needs", script({ A: "(and p (not p))", B: "(and p (< x x))" }), ["(not (not p))"]],
  ["a formula that passes through a node", script({ A: "p", B: "true", C: "(not p)" }), ["p", "p"]],
  ["siblings that agree", script({ L: "p", M: "p", R: "(not p)" }, "L (M) R"), ["p", "p"]],
  [
    "siblings that clash",
    script({ L: "p", M: "(not p)", R: "true", S: "(not p)" }, "L (M) R S"),
    ["p", "(not p)", "p"],
  ],
  ["the background", `${script({ A: "(<= x y)", Z: "(<= y z)", B: "(< z x)" }, "A B")}`, ["(<= x z)"]],
  ["one partition", script({ A: "(< x x)" }), []],
])("the checker computes just the stated formulas: %s", (_, problem, formulas) => {
  const { answers, certificate } = validate(problem, `unsat\n(${formulas.join("\n")})\n`);
  expect(answers.map(({ interpolants }) => interpolants)).toEqual([formulas]);
  expect(check(problem, certificate)[0].interpolants).toEqual(formulas);
});

test.each([
  [
    "((<= 1 x) (<= 1 y))",
    "not-implied",
    /1:2: .* A does not imply the interpolant for A.*\n {2}\(define-fun x \(\) Int 0\)$/,
  ],
  ["((<= 0 x) (<= 2 y))", "not-implied", /1:11: .* B, with the interpolant for A, does not imply/],
  ["((<= 0 x) true)", "not-implied", /C, with the interpolant for B, is satisfiable/],
  ["((<= 0 x) (<= x y))", "unshared-symbol", /1:11: .* for B holds x, which is not shared/],
  ["((<= 0 (+ x (* 0 z))) (<= 1 y))", "unshared-symbol", /for A holds z/],
  ["((<= 0 x) (<= 1 w))", "unshared-symbol", /w is not declared/],
  ["((<= 0 x))", "answer-length", /expected 2 interpolants, found 1/],
  ["unsat", "missing-answer", /holds no answer/],
  ["((<= 0 x) (<= 1 y)) (true true)", "surplus-answer", /answers no query/],
])("%s is rejected", (answer, code, message) => {
  const expected = { kind: "rejected", code, message: expect.stringMatching(message) };
  expect(() => validate(SEQUENCE, answer)).toThrow(expect.objectContaining(expected));
});

test("negative numbers and reserved words are read as solvers print them", () => {
  const problem = `(declare-const |let| Real) ${script({ A: "(< |let| (- 2))", B: "(< 0 |let|)" })}`;
  expect(validate(problem, "((let ((.c (* -1 let))) (<= 1.5 .c)))").answers[0].interpolants).toEqual([
    "(<= (/ 3.0 2.0) (- |let|))",
  ]);
  expect(() => validate(problem, "((<= let -2.5))")).toThrow(/A does not imply/);
});

test("arrays with @diff, and our own answers, are accepted", () => {
  const arrays = `(declare-const a (Array Int Int)) (declare-const b (Array Int Int)) ${script({
    A: "(= a (store b x 1))",
    B: "(and (distinct y z) (distinct (select a y) (select b y)) (distinct (select a z) (select b z)))",
  })}`;
  expect(validate(arrays, "((= a (store b (@diff a b) (select a (@diff a b)))))").answers).toHaveLength(1);
  expect(() => validate(arrays, "((= a b))")).toThrow(/A does not imply/);
  for (const problem of [CHAIN, SEQUENCE, TREE, arrays])
    expect(validate(problem, `(${interpolate(problem).answers[0].interpolants.join(" ")})`).answers).toHaveLength(1);
});

describe("the command", () => {
  test("saves evidence that check --expect accepts, however the answer groups its formulas", () => {
    const answer = "success\nunsat\n((and (<= x 0) (and true (<= 0 x))) (let ((.c (+ y (+ y y)))) (>= .c 1)))\n";
    const box = sandbox({ "p.smt2": SEQUENCE, answer, other: "((= x 0) (= y 1))" });
    const result = box.run("validate p.smt2 answer --certificate p.cert");
    expect(result).toEqual({ status: 0, stdout: "((and (<= x 0) true (<= 0 x)) (<= 1 (+ y y y)))\n", stderr: "" });
    expect(box.run("check p.smt2 p.cert --expect answer")).toEqual(result);
    expect(box.run("check p.smt2 p.cert --expect other").status).toBe(1);
  });

  test("prints and keeps nothing for a false answer", () => {
    const box = sandbox({ "p.smt2": SEQUENCE });
    const result = box.run("validate p.smt2 - --certificate p.cert", "((<= 0 x) true)");
    expect([result.status, result.stdout, box.list()]).toEqual([1, "", ["p.smt2"]]);
  });

  test.skipIf(!installed("cvc5"))("reads cvc5's output", () => {
    const problem = `(set-logic LIA) ${INTS} (assert (and (<= x y) (<= y z))) (get-interpolant I (<= x z))`;
    const result = sandbox({ "p.smt2": problem }).shell(
      "cvc5 --produce-interpolants p.smt2 | craigcert validate p.smt2 -",
    );
    expect(result).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\(define-fun I /) });
  });
});

test.each(["((x Int)) Bool", "() Int"])("a definition with the signature %s is no answer", (signature) => {
  const problem = `${INTS}(assert (< x 0)) (get-interpolant I (< x 1))`;
  expect(() => validate(problem, `(define-fun I ${signature} (< x 0))`)).toThrow(
    /expected \(define-fun name \(\) Bool/,
  );
});
