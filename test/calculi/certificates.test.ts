import { describe, expect, test } from "vitest";
import { failure, verdictOf } from "../checker/lfsc/support.js";
import { checkFile, interpolantsOf, problem } from "./problems.js";

const BOOLEANS = "(declare-const p Bool) (declare-const a Bool) (declare-const b Bool) (declare-const unused Bool)";
const contradictory = problem(BOOLEANS, "(and p a)", "(and (not p) b)");
const satisfiable = problem(BOOLEANS, "(and p a)", "(and p b)");

/** Resolves on `pivot`, which `fromA` proves from h at the first node and `fromB` refutes at the second. */
const refutation = (pivot: string, homes: string, fromA = "(and_left _ _ h)", fromB = "(and_left _ _ h)") => `
  (atom ${pivot} ${homes} _ _ (\\ v (\\ e
    (resolve empty _ _
      (by _ _ _ (leaf _ _ _ _ part0 (\\ h (deny (lit positive _ _ _ _ e) _ _ (\\ no (conflict (absurd _ ${fromA} no))))))
      (by _ _ _ (leaf _ _ _ _ part1 (\\ h (deny (lit negative _ _ _ _ e) _ _ (\\ yes (conflict (absurd _ yes ${fromB}))))))
        qed))))))`;
const AT_B = "(only _ _ part1)";
const honest = refutation("u.p", AT_B);
/** A refutation within the first node, given a proof of false from h. */
const within = (proof: string) => `(leaf _ _ _ _ part0 (\\ h (conflict ${proof})))`;

test.each([
  ["in B", AT_B],
  ["in A", "(only _ _ part0)"],
  ["in both", `(also _ _ part0 ${AT_B})`],
])("a pivot %s gives the interpolant", (_, homes) => {
  expect(interpolantsOf(contradictory, refutation("u.p", homes))).toEqual(["p"]);
});

describe("a satisfiable problem has no certificate", () => {
  test.each([
    ["the proof of another problem", honest, "type-mismatch"],
    ["a declaration", "(declare cheat (proved empty (all true)))", "undeclared"],
    ["an assumption", "(% cheat (proved empty (all true)) cheat)", "forbidden"],
    ["a typed lambda", "(@ f (# x formula x) part0)", "forbidden"],
    ["a stated type", within("(: (holds false) h)"), "forbidden"],
    ["a function type", "(@ t (! x formula (holds x)) part0)", "forbidden"],
    ["a function type in sugar", "(@ t (-> (formula) type) part0)", "forbidden"],
    ["a side condition", within("(^ (fail formula) false)"), "forbidden"],
    ["a side condition in sugar", within("(provided (fail formula) false)"), "forbidden"],
    ["a program as a function", within("(negate true)"), "undeclared"],
    ["a term as a function", within("((absurd u.p) h h)"), "forbidden"],
    ["a trust rule", within("(trust false)"), "undeclared"],
    ["a hole for the proof", "_", "syntax"],
    ["a hole for a step", within("_"), "unsolved-hole"],
    ["a hole for a node", "(leaf inside false _ _ _ (\\ h (conflict h)))", "unsolved-hole"],
    ["a hole for a clause", "(resolve empty _ _ (by empty (all true) _ _ qed))", "unsolved-hole"],
    ["a hole in a named term", `(@ x (and_left false true _) ${within("x")})`, "unsolved-hole"],
    ["a rule stopped before its side condition", "(@ f (resolve empty done (all true)) (f qed))", "arity"],
    ["a rule under another name", "(@ f resolve (f empty done (all true) qed))", "side-condition-failed"],
    ["a hypothesis after its binder", within("(have _ _ (not_intro false (\\ x x)) (\\ y x))"), "undeclared"],
    ["a name after its binder", within("(have _ _ (not_intro false (\\ x (@ z x z))) (\\ y z))"), "undeclared"],
    ["a shadowed node", `(@ part0 truth ${within("h")})`, "type-mismatch"],
    ["a node's formula as a fact", within("(and_left _ _ part1)"), "type-mismatch"],
    ["a valid clause as a proof", "(conflict (and_left _ _ background))", "type-mismatch"],
    [
      "a clause that is not empty",
      "(atom u.p (only _ _ part0) _ _ (\\ v (\\ e (leaf _ _ _ _ part0 (\\ h (deny (lit positive _ _ _ _ e) _ _ (\\ no (conflict (absurd _ (and_left _ _ h) no)))))))))",
      "type-mismatch",
    ],
  ])("%s", (_, proof, code) => {
    expect(verdictOf(() => interpolantsOf(satisfiable, proof))).toBe(code);
  });

  test.each([
    "(declare cheat (proved empty (all true)))",
    "(define x truth)",
    "(check truth)",
    "(program f ((x sort)) sort x)",
  ])("the command %s in its file", (command) => {
    const certificate = `(craigcert-certificate 1) ${command} (interpolants cheat)`;
    expect(verdictOf(() => checkFile(satisfiable, certificate))).toBe("syntax");
  });

  test("the hypotheses of an earlier query", () => {
    const script = `(push 1) ${contradictory} (pop 1) ${satisfiable}`;
    const certificate = `(craigcert-certificate 1) (interpolants ${honest}) (interpolants ${honest})`;
    expect(verdictOf(() => checkFile(script, certificate))).toBe("type-mismatch");
  });
});

describe("homes", () => {
  test.each([
    ["sides of no node", "(only across _ part0)", "type-mismatch"],
    ["the sides of the other node", "(only outside _ part0)", "type-mismatch"],
    ["a node without evidence", "(only (split inside outside) true _)", "unsolved-hole"],
    ["a formula as evidence", "(only inside _ truth)", "type-mismatch"],
  ])("%s", (_, homes, code) => {
    expect(verdictOf(() => interpolantsOf(contradictory, refutation("u.p", homes)))).toBe(code);
  });

  test.each([
    ["stated sides", `${AT_B} _ _`, `${AT_B} inside _`, "side-condition-failed"],
    [
      "other homes for one sign",
      "(lit positive _ _ _ _ e)",
      "(lit positive _ _ (only _ _ part0) _ e)",
      "type-mismatch",
    ],
    [
      "a literal without a name",
      "(lit positive _ _ _ _ e)",
      "(lit positive v u.p (only _ _ part0) inside _)",
      "unsolved-hole",
    ],
    ["a stated interpolant", "(resolve empty _ _", "(resolve empty _ (all true)", "side-condition-failed"],
  ])("%s", (_, before, after, code) => {
    expect(verdictOf(() => interpolantsOf(contradictory, honest.replace(before, after)))).toBe(code);
  });

  test("two variables for one formula do not resolve", () => {
    const proof = `(atom u.p (only _ _ part0) _ _ (\\ w (\\ f ${honest.replace("positive _ _ _ _ e", "positive _ _ _ _ f")})))`;
    expect(verdictOf(() => interpolantsOf(contradictory, proof))).toBe("side-condition-failed");
  });
});

describe("symbols", () => {
  test("a symbol of A alone", () => {
    const proof = refutation(
      "(and u.p u.a)",
      AT_B,
      "h",
      "(not_intro _ (\\ x (absurd _ (and_left u.p u.a x) (and_left _ _ h))))",
    );
    expect(failure(() => interpolantsOf(contradictory, proof))).toMatchObject({
      code: "unshared-symbol",
      reason: "the formula for P0 holds a, which is not shared there",
    });
    const shared = problem(BOOLEANS, "(and p a)", "(and (not p) a)");
    expect(interpolantsOf(shared, proof)).toEqual(["(and p a)"]);
  });

  /** The honest proof, with a pivot that also says `term = term`. */
  const mentioning = (term: string) =>
    refutation(
      `(and u.p (= _ ${term} ${term}))`,
      AT_B,
      `(and_intro _ _ (and_left _ _ h) (refl _ ${term}))`,
      "(not_intro _ (\\ x (absurd _ (and_left _ _ (have _ _ x (\\ y y))) (and_left _ _ h))))",
    );
  const functions = problem(
    `${BOOLEANS} (declare-fun f (Bool) Bool) (declare-fun g (Bool) Bool)`,
    "(and p (and (f a) (g a)))",
    "(and (not p) (f b))",
  );

  test.each([
    ["a shared function", "(apply _ _ u.f u.p)", "accepted"],
    ["a symbol of B alone", "u.b", "unshared-symbol"],
    ["a function of A alone", "(apply _ _ u.g u.p)", "unshared-symbol"],
    ["a local argument", "(apply _ _ u.f u.a)", "unshared-symbol"],
    ["a symbol of no partition", "u.unused", "undeclared"],
    ["an equality of functions", "u.f", "not-first-order"],
    ["a chosen function", "(apply _ _ (ite _ u.p u.f u.f) u.p)", "not-first-order"],
    ["a half-applied operator", "(select Int Int)", "not-first-order"],
    ["an array of functions", "(apply _ _ (const Int _) u.f)", "not-first-order"],
    ["a division by zero", "(div (int 1) 0)", "not-first-order"],
    [
      "maxdiff where arrays need not agree",
      "(@ z (apply _ _ (const Int _) (int 0)) (apply _ _ (apply _ _ (maxdiff _) z) z))",
      "unshared-symbol",
    ],
  ])("%s", (_, term, code) => {
    expect(verdictOf(() => interpolantsOf(functions, mentioning(term)))).toBe(code);
  });

  test("a symbol that is shared only at another cut", () => {
    const proof = refutation("u.p", "(only _ _ part2)");
    expect(interpolantsOf(problem(BOOLEANS, "(and p a)", "(and (not p) b)", "p"), proof)).toEqual(["p", "false"]);
    const detour = mentioning("u.b");
    const sequence = problem(BOOLEANS, "(and p a)", "(and (not p) b)", "b");
    expect(verdictOf(() => interpolantsOf(sequence, detour))).toBe("unshared-symbol");
  });
});

describe("theories", () => {
  // From not (x <= 0) and not (1 <= x): round the first to 0 + 1 <= x, and add the second.
  const between = (sort: string) => problem(`(declare-const x ${sort})`, "(and (not (<= x 0)) (not (<= 1 x)))", "true");
  const rounding = within(`
    (@ up (round _ _ (and_left _ _ h))
    (@ x (int_leaf u.x (R here) _)
    (farkas _ _
      (sum_le 1/1 _ _ _ _ _ _ _ up (added _ _ _ _ _ _ (int_constant 0 _) (int_constant 1 _)) x
      (sum_gt 1/1 _ _ _ _ _ _ _ (and_right _ _ h) (int_constant 1 _) x sum_none)))))`);

  test("an integer is rounded, and a real is not", () => {
    expect(interpolantsOf(between("Int"), rounding)).toEqual(["false"]);
    expect(failure(() => interpolantsOf(between("Real"), rounding)).reason).toMatch(/^in round: expected/);
  });

  const ARRAYS = `${BOOLEANS} (declare-const s (Array Int Int))`;
  const constantRead = "(read_const _ _ (int 0) (int 1) reading)";
  const natural = "(maxdiff_natural _ u.s u.s reading)";

  test.each([
    ["(= s s)", constantRead, "accepted"],
    ["(= s s)", natural, "type-mismatch"],
    ["(= (@maxdiff s s) 0)", natural, "accepted"],
    ["(= (@maxdiff s s) 0)", constantRead, "type-mismatch"],
    ["(= (@maxdiff s ((as const (Array Int Int)) 0)) 0)", natural, "unsupported"],
  ])("with %s, the axiom %s is %s", (formula, axiom, code) => {
    const script = problem(ARRAYS, `(and p ${formula})`, "(and (not p) b)");
    expect(verdictOf(() => interpolantsOf(script, `(@ axiom ${axiom} ${honest})`))).toBe(code);
  });
});

test("no proper prefix of a certificate is accepted", () => {
  const certificate = `(craigcert-certificate 1) (interpolants ${honest.replace(/\s+/g, " ")})`;
  expect(checkFile(contradictory, certificate)).toEqual([["p"]]);
  for (let length = 0; length < certificate.length; length += length < certificate.length - 12 ? 7 : 1) {
    expect(failure(() => checkFile(contradictory, certificate.slice(0, length))).kind).toBe("rejected");
  }
});
