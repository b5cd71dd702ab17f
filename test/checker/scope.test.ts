// What one entry, one level or one spelling must not lend to another.
import { expect, test } from "vitest";
import { check } from "../../checker/index.js";
import { HEADER } from "../problems.js";

const rejected = (code: string) => expect.objectContaining({ kind: "rejected", code });
/** A refutation of one node's formula h, by a proof of false. */
const refuting = (node: string, proof: string) => `(interpolants (leaf _ _ _ _ ${node} (\\ h (conflict ${proof}))))`;
const CLASH = "(absurd _ (and_left _ _ h) (and_right _ _ h))";

const FIRST = `(declare-const p Bool) (push) (declare-const q Bool) (declare-datatype D ((d)))
  (assert (! p :named A)) (assert (! p :named B)) (assert (! (and q (not q)) :named C))
  (get-interpolants A B C) (get-uniform-interpolant C ()) (pop)`;
const ENTRIES = `${HEADER}${refuting("part2", `(@ named h ${CLASH})`)} (uniform ((@ planned u.q)))`;

test("the first queries are answered", () => {
  expect(check(FIRST, ENTRIES).map(({ interpolants }) => interpolants)).toEqual([
    ["true", "true"],
    ["(and q (not q))"],
  ]);
});

test.each(["part2", "h", "named", "planned", "u.q", "sort.D", "u.d", "cases:sort.D"])(
  "a later entry cannot name %s",
  (word) => {
    const problem = `${FIRST} (assert (! p :named A)) (assert (! p :named B)) (get-interpolants A B)`;
    expect(() => check(problem, `${ENTRIES} (interpolants (@ x ${word} part0))`)).toThrow(rejected("undeclared"));
  },
);

test("a term at a freed address is not the term that was there", () => {
  const level = (formula: string) => `(push) (assert (! ${formula} :named A)) (get-interpolants A) (pop)`;
  const problem = (second: string) =>
    `(declare-const p Bool) (declare-const q Bool) ${level("(and p (not p))")} ${level(second)}`;
  const certificate = HEADER + refuting("part0", CLASH).repeat(2);
  expect(check(problem("(and q (not q))"), certificate)).toHaveLength(2);
  expect(() => check(problem("(and p (not q))"), certificate)).toThrow(rejected("type-mismatch"));
});

test.each([
  ["|a b|", "a%20%b", "u.a%20%b"],
  ["|\u{1f600}|", "|\u{1f601}|", "u.%d83d%%de00%"],
  ["part0", "u.part0", "u.part0"],
])("the symbols %s and %s have different names", (first, second, word) => {
  const problem = (yes: string) => `(declare-const ${first} Bool) (declare-const ${second} Bool)
    (assert (! (and ${yes} (not ${yes})) :named A)) (assert (or ${first} ${second})) (get-interpolants A)`;
  const certificate = HEADER + refuting("part0", CLASH.replace("absurd _", `absurd ${word}`));
  expect(check(problem(first), certificate)).toHaveLength(1);
  expect(() => check(problem(second), certificate)).toThrow(rejected("type-mismatch"));
});

test.each([2n ** 31n, 2n ** 32n, 10n ** 15n, 2n ** 53n - 1n, 2n ** 53n, 2n ** 64n])("%s is exact", (n) => {
  const problem = (a: bigint, b: bigint) => `(assert (! (<= ${a} ${b}) :named A)) (get-interpolants A)`;
  const sum = "(sum_le 1/1 _ _ _ _ _ _ _ h LEFT RIGHT sum_none)";
  const proof = (a: bigint, b: bigint) =>
    `(farkas _ _ ${sum.replace("LEFT", `(int_constant ${a} _)`).replace("RIGHT", `(int_constant ${b} _)`)})`;
  const run = (a: bigint, b: bigint) => check(problem(a, b), HEADER + refuting("part0", proof(a, b)));
  expect(run(n + 1n, n)).toHaveLength(1);
  expect(() => run(n, n + 1n)).toThrow(rejected("side-condition-failed"));
  expect(() => run(n, n)).toThrow(rejected("side-condition-failed"));
});
