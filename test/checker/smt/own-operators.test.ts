import { expect, test } from "vitest";
import { check, interpolate, validate } from "../../../index.js";
import { load } from "./load.js";

const pair = (declarations: string, a: string, b: string) =>
  `${declarations} (assert (! ${a} :named A)) (assert (! ${b} :named B)) (get-interpolants A B)`;
const failure = (code: string) => expect.objectContaining({ code });

// A logic without a theory leaves the names of its operators to the script.
const NAMES = "+ - * / <= < > >= div mod abs select store const @diff".split(" ");

test.each(NAMES)("a script's own %s keeps its brackets in an interpolant", (name) => {
  for (const [domains, term] of [
    ["U", `(${name} (${name} a))`],
    ["U U", `(${name} (${name} a b) (${name} b a))`],
  ]) {
    const symbols = `(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-fun P (U) Bool)`;
    const problem = pair(`${symbols} (declare-fun ${name} (${domains}) U)`, `(P ${term})`, `(not (P ${term}))`);
    expect(check(problem, interpolate(problem).certificate)[0].interpolants).toEqual([`(P ${term})`]);
  }
});

const ZEROS = "((as const (Array Int Int)) 0)";
const OWN_CONST = "(declare-fun const (Int) (Array Int Int))";

test("a script's own const makes no constant array", () => {
  const problem = pair("(declare-const x Int)", `(= x (select ${ZEROS} 5))`, "(= x 2)");
  const { certificate } = interpolate(problem);
  expect(() => interpolate(OWN_CONST + problem)).toThrow(failure("satisfiable"));
  expect(() => check(OWN_CONST + problem, certificate)).toThrow(failure("type-mismatch"));
});

test("a constant array is not printed where const is the script's own", () => {
  const problem = (later: string) =>
    pair(`(declare-const s (Array Int Int)) (define-const z Bool (= s ${ZEROS})) ${later}`, "z", "(not z)");
  expect(validate(problem(""), "(z)").answers[0].interpolants).toEqual([`(= s ${ZEROS})`]);
  expect(() => validate(problem(OWN_CONST), "(z)")).toThrow(failure("redeclared"));
});

test("a symbol whose closing bar could be read as escaped is refused", () => {
  expect(load("(declare-const |a\\| Bool)").errors).toEqual(["1:16 syntax: a quoted symbol cannot end in a backslash"]);
  expect(load("(declare-const |\\a| Bool) (assert |\\a|)").printed).toEqual(["|\\a|"]);
});
