import { describe, expect, test } from "vitest";
import { Solver, check, interpolate, validate } from "../../../index.js";
import { installed, sandbox } from "../../cli/sandbox.js";
import { DECLARATIONS, Dice, oracle, problem } from "./support.js";

const satisfiable = oracle();
const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const answer = (text: string, options = {}) => interpolate(text, options).answers[0].interpolants[0];
const failure = (kind: string, code: string, rest = {}) => expect.objectContaining({ kind, code, ...rest });

describe.each(["conditional", "tableau"] as const)("the %s algorithm", (uniformAlgorithm) => {
  test.each([
    ["(= (g e) a)", "e", "true"],
    ["(and (= a b) p)", "e r", "(and (= a b) p)"],
    ["(and (distinct e a) (= e a))", "e", "false"],
    ["(distinct (h a) (h b))", "h", "(distinct a b)"],
    ["(and (P (f e a)) (not (P (f e b))))", "e", "(distinct a b)"],
    ["(and (= (f e a) b) (= (g (f e c)) c))", "e", "(=> (= a c) (= (g b) c))"],
    ["(and (= (f e a) e) (= (f e b) c) (P e))", "e", "(=> (= a b) (and (P c) (= (f c a) c)))"],
    ["(and (= (f a b) (g c)) (= (f a d) e) (distinct e (f e c)) (= (f e a) (g (f c e))))", "e d", "(= (f a b) (g c))"],
    ["(distinct r p q)", "r", "false"],
    ["(= (k r) a)", "r", "(or (= (k true) a) (= (k false) a))"],
    ["(and (or r p) (or (not r) q) (not q))", "r", "(and p (not q))"],
    ["(and (<= (+ x m) (- 1)) (<= (- x m) (- 2)))", "m", "(<= x (- 2))"],
    ["(and (<= x m y) (distinct m 0))", "m", "(and (<= x y) (not (= x y 0)))"],
    ["(= x (* 2 m))", "m", "(= (mod x 2) 0)"],
    ["(and (< u t) (< (* 3 t) w) (<= w v))", "t w", "(< (* 3 u) v)"],
    ["(and (<= u t v) (<= v u) (= (R t) 0))", "t", "(and (= u v) (= (R u) 0))"],
    ["(and (< 0 m x) (<= x 3) (= (F m) 0))", "m", "(or (and (< 1 x 4) (= (F 1) 0)) (and (= x 3) (= (F 2) 0)))"],
    ["(and (<= x m (+ x 1)) (P (item m)))", "m", "(or (P (item x)) (P (item (+ x 1))))"],
    ["(and (< x m) (= (F m) y) (= (F (+ m x)) 0))", "m", "(=> (= x 0) (= y 0))"],
    ["(and (< x (size e) y) (distinct e a))", "e", "(< (+ x 1) y)"],
    ["(and (<= (H x) 0) (< 0 (H y)))", "H", "(distinct x y)"],
  ])("takes from %s the symbols %s", (formula, symbols, expected) => {
    const text = problem(formula, symbols);
    const { answers, certificate } = interpolate(text, { uniformAlgorithm });
    expect(satisfiable(`(xor ${answers[0].interpolants[0]} ${expected})`)).toBe(false);
    expect(check(text, certificate)[0].interpolants).toEqual(answers[0].interpolants);
  });

  test("keeps a conditional definition of depth 40 as a DAG", () => {
    const chain = range(40).reduce((body) => `(let ((e (f e e))) ${body})`, "(P e)");
    const formula = `(and (= (f d a) c) (= (f d b) (h d)) (let ((e (h d))) ${chain}))`;
    const result = answer(problem(formula, "d h"), { uniformAlgorithm });
    expect(result.length).toBeLessThan(2000);
    expect(result.match(/\(f /g)).toHaveLength(40);
  });
});

test("the two algorithms give Horn clauses and cases", () => {
  const text = problem("(and (= (f e a) b) (= (f e b) c) (= (g (f e c)) a))", "e");
  expect(answer(text, { uniformAlgorithm: "conditional" })).not.toMatch(/\(or \(and/);
  expect(answer(text, { uniformAlgorithm: "tableau" })).toMatch(/\(or \(and/);
});

test.each(["Int", "Real"])("an octagon over %s has both halves of each step proved by paths", (sort) => {
  const dice = new Dice(5);
  const signed = (i: number) => dice.pick([`z${i}`, `(- z${i})`]);
  const constraints = range(60).map(
    () => `(<= (+ ${signed(dice.below(10))} ${signed(dice.below(10))}) ${dice.below(9)})`,
  );
  const solver = new Solver();
  solver.run(
    range(10)
      .map((i) => `(declare-const z${i} ${sort})`)
      .join(""),
  );
  solver.assert(`(and ${constraints.filter((text) => !/(z\d).*\1/.test(text)).join(" ")})`, "A");
  expect(solver.uniformInterpolant("A", ["z0", "z1", "z2", "z3"]).interpolants[0]).toMatch(/z9/);
  expect(solver.run("(get-info :all-statistics)")[0]).toMatch(/:direct-proofs (8|9|10)\b/);
});

test("only the named assertions count", () => {
  const solver = new Solver();
  solver.run(`${DECLARATIONS}(assert (! (< x m) :named A)) (assert (! (< m y) :named B)) (assert (< m 0))`);
  expect(solver.uniformInterpolant("A", ["m"]).interpolants).toEqual(["true"]);
  expect(solver.uniformInterpolant(["A", "B"], ["m"]).interpolants).toEqual(["(<= (+ x 2) y)"]);
});

test.each([
  ["(get-uniform-interpolant Z (e))", "unknown-partition", 26],
  ["(get-uniform-interpolant A (e nobody))", "not-eliminable", 31],
  ["(get-uniform-interpolant A (+))", "not-eliminable", 29],
  ["(get-uniform-interpolant A (nil))", "not-eliminable", 29],
  ["(get-uniform-interpolant A (alias))", "not-eliminable", 29],
  ["(get-uniform-interpolant A (A))", "not-eliminable", 29],
  ["(get-uniform-interpolant A e)", "syntax", 28],
  ["(get-uniform-interpolant Arrays (e))", "unsupported", 26],
  ["(get-uniform-interpolant Lists (e))", "unsupported", 26],
])("%s is a located error", (command, code, column) => {
  const script = `(declare-const e Bool) (define-const alias Bool e) (declare-datatype L ((nil)))
(declare-const l L) (declare-const z (Array Int Bool))
(assert (! e :named A)) (assert (! (select z 0) :named Arrays)) (assert (! (= l nil) :named Lists))\n${command}`;
  expect(() => interpolate(script)).toThrow(failure("input", code, { place: { file: "<problem>", line: 4, column } }));
});

test("an integer that no finite formula can replace is refused by name", () => {
  expect(() => interpolate(problem("(and (< 0 m x) (= (F m) 0))", "m"))).toThrow(
    failure("limit", "no-uniform-interpolant", { reason: expect.stringMatching(/^m is an argument/) }),
  );
});

test("validate accepts an equivalent formula, and neither a weaker nor a stronger one", () => {
  const text = problem("(< x m y)", "m");
  const { answers, certificate } = validate(text, "success (< (+ 1 x) y)");
  expect(check(text, certificate)[0].interpolants).toEqual(answers[0].interpolants);
  expect(() => validate(text, "(< x y)")).toThrow(failure("rejected", "not-strongest"));
  expect(() => validate(text, "false")).toThrow(failure("rejected", "not-implied"));
  expect(() => validate(text, "(< x m y)")).toThrow(failure("rejected", "unshared-symbol"));
});

describe("the command", () => {
  const script = `${problem("(and (= (f e a) b) (= (f e c) a) r)", "e r")}(get-uniform-interpolant A (e f r))
(assert (! (or r p) :named B)) (get-uniform-interpolant B (r))`;

  test("answers, checks, compares and skips the checker", () => {
    const box = sandbox({ script });
    const { status, stdout } = box.run("script --certificate certificate");
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^\(or .*\n\(or .*\ntrue\n$/)]);
    box.write("answer", stdout);
    expect(box.run("check script certificate --expect answer")).toMatchObject({ status: 0, stdout });
    box.write("answer", stdout.replace("true", "p"));
    expect(box.run("check script certificate --expect answer").status).toBe(1);
    expect(box.run("script --fast")).toMatchObject({ status: 0, stdout, stderr: expect.stringMatching(/unchecked/) });
  });

  test.skipIf(!installed("lfscc"))("exports refutations that lfscc accepts", () => {
    const box = sandbox({ script, certificate: interpolate(script).certificate });
    const { stdout } = box.shell("craigcert check script certificate --export out.plf >/dev/null && lfscc out.plf");
    expect(stdout).toMatch(/^(success\n){6,}$/);
  });

  test("refuses a result past the size limit, and leaves the query unanswered", () => {
    const box = sandbox({ script: problem("(and (<= 0 m 1000000) (= (F m) 0))", "m") });
    expect(box.run("script --max-uniform-size 100 --certificate certificate")).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/^script:10:1: past the limit .*\(100\); --max-uniform-size/),
    });
    expect(box.run("check script certificate").status).toBe(3);
  });
});
