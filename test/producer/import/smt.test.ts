import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { installed } from "../../cli/sandbox.js";
import { failure, fromSmt, pair } from "./support.js";

const EUF =
  "(declare-sort U 0) (declare-fun f (U) U) (declare-const a U) (declare-const b U) (declare-const s U) (declare-const t U)";
const INTS =
  "(declare-const a Int) (declare-const b Int) (declare-const x Int) (declare-const y Int) (declare-const p Bool)";
/** Every proof below goes through the mixed equation between a and b. */
const MIXED = pair(EUF, "(and (= a s) (= (f a) t))", "(and (= s b) (not (= (f b) t)))");

const PROOFS = {
  alethe: `unsat
(assume h1 (and (= a s) (= (! (f a) :named @fa) t)))
(assume h2 (and (= s b) (not (= (f b) t))))
(step unused (cl (= a t)) :rule hole)
(step t1 (cl (= a s)) :rule and :premises (h1))
(step t2 (cl (= s b)) :rule and :premises (h2))
(step t3 (cl (= a b)) :rule trans :premises (t1 t2))
(anchor :step t4)
(assume t4.h (= a b))
(step t4.t1 (cl (= @fa (f b))) :rule cong :premises (t4.h))
(step t4 (cl (not (= a b)) (= @fa (f b))) :rule subproof :discharge (t4.h))
(step t5 (cl (= t (f b))) :rule hole :premises (t4 t3 h1))
(step t6 (cl (not (= (f b) t))) :rule and :premises (h2))
(step t7 (cl) :rule resolution :premises (t5 t6))
`,
  z3: `unsat
((set-logic QF_UF) (proof
(let ((@x1 (asserted (and (= a s) (= (f a) t)))) (@x2 (asserted (and (= s b) (not (= (f b) t))))))
(let ((@x3 (trans (and-elim @x1 (= a s)) (and-elim @x2 (= s b)) (= a b))))
(let ((@x4 (monotonicity (hypothesis (= a b)) (= (f a) (f b)))))
(let ((@x5 (trans* @x4 (and-elim @x1 (= (f a) t)) (= (f b) t))))
(let ((@x6 (lemma (unit-resolution @x5 (and-elim @x2 (not (= (f b) t))) false) (not (= a b)))))
(unit-resolution @x6 @x3 false))))))))
`,
  lfsc: `unsat
(declare cvc.U sort)
${["f (arrow cvc.U cvc.U)", ..."abst"].map((x, i) => `(define cvc.${x[0]} (var ${i}${x.slice(1) || " cvc.U"}))`).join("")}
(check (@ t1 (= (apply cvc.f cvc.a) cvc.t)
(# a0 (holds (and (= cvc.a cvc.s) (and t1 true)))
(# a1 (holds (and (= cvc.s cvc.b) (and (not (= (apply cvc.f cvc.b) cvc.t)) true))) (: (holds false)
(plet _ _ (trans _ _ _ (and_elim _ _ 0 a0) (and_elim _ _ 0 a1)) (\\ p1
(plet _ _ (process_scope _ _ (= (apply cvc.f cvc.a) (apply cvc.f cvc.b))
  (scope _ (= cvc.a cvc.b) (\\ a2 (cong _ _ _ _ (refl cvc.f) a2)))) (\\ p2
(plet _ _ (trans _ _ _ (symm _ _ (modus_ponens _ _ p1 p2)) (and_elim _ _ 1 a0)) (\\ p3
(contra _ p3 (and_elim _ _ 1 a1)))))))))))))
`,
} as const;

describe.each([
  ["alethe", "(cl (= a b)) :rule trans", "(cl (= a t)) :rule trans", "proof:7:1: step t3 (trans)", "h2"],
  ["z3", "(= (f a) (f b))", "(= (f a) (f t))", "proof:5:12: step @x4 (monotonicity)", "@x2 (asserted)"],
  ["lfsc", "(and_elim _ _ 0 a1)", "(and_elim _ _ 1 a0)", "proof:7:11: step p1 (trans)", "a1"],
] as const)("%s", (format, right, wrong, step, assumption) => {
  const proof = PROOFS[format];

  test("mixed steps are bypassed, and the interpolant has only shared symbols", () => {
    const result = fromSmt(format, MIXED, proof, true);
    expect(result.interpolants[0]).toMatch(/^\(= (t \(f s\)|\(f s\) t)\)$/);
    expect(Math.min(result.translated, result.reproved, result.bypassed)).toBeGreaterThan(0);
  });

  test("a false step is named", () => {
    expect(failure(() => fromSmt(format, MIXED, proof.replace(right, wrong)))).toBe(
      `rejected false-step: ${step} does not follow from its premises`,
    );
  });

  test("a proof for another problem is refused, even if that is unsatisfiable too", () => {
    for (const b of ["(and (= s b) (= s t) (not (= (f t) t)))", "(and (= s b) (= t b) (not (= (f b) t)))"]) {
      const other = pair(EUF, "(and (= a s) (= (f a) t))", b);
      const message = failure(() => fromSmt(format, other, proof));
      expect(message).toMatch(/^rejected foreign-assumption/);
      expect(message).toContain(`the assumption ${assumption} is no assertion`);
    }
    expect(failure(() => fromSmt(format, pair(INTS, "p", "(not p)"), proof))).toMatch(/^rejected .*: proof:\d+:\d+/);
  });

  test("an assumption may be the assertion rewritten", () => {
    const turned = pair(EUF, "(and (= t (f a)) (= s a) true)", "(not (=> (= s b) (= (f b) t)))");
    expect(fromSmt(format, turned, proof).interpolants).toHaveLength(1);
  });

  test("no part of the proof is a proof", () => {
    for (let length = 0; length < proof.trimEnd().length; length += 37)
      expect(failure(() => fromSmt(format, MIXED, proof.slice(0, length)))).toMatch(/^rejected (syntax|no-refutation)/);
  });
});

describe("the problem is not solved afresh", () => {
  const problem = pair(INTS, "(<= x 0)", "(< 0 x)");
  const variables = "(define cvc.x (var 0 Int))";
  const lfsc = (body: string) =>
    `${variables} (check (# a0 (holds (a.<= cvc.x (int 0))) (# a1 (holds (a.< (int 0) cvc.x)) ${body}\n)))`;

  test.each([
    ["alethe", "(assume a (<= x 0)) (assume b (< 0 x)) (step t (cl) :rule hole)", "false-step"],
    ["alethe", "(assume a (<= x 0)) (assume b (< 0 x)) (step t (cl) :rule hole :premises (a))", "false-step"],
    ["alethe", "(assume a false)", "foreign-assumption"],
    ["alethe", "(step t (cl) :rule hole :premises (t))", "unknown-premise"],
    ["alethe", "(anchor :step s) (assume h false) (step s (cl) :rule subproof)", "false-step"],
    [
      "alethe",
      "(anchor :step s) (assume h false) (step s (cl (not false)) :rule subproof) (step t (cl) :rule r :premises (h))",
      "open-hypothesis",
    ],
    ["z3", "(proof (rewrite false))", "false-step"],
    ["z3", "(proof (mp true-axiom (rewrite (= true false)) false))", "false-step"],
    ["z3", "(proof (hypothesis false))", "open-hypothesis"],
    ["z3", "(proof (asserted (<= x 0)))", "no-refutation"],
    ["lfsc", lfsc("(trust false)"), "false-step"],
    ["lfsc", lfsc("(trust false) ; from THEORY_REWRITE"), "false-step"],
    ["lfsc", lfsc("(and_elim _ _ 3 a0)"), "false-step"],
  ] as const)("%s: %s", (format, proof, code) => {
    expect(failure(() => fromSmt(format, problem, proof))).toMatch(new RegExp(`^rejected ${code}: proof:`));
  });

  test.each([
    ["lfsc", problem, lfsc("(trust false) ; from MACRO_RESOLUTION_TRUST"), "step (trust)"],
    [
      "z3",
      pair(INTS, "(= x 1)", "(< x 0)"),
      "(proof (mp (asserted (< x 0)) (rewrite (= (< x 0) false)) false))",
      "step (rewrite)",
    ],
    [
      "alethe",
      problem,
      `(assume a (<= x 0)) (assume b (< 0 x)) (anchor :step s) (assume s.a p) (assume s.b (<= x 0))
       (step s.t (cl (< x 2)) :rule resolution :premises (s.a)) (step s (cl (not p) (not (<= x 0)) (< x 2)) :rule subproof)
       (step t (cl) :rule resolution :premises (s a b))`,
      "step s.t (resolution)",
    ],
  ] as const)(
    "%s: premises that were left out are found and told of, unless that is forbidden",
    (format, script, proof, name) => {
      expect(fromSmt(format, script, proof).guessed).toEqual([name]);
      expect(failure(() => fromSmt(format, script, proof, true))).toContain(name);
    },
  );
});

test("a rewrite of z3's may use an equation that follows by propagation, but not one that needs a search", () => {
  const hard = "(or (and (< y x) (< 1 y)) (and (< a x) (< 1 a)))";
  const proof = `(proof (mp (asserted ${hard}) (rewrite (= ${hard} false)) false))`;
  expect(fromSmt("z3", pair(INTS, "(and p (=> p (= x 1)))", hard), proof).guessed).toEqual(["step (rewrite)"]);
  expect(failure(() => fromSmt("z3", pair(INTS, "(or (= x 1) (= x 0))", hard), proof))).toContain(
    "step (rewrite) is not",
  );
});

test("integer inequalities may be scaled by fractions", () => {
  const proof = `((assume a (<= (* 2 x) 1)) (assume b (>= x 1))
    (step t1 (cl (<= (* 1/2 (to_real (* 2 x))) 0.5)) :rule la_mult_pos :premises (a))
    (step t2 (cl (<= (/ x -3) (/ (- 1) 3))) :rule la_mult_neg :premises (b))
    (step t3 (cl) :rule la_generic :premises (t1 t2)))`;
  const problem = pair(INTS, "(<= (* 2 x) 1)", "(>= x 1)");
  expect(fromSmt("alethe", problem, proof).interpolants).toEqual(["(<= x 0)"]);
  expect(failure(() => fromSmt("alethe", problem, proof.replace("(- 1) 3", "(- 4) 3")))).toContain("step t2");
});

test("a name that a solver makes up is replaced by its term", () => {
  const problem = pair(INTS, "(= x (ite p 1 2))", "(< x 0)");
  const z3 = `((declare-fun n!0 () Int) (proof (let ((@d (intro-def (and (or (not p) (= n!0 1)) (or p (= n!0 2))))))
    ((_ th-lemma arith) @d (trans (asserted (= x (ite p 1 2))) (apply-def @d (~ (ite p 1 2) n!0)) (= x n!0)) (asserted (< x 0)) false))))`;
  const alethe = `(assume a (= x (ite p 1 2))) (assume b (< x 0))
    (step t (cl (= x (choice ((v Int)) (ite p (= v 1) (= v 2))))) :rule hole :premises (a)) (step u (cl) :rule hole :premises (t b))`;
  const undeclared = `(assume a (= x (ite p 1 2))) (assume b (< x 0)) (step t (cl (= x k)) :rule hole :premises (a))
    (step d (cl (= k (ite p 1 2))) :rule hole) (step u (cl) :rule hole :premises (d t b))`;
  expect(fromSmt("alethe", problem, undeclared, true).interpolants).toHaveLength(1);
  expect(fromSmt("z3", problem, z3, true).interpolants).toHaveLength(1);
  expect(fromSmt("alethe", problem, alethe, true).interpolants).toHaveLength(1);
});

test("a symbol that is in no assertion stays out of the certificate", () => {
  const proof = `(assume a (<= x 0)) (assume b (< 0 x)) (step t1 (cl (<= x y) (< y 0)) :rule hole :premises (a))
    (step t2 (cl (< y x) (< 0 y)) :rule hole :premises (b)) (step t3 (cl (<= x y) (< y x)) :rule hole)
    (step t4 (cl p) :rule hole :premises (t1 t2 t3 a b)) (step t5 (cl (not p)) :rule hole :premises (a b))
    (step t6 (cl) :rule resolution :premises (t4 t5))`;
  expect(fromSmt("alethe", pair(INTS, "(<= x 0)", "(< 0 x)"), proof)).toMatchObject({
    interpolants: ["(<= x 0)"],
    bypassed: 4,
  });
});

test("a long proof needs no deep stack", () => {
  const steps = Array.from({ length: 20_000 }, (_, i) => `(step t${i + 1} (cl p) :rule reordering :premises (t${i}))`);
  const proof = `(assume t0 p) (assume b (not p)) ${steps.join("\n")} (step end (cl) :rule resolution :premises (t20000 b))`;
  expect(fromSmt("alethe", pair(INTS, "p", "(not p)"), proof)).toMatchObject({ interpolants: ["p"], reproved: 0 });
});

const CVC5 = "cvc5 --lang smt2 --dump-proofs --proof-format-mode=";
const FINE = "--proof-granularity=theory-rewrite";
describe.each([
  ["z3", "z3 -in"],
  ["alethe", `${CVC5}alethe ${FINE} --simplification=none --dag-thresh=0`],
  ["lfsc", `${CVC5}lfsc`],
  ["lfsc", `${CVC5}lfsc ${FINE} --simplification=none`],
] as const)("%s from %s", (format, line) => {
  const [program, ...args] = line.split(" ");
  const arrays = `${INTS} (declare-const m (Array Int Int)) (declare-const n (Array Int Int))`;
  test.skipIf(!installed(program)).each([
    ["QF_UF", MIXED],
    [
      "QF_LIA",
      pair(
        `${INTS} (define-fun above ((u Int) (v Int)) Bool (> u (+ v 1)))`,
        "(and (above x a) (above a y))",
        "(above y x)",
      ),
    ],
    [
      "QF_UF",
      pair(
        `${EUF} (declare-const p Bool) (declare-const q Bool)`,
        "(and (xor p q) (=> p (= s t)) (or (not q) (= t s)))",
        "(distinct (f s) (f t))",
      ),
    ],
    ["QF_LIA", pair(INTS, "(and (<= x a) (< (* 2 a) (+ y y 1)))", "(and (<= y b) (or (< b x) (< (+ b 3) x)))")],
    [
      "QF_UFLIA",
      pair(`${INTS} (declare-fun g (Int) Int)`, "(and (<= x a y) (< 0 (g a)))", "(and (<= y b x) (< (g b) 0))"),
    ],
    ["QF_LRA", pair(INTS.replaceAll("Int", "Real"), "(and (< x (/ a 3)) (<= a y))", "(< y (* 3 x))")],
    ["QF_ALIA", pair(arrays, "(and (= m (store n x a)) (< x y))", "(distinct (select m y) (select n y))")],
  ])("%s %#", (logic, problem) => {
    const body = problem.replace(/\(get-interpolants.*/, program === "z3" ? "(get-proof)" : "");
    const input = `(set-option :produce-proofs true) (set-logic ${logic}) ${body}`;
    const proof = spawnSync(program, args, { input, encoding: "utf8" }).stdout;
    expect(fromSmt(format, problem, proof).interpolants).toHaveLength(1);
  });
});

test("an Alethe clause may stand inside lets, whose names end with it", () => {
  const proof = PROOFS.alethe.replace("(cl (= a s))", "(let ((t a) (u s)) (let ((e (= t u))) (cl e)))");
  expect(fromSmt("alethe", MIXED, proof)).toEqual(fromSmt("alethe", MIXED, PROOFS.alethe));
  expect(failure(() => fromSmt("alethe", MIXED, proof.replace("(u s)", "(u b)")))).toContain("step t1 (and)");
});

test.each([
  ["z3", PROOFS.alethe, "z3's (proof ...)"],
  ["lfsc", PROOFS.z3, "LFSC's (check ...)"],
  ["alethe", "sat", "Alethe's assume and step"],
] as const)("a text with no %s proof is told from an unfinished proof", (format, text, expected) => {
  expect(failure(() => fromSmt(format, MIXED, text))).toContain(`there is no proof here: expected ${expected}`);
});
