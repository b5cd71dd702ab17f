import { describe, expect, test } from "vitest";
import { CraigcertError } from "../../../checker/errors.js";
import { failure, outcomes } from "./support.js";

const NAT = `
  (declare nat type) (declare z nat) (declare s (! n nat nat)) (declare pair (! m nat (! n nat nat)))
  (declare is (! n nat type)) (declare it (! n nat (is n)))`;

const nested = (open: string, depth: number, inner: string) =>
  open.repeat(depth) + inner + ")".repeat(depth * (open.split("(").length - open.split(")").length));
const result = (text: string) => outcomes(NAT + text).map((outcome) => outcome.command === "run" && outcome.result);

describe("depth needs no call stack", () => {
  test("a million applications", () => {
    expect(outcomes(`${NAT} (check (it ${nested("(s ", 1_000_000, "z")}))`)).toHaveLength(1);
  });

  test.each([
    ["names", nested("(@ z (s z) ", 100_000, "(it z)")],
    ["assumptions", nested("(% x nat ", 100_000, "(it x)")],
    ["lambdas", nested("(under _ (\\ x ", 100_000, "(it z)")],
    [
      "a hole at the bottom of a stated type",
      `(: (is ${nested("(s ", 30_000, "_")}) (it ${nested("(s ", 30_000, "z")}))`,
    ],
    [
      "a variable at the bottom of a body",
      `(: (is ${nested("(s ", 30_000, "z")}) (it ((# x nat ${nested("(s ", 30_000, "x")}) z)))`,
    ],
  ])("%s", (_, term) => {
    const under = "(declare under (! n nat (! h (! x nat (is n)) (is n))))";
    expect(outcomes(`${NAT} ${under} (check ${term})`)).toHaveLength(1);
  });

  test("a side condition that recurses 200,000 deep, and builds more than fits among the drafts", () => {
    expect(
      result(`
        (program build ((n mpz)) nat (mp_ifzero n z (s (build (mp_add n (~ 1))))))
        (program count ((n nat)) mpz (match n (z 0) ((s m) (mp_add 1 (count m)))))
        (run (count (build 200000)))
        (run (ifequal (build 70000) (build 70000) 1 0))`),
    ).toEqual(["200000", "1"]);
  });
});

test("a term that doubles at each step is never written out", () => {
  const doubled = (inner: string) => nested("(@ x (pair x x) ", 200, inner);
  const text = `${NAT} (define a (@ x z ${doubled("x")})) (define f (# x nat ${doubled("x")}))`;
  expect(outcomes(`${text} (check (: (is a) (it (f z))))`)).toHaveLength(1);
  expect(failure(() => outcomes(`${text} (check (: (is a) (it (f (s z)))))`)).reason.length).toBeLessThan(1000);
});

describe("limits", () => {
  test.each([
    ["opening brackets", `(check ${"(".repeat(25_000)}`, "nesting"],
    ["a loop", "(program f ((n nat)) nat (f n)) (run (f z))", "steps"],
    ["endless recursion", "(program f ((n nat)) nat (s (f n))) (run (f z))", "nesting"],
    [
      "calls that double",
      "(program f ((n mpz)) nat (mp_ifzero n z (do (f (mp_add n (~ 1))) (s (f (mp_add n (~ 1))))))) (run (f 99))",
      "steps",
    ],
    ["a number that doubles in length", "(program f ((n mpz)) mpz (f (mp_mul n n))) (run (f 3))", "numeralLength"],
    [
      "a fraction that grows slowly",
      "(program f ((q mpq)) nat (f (mp_add 1/1 (mp_div 1/1 q)))) (run (f 1/1))",
      "steps",
    ],
    ["a long numeral", `(check ${"9".repeat(1001)})`, "numeralLength"],
    ["a term that grows", "(program f ((n nat)) nat (f (pair n (s n)))) (run (f z))", "termMemory"],
    [
      "a normal form that doubles",
      `(define twice (# f (! x nat nat) (# x nat (f (f x))))) (check (it (${nested("(twice ", 40, "s")} z)))`,
      "nesting",
    ],
    ["deep code", `(run ${nested("(s ", 500, "z")})`, "nesting"],
    ["code within types within code", `(run ${nested("(fail (! r (^ ", 20_000, "z")})`, "nesting"],
    ["many arguments", `(declare f (-> (${"nat ".repeat(1024)}) nat)) (define x (f ${"z ".repeat(1024)}))`, "arity"],
  ])("%s", (_, text, code) => {
    const limits = { nesting: 5000, steps: 2_000_000, numeralLength: 1000, termMemory: 2 };
    expect(failure(() => outcomes(NAT + text, limits))).toMatchObject({
      kind: "limit",
      code,
      place: { file: "test.plf" },
    });
  });

  test.each([
    ["a loop", "(program f ((n nat)) nat (f n)) (run (f z))"],
    ["a long term", `(check ${nested("(s ", 100_000, "z")})`],
    ["many short commands", "(check z)".repeat(20_000)],
  ])("%s can be interrupted", (_, text) => {
    let polls = 0;
    const poll = () => {
      if (++polls > 2) throw new CraigcertError("limit", "timeout", "out of time");
    };
    expect(failure(() => outcomes(NAT + text, { poll }, 1 << 16)).code).toBe("timeout");
  });
});
