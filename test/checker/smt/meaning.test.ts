// The loader rewrites SMT-LIB into the few operators of the calculi. z3 judges whether that keeps the meaning.
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { init } from "z3-solver";
import { load } from "./load.js";

const HEADER = `(declare-sort U 0) (declare-sort Pair 2) (define-sort Table (X) (Array Int X))
(declare-datatypes ((Items 0)) (((nil) (cons (first Int) (rest Items)))))
(declare-const p Bool) (declare-const q Bool) (declare-const r Bool) (declare-const a U) (declare-const b U)
(declare-const i Int) (declare-const j Int) (declare-const x Real) (declare-const y Real) (declare-const l Items)
(declare-const t (Table Int)) (declare-const w (Pair U Int)) (declare-const |?v3| Bool) (declare-const |two words| Int)
(declare-fun f (U Bool) U) (declare-fun g (Real) Real) (declare-fun h ((Pair U Int)) Bool)
(define-fun above ((i Int) (k Int)) Bool (> i (+ k j))) (define-fun twice ((j Int)) Bool (above (* 2 j) i))\n`;

let z3: Awaited<ReturnType<typeof init>>;
let ask: (script: string) => string;
beforeAll(async () => {
  z3 = await init();
  const context = z3.Z3.mk_context(z3.Z3.mk_config());
  // The package's own wrapper reads the script on another thread, from a stack that is by then in other use.
  ask = (script) => z3.em.ccall("Z3_eval_smtlib2_string", "string", ["number", "string"], [context, script]).trim();
  expect(ask(HEADER)).toBe("");
});
afterAll(() => z3.em.PThread.terminateAllThreads());

function expectSameMeaning(formula: string) {
  const { errors, printed } = load(`${HEADER}(assert ${formula})`);
  expect(errors).toEqual([]);
  expect(ask(`(push)(assert (xor ${formula} ${printed[0]}))(check-sat)(pop)`), printed[0]).toBe("unsat");
  // What is printed can be read back, which `--expect` relies on.
  expect(load(`${HEADER}(assert ${printed[0]})`).errors).toEqual([]);
}

test.each([
  "(=> p q r)",
  "(xor p q r)",
  "(= p q r)",
  "(distinct a b (f a p))",
  "(and p)",
  "(or (or p q) (and (and p q) r))",
  "(= (ite p a b) (f b (= a b)))",
  "(< i j 3)",
  "(>= x y 0.25)",
  "(> (- x) (- x y 1) (/ y 3 2))",
  "(= (* 2 i 3) (* (- 1) j) (- 7))",
  "(= (div i (- 3)) (mod j (- 3)))",
  "(= i (+ (div (- 7) 2) (div 7 (- 2)) (* 10 (mod (- 7) (- 2)))))",
  "(= (div i 2 3) (abs j) (abs (- 4)))",
  "(= (g 1) (ite p 1 2) (* (/ 1 3) x))",
  "(< x 123456789012345678901234567890.000000000000000000001)",
  "(= (+ i (- j) (- j i)) (- (+ i j) (+ j 1)))",
  "(= (select (store t i 1) j) (select ((as const (Table Int)) 4) 0))",
  "(and ((_ is cons) l) (= (rest l) (as nil Items)) (= l (cons (first l) nil)))",
  "(let ((p q) (q p)) (and p (not q) (let ((p r)) p) p))",
  "(let ((j 5)) (and (above j i) (twice (+ j i))))",
  "(let ((s (and p |?v3|))) (= (or s q) (or r s) |?v3|))",
  "(and (h w) (= |two words| |i|))",
])("%s keeps its meaning", expectSameMeaning);

test("random terms keep their meaning", () => {
  const call = (operators: string[], operand: fc.Arbitrary<string>, least: number, most = 3) =>
    fc
      .tuple(fc.constantFrom(...operators), fc.array(operand, { minLength: least, maxLength: most }))
      .map(([operator, args]) => `(${operator} ${args.join(" ")})`);
  const shape = (...parts: (string | fc.Arbitrary<string>)[]) =>
    fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(" "));
  const factor = fc.constantFrom("1", "2", "(- 1)", "(- 3)");
  const { bool } = fc.letrec<Record<string, string>>((tie) => {
    const depth = { maxDepth: 4, depthIdentifier: "term", depthSize: "xlarge" } as const;
    const numeric = (sort: string) => [
      call(["+", "-"], tie(sort), 1),
      shape("(*", factor, tie(sort), ")"),
      shape("(ite", tie("bool"), tie(sort), tie(sort), ")"),
    ];
    const relations = ["<", "<=", ">", ">=", "=", "distinct"];
    return {
      bool: fc.oneof(
        depth,
        fc.constantFrom("p", "q", "true", "false"),
        call(["and", "or", "=>", "xor", "=", "distinct"], tie("bool"), 2),
        call(["not"], tie("bool"), 1, 1),
        call(relations, tie("int"), 2),
        call(relations, tie("real"), 2),
        shape("(let ((p", tie("bool"), ") (i", tie("int"), "))", tie("bool"), ")"),
      ),
      int: fc.oneof(
        depth,
        fc.constantFrom("i", "j", "0", "7"),
        ...numeric("int"),
        call(["abs"], tie("int"), 1, 1),
        shape("(", fc.constantFrom("div", "mod"), tie("int"), factor, ")"),
      ),
      real: fc.oneof(
        depth,
        fc.constantFrom("x", "y", "1.5"),
        ...numeric("real"),
        shape("(/", tie("real"), factor, ")"),
      ),
    };
  });
  fc.assert(fc.property(bool, expectSameMeaning), { seed: 1, numRuns: 60 });
});
