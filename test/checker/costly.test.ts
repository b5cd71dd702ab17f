// Short certificates that ask for much work.
import { describe, expect, test } from "vitest";
import { check } from "../../checker/index.js";
import { CHAIN, HEADER } from "../problems.js";

const failure = (kind: string, code: string) => expect.objectContaining({ kind, code });
const each = (count: number, text: (i: number) => string) => Array.from({ length: count }, (_, i) => text(i)).join(" ");

describe("a uniform step", () => {
  const problem = `(declare-sort U 0) (declare-fun h (U) U) (declare-const a U)
    (assert (! (= (h a) a) :named A)) (get-uniform-interpolant A (h))`;
  const tower = `(@ t0 u.a) ${each(300, (i) => `(@ t${i + 1} (apply _ _ u.h t${i}))`)} (@ tall (= _ t300 u.a))`;
  const certificate = (cases: string) => `${HEADER}(uniform (${tower} (step true ${cases})))`;

  describe.each([
    ["many witnesses of one function", `(tall ${each(300, (i) => `(t${i + 1} u.a 0)`)})`],
    ["many cases with one large formula", "(tall)".repeat(300)],
  ])("with %s", (_, cases) => {
    test("counts towards the limit on steps", () => {
      expect(() => check(problem, certificate(cases))).toThrow(failure("rejected", "syntax"));
      expect(() => check(problem, certificate(cases), { limits: { steps: 1e6 } })).toThrow(failure("limit", "steps"));
    });

    test("can be aborted", () => {
      const signal = { aborted: false };
      let calls = 0;
      const onProgress = () => (signal.aborted = ++calls > 10);
      expect(() => check(problem, certificate(cases), { signal, onProgress })).toThrow(failure("limit", "aborted"));
    });
  });
});

test("a level cannot grow without bound", () => {
  const problem = "(declare-const m Int) (assert (! (< 0 m) :named A)) (get-uniform-interpolant A (m))";
  const multiples = `(@ n ${"9".repeat(400)}) (@ t u.m) ${"(@ t (int_times n t))".repeat(3)}`;
  const certificate = `${HEADER}(uniform (${multiples} (step true ((<= _ t u.m) (u.m u.m 1)))))`;
  expect(() => check(problem, certificate)).toThrow(failure("limit", "level"));
});

test("many substitutions of moderate size can be aborted", () => {
  const open = `(@ t (= _ (const _ _) (const _ _)) ${"(@ t (not t) ".repeat(60)}`;
  // Each solved hole makes the kernel look through t again.
  const certificate = `${HEADER}(interpolants ${open} ${"(@ x (ite _ (= _ (const _ _) (const Int Int)) t t) ".repeat(2000)}`;
  const signal = { aborted: false };
  let calls = 0;
  const onProgress = () => (signal.aborted = ++calls > 10);
  expect(() => check(CHAIN, certificate, { signal, onProgress })).toThrow(failure("limit", "aborted"));
});

test("unifying terms that share their parts in opposite ways counts towards the limit on nesting", () => {
  const lets: string[] = [];
  const named = (term: string) => `x${lets.push(`(@ x${lets.length + 1} ${term}`)}`;
  const open = () => named("(= _ (const _ _) (const _ _))");
  const tree = (depth: number, leaf: () => string): string =>
    depth === 0 ? leaf() : named(`(and ${tree(depth - 1, leaf)} ${tree(depth - 1, leaf)})`);
  const doubled = (depth: number, term: string): string =>
    depth === 0 ? term : doubled(depth - 1, named(`(and ${term} ${term})`));
  const [a, b] = [tree(6, () => doubled(6, open())), doubled(6, tree(6, open))];
  const certificate = `${HEADER}(interpolants ${lets.join(" ")} (@ same (sym Bool ${a} ${a} (refl Bool ${b})) part0`;
  expect(() => check(CHAIN, certificate)).toThrow(failure("rejected", "type-mismatch"));
  expect(() => check(CHAIN, certificate, { limits: { nesting: 3000 } })).toThrow(failure("limit", "nesting"));
});

test("the formulas of one answer are too long together", () => {
  const problem = (query: string) => `(assert (! false :named A)) (assert (! true :named B)) (assert (! true :named C))
    (get-interpolants ${query})`;
  // A numeral is printed in full wherever it stands, so this formula has 300 million characters.
  const long = `(@ n (int ${"9".repeat(99_000)}) (@ s n ${"(@ s (+ _ s n) ".repeat(3000)} (<= _ s n)${")".repeat(3002)}`;
  const given = "(infer _ _ p part0 (\\ h (by_contra p (\\ no h))))";
  const proof = `(@ p ${long} (contra_A _ _ _ _ _ (to_A _ _ _ _ (to_B _ _ _ _ _ (base_A Bool p p (infer _ _ _ ${given}
    (\\ h (refl Bool p)))))) (infer _ _ _ part0 (\\ h (by_contra _ (\\ no h))))))`;
  const certificate = `${HEADER}(interpolants ${proof})`;
  expect(() => check(problem("A B C"), certificate)).toThrow(failure("limit", "output"));
});
