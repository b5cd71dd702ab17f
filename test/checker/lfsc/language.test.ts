import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { failure, outcomes, verdictOf } from "./support.js";

const PRELUDE = `
  (declare prop type) (declare bot prop) (declare top prop) (declare neg (! p prop prop))
  (declare holds (! p prop type)) (declare obvious (holds top))
  (declare thing type) (declare c thing) (declare d thing) (declare P (! x thing prop))
  (declare eq (! x thing (! y thing prop))) (declare refl (! x thing (holds (eq x x))))
  (declare all (! body (! x thing prop) prop))
  (declare all_intro (! body (! x thing prop) (! h (! x thing (holds (body x))) (holds (all body)))))
  (declare all_elim (! body (! x thing prop) (! h (holds (all body)) (! x thing (holds (body x))))))
  (declare vacuous (! p prop (! h (! x thing (holds p)) (holds p))))
  (declare same (! p prop (! h (holds p) (holds p))))
  (declare any (! p prop (holds p)))
`;

function table(rows: (readonly [caption: string, commands: string, verdict: string])[]) {
  test.each(rows)("%s", (_, commands, verdict) => {
    expect(verdictOf(() => outcomes(PRELUDE + commands))).toBe(verdict);
  });
}

describe("files", () => {
  const reasons: Record<string, string> = {
    "cyclic-hole": "type-mismatch",
    "escaped-let": "undeclared",
    "hole-as-proof": "unsolved-hole",
    "opaque-drops-hypothesis": "type-mismatch",
    redeclaration: "redeclared",
    "side-condition": "type-mismatch",
    truncated: "truncated",
    "unrun-side-condition": "side-condition-failed",
    "wrong-conclusion": "type-mismatch",
    "zero-denominator": "zero-denominator",
  };
  const folder = new URL("cases/", import.meta.url);
  test.each(readdirSync(folder))("%s", (file) => {
    const verdict = file.startsWith("accept-") ? "accepted" : reasons[file.slice("reject-".length, -".plf".length)];
    expect(verdictOf(() => outcomes(readFileSync(new URL(file, folder))))).toBe(verdict);
  });
});

describe("holes", () => {
  table([
    ["solved by a later argument", "(check (same _ obvious))", "accepted"],
    ["solved by the expected type", "(check (: (holds bot) (same _ (any _))))", "accepted"],
    ["solved through a name", "(check (@ h (any _) (: (holds bot) h)))", "accepted"],
    ["solved once only", "(check (@ h (any _) (@ x (: (holds top) h) (: (holds bot) h))))", "type-mismatch"],
    ["never solved", "(check (any _))", "unsolved-hole"],
    ["solved only by another", "(check (same _ (any _)))", "unsolved-hole"],
    ["left in a definition", "(define x (any _))", "unsolved-hole"],
    ["left in a declaration", "(declare x (holds (neg _)))", "unsolved-hole"],
    [
      "a cycle through two holes",
      "(declare loop (! p prop (! h (! x (holds p) (holds (neg p))) prop))) (check (loop _ (\\ x x)))",
      "type-mismatch",
    ],
    [
      "a function of a bound variable",
      "(check (: (holds (all (\\ y (eq y y)))) (all_intro _ (\\ x (refl x)))))",
      "accepted",
    ],
    [
      "a function that is applied afterwards",
      "(check (: (holds (eq c c)) (all_elim _ (all_intro _ (\\ x (refl x))) c)))",
      "accepted",
    ],
    [
      "a function that must abstract every use",
      "(check (: (holds (eq c d)) (all_elim _ (all_intro _ (\\ x (refl x))) c)))",
      "type-mismatch",
    ],
    [
      "a function of a constant is not guessed",
      "(declare at_c (! f (! x thing prop) (! h (holds (f c)) prop))) (check (at_c _ (refl c)))",
      "type-mismatch",
    ],
    [
      "needed by a side condition",
      "(declare r (! p prop (! s (^ (neg p) (neg top)) (holds p)))) (check (: (holds bot) (r _)))",
      "unsolved-hole",
    ],
    [
      "needed deep in a side condition",
      `(declare denied (! p prop (holds (neg p))))
       (declare r (! p prop (! h (holds p) (! s (^ (ifequal p (neg bot) bot top) top) (holds p)))))
       (check (: (holds (neg bot)) (r _ (denied _))))`,
      "unsolved-hole",
    ],
  ]);

  test("those in stated types are reported in order", () => {
    const [outcome] = outcomes(
      `${PRELUDE} (check (@ a (: (holds (neg _)) (any (neg (P c)))) (: (holds (eq _ d)) (refl d))))`,
    );
    expect(outcome).toMatchObject({ inferred: ["(P c)", "d"] });
  });
});

describe("scope", () => {
  table([
    ["a hole outside a binder does not take its variable", "(check (vacuous _ (\\ x (refl x))))", "type-mismatch"],
    [
      "nor by way of an inner hole",
      "(check (vacuous _ (\\ x (@ h (refl _) (@ k (: (holds (eq x x)) h) h)))))",
      "type-mismatch",
    ],
    [
      "nor when the inner hole is solved later",
      "(declare first (! p prop (! q prop (! a (holds p) (! b (holds q) (holds p)))))) (check (@ o (any _) (# x thing (@ h (any _) (@ k (: (holds (neg _)) o) (@ both (first _ _ o h) (: (holds (neg (P x))) o)))))))",
      "type-mismatch",
    ],
    [
      "a hole under a typed lambda is confined when it closes",
      "(check (@ f (# x thing (any _)) (# y thing (: (holds (P y)) (f c)))))",
      "type-mismatch",
    ],
    ["a hole inside a binder takes its variable", "(check (all_intro (\\ x (eq x x)) (\\ y (refl _))))", "accepted"],
    ["the innermost binding wins", "(check (% h (holds bot) (% h (holds top) (: (holds bot) h))))", "type-mismatch"],
    ["a shadowed constant comes back", "(check (@ obvious c obvious)) (check (: (holds top) obvious))", "accepted"],
    [
      "two variables of one name differ",
      "(check (% x thing (@ h (refl x) (% x thing (: (holds (eq x x)) h)))))",
      "type-mismatch",
    ],
    [
      "substitution captures nothing",
      "(define k (# x thing (all (\\ y (eq x y))))) (check (: (holds (all (\\ y (k y)))) (any (all (\\ a (all (\\ b (eq a b))))))))",
      "accepted",
    ],
    [
      "the captured reading is another type",
      "(define k (# x thing (all (\\ y (eq x y))))) (check (: (holds (all (\\ y (k y)))) (any (all (\\ a (all (\\ b (eq b b))))))))",
      "type-mismatch",
    ],
    ["an assumption ends with its check", "(check-assuming ((: h (holds bot))) (holds bot) h) (check h)", "undeclared"],
    ["a definition keeps its hypothesis", "(define x (% h (holds bot) h)) (check (: (holds bot) x))", "type-mismatch"],
    ["an inner assumption is kept too", "(check (same bot (% h (holds bot) h)))", "type-mismatch"],
    ["a named assumption is kept too", "(check (@ f (% h (holds bot) h) (: (holds bot) f)))", "type-mismatch"],
    ["an applied assumption is kept too", "(check (% z thing (: (holds bot) ((% h (holds bot) h)))))", "type-mismatch"],
    ["a name is not declared in its own type", "(declare x (holds x))", "undeclared"],
  ]);
});

describe("types and kinds", () => {
  table([
    ["a term as a type", "(declare x top)", "type-mismatch"],
    ["a family without its index", "(declare x holds)", "type-mismatch"],
    ["a binder over types", "(declare x (! t type t))", "type-mismatch"],
    ["a term as a range", "(declare x (! p prop p))", "type-mismatch"],
    ["a name for a kind", "(define k type)", "type-mismatch"],
    [
      "a family by a lambda",
      "(define true_of (# x thing (holds (P x)))) (check (: (true_of c) (any (P c))))",
      "accepted",
    ],
    ["an opaque name hides its value", "(opaque t top) (check (: (holds t) obvious))", "type-mismatch"],
    ["too many arguments", "(check (neg top top))", "arity"],
    ["too few, for a function", "(check (: (holds (all (eq c))) (any (all (eq c)))))", "accepted"],
    ["a lambda without a type", "(check (\\ x x))", "type-mismatch"],
    ["a typed lambda over another domain", "(check (all (# x prop x)))", "type-mismatch"],
    ["an integer for a rational", "(check (: mpq 1))", "type-mismatch"],
    ["equal rationals", "(declare n (! q mpq type)) (declare h (n (~ 2/4))) (check (: (n (~ 1/2)) h))", "accepted"],
  ]);
});

describe("sugar", () => {
  const declared = (text: string) => `${text} (check (: (! p prop (! h (holds p) (holds (neg p)))) r))`;
  table([
    ["->", declared("(declare r (-> ((: q prop) (holds q)) (holds (neg q))))"), "accepted"],
    ["pi", declared("(declare r (pi q prop (pi _ (holds q) (holds (neg q)))))"), "accepted"],
    ["declare-rule", declared("(declare-rule r ((: q prop) (holds q)) (holds (neg q)))"), "accepted"],
    ["define-const", declared("(define-const r ((: q prop) (holds q)) (any (neg q)))"), "accepted"],
    ["declare-type", "(declare-type rel (thing (: p prop) (holds p))) (declare x (rel c top obvious))", "accepted"],
    ["lam and let", "(check (all (lam x (let y x (P y)))))", "accepted"],
    ["provided", "(declare r (! n mpz (! s (provided (mp_neg n) 1) prop))) (check (r 1))", "side-condition-failed"],
    ["check-assuming", "(check-assuming ((: p prop) (holds p)) (holds p) obvious)", "type-mismatch"],
    ["an operator's word as a name", "(declare let prop) (check (neg let))", "accepted"],
    ["a solver's replies", "success unsat (check obvious))) success", "accepted"],
    ["a solver's other answer", "sat", "syntax"],
  ]);
});

describe("side conditions", () => {
  const run = (code: string, programs = "") => {
    const [outcome] = outcomes(`${PRELUDE} ${programs} (run ${code})`);
    return outcome.command === "run" ? (outcome.result ?? "fail") : "";
  };

  test.each([
    ["(mp_add 9007199254740991 2)", "9007199254740993"],
    ["(mp_mul 4294967296 (~ 4294967297))", "(~ 18446744078004518912)"],
    ["(mp_div (~ 7) 2)", "(~ 4)"],
    ["(mp_div 7 (~ 2))", "(~ 4)"],
    ["(mp_div 1/2 (~ 3/4))", "(~ 2/3)"],
    ["(mp_div 1 0)", "fail"],
    ["(mp_add 1/6 (mpz_to_mpq 1))", "7/6"],
    ["(ifequal (mp_mul 0 (~ 1)) 0 top bot)", "top"],
    ["(ifequal (mp_add 9007199254740993 (~ 9007199254740992)) 1 top bot)", "top"],
    ["(mp_ifneg 0 top (mp_ifzero 0/5 bot top))", "bot"],
    ["(ifequal (neg (neg top)) (neg (neg top)) top bot)", "top"],
    ["(ifequal (eq c d) (eq c c) top bot)", "bot"],
    ["(match (eq c d) ((P x) x) ((eq _ y) y))", "d"],
    ["(match top ((neg p) p))", "fail"],
    ["(let it (neg top) (match (neg top) (it c) (default d)))", "c"],
    ["(let it (neg bot) (match (neg top) (it c) (default d)))", "d"],
    ["(do (fail prop) top)", "fail"],
    ["(let unused (fail prop) top)", "fail"],
    ["(do (markvar32 c) (ifmarked32 c (ifmarked c d c) d))", "c"],
    ["(do (markvar c) (markvar1 c) (ifmarked c top bot))", "bot"],
    ["(markvar (neg top))", "fail"],
    ["(ifequal (compare c d top bot) (compare d c bot top) top bot)", "top"],
    ["(match (all P) ((all f) (f c)))", "(P c)"],
  ])("%s is %s", (code, result) => expect(run(code)).toBe(result));

  test("a tail call exchanges its arguments at once", () => {
    const swap =
      "(program swap ((n mpz) (x thing) (y thing)) prop (mp_ifzero n (eq x y) (do x (swap (mp_add n (~ 1)) y x))))";
    expect(run("(swap 3 c d)", swap)).toBe("(eq d c)");
  });

  test("a call that is not the last step of a do comes back", () => {
    const down = "(program down ((n mpz)) mpz (mp_ifzero n 0 (do (down (mp_add n (~ 1))) n)))";
    expect(run("(down 3)", down)).toBe("3");
  });

  test("a function remembers its results, and so may not see marks", () => {
    const fibonacci = `(function fib ((n mpz)) mpz
      (mp_ifneg (mp_add n (~ 2)) n (mp_add (fib (mp_add n (~ 1))) (fib (mp_add n (~ 2))))))`;
    expect(run("(fib 100)", fibonacci)).toBe("354224848179261915075");
    expect(run("(f c)", "(function f ((x thing)) prop (ifmarked x top bot))")).toBe("fail");
    expect(run("(f c)", "(program g ((x thing)) thing x) (function f ((x thing)) thing (g x))")).toBe("fail");
  });

  table([
    ["mixed arithmetic", "(run (mp_add 1 1/2))", "code-type"],
    ["branches of two types", "(run (ifequal c d top c))", "code-type"],
    ["a result of another type", "(program f ((x thing)) prop x)", "code-type"],
    ["a marked type", "(run (markvar prop))", "code-type"],
    ["mark 33", "(run (markvar33 c))", "code-type"],
    ["a proof built by code", "(run (any bot))", "code-type"],
    ["a pattern with too few variables", "(run (match top ((eq x) top)))", "arity"],
    ["a pattern with too many", "(run (match top ((neg x y) top)))", "arity"],
    ["a program twice", "(program f ((x thing)) thing x) (program f ((x thing)) thing c)", "redeclared"],
    ["outside a function type", "(check (^ top top))", "syntax"],
    ["as a lambda's domain", "(check (# x (^ top top) top))", "syntax"],
    ["with its name used", "(declare r (! s (^ top top) (holds s)))", "type-mismatch"],
    [
      "a rule passed off as one without it",
      "(declare r (! p prop (! s (^ p top) (holds p)))) (check (: (! p prop (holds p)) r))",
      "type-mismatch",
    ],
    [
      "a rule passed off as one with other code",
      "(declare r (! p prop (! s (^ p top) (holds p)))) (check (: (! p prop (! s (^ top top) (holds p))) r))",
      "type-mismatch",
    ],
    [
      "a rule at its own type",
      "(declare r (! p prop (! s (^ p top) (holds p)))) (check (: (! q prop (! t (^ q top) (holds q))) r))",
      "accepted",
    ],
    [
      "a rule that is only a side condition",
      "(declare r (! s (^ bot top) (holds bot))) (check (: (holds bot) r))",
      "type-mismatch",
    ],
  ]);
});

describe("a side condition's verdict on a variable is not carried over to a term", () => {
  const rule = "(declare other (! p prop (! s (^ (ifequal p bot (fail prop) top) top) (holds p))))";
  const every = "(! p prop (holds p))";
  table(
    [
      ["a typed lambda", "(check ((# p prop (other p)) bot))", "unstable-variable"],
      ["a stated type", `(check ((: ${every} (\\ p (other p))) bot))`, "unstable-variable"],
      ["a local name", "(check (@ f (% p prop (other (neg p))) (f bot)))", "unstable-variable"],
      ["a definition", "(define f (# p prop (other p)))", "unstable-variable"],
      ["a macro", "(define-const f ((: p prop)) (other p))", "unstable-variable"],
      [
        "an argument of a lemma",
        `(opaque use (# f ${every} (f bot))) (check (use (\\ p (other p))))`,
        "unstable-variable",
      ],
      ["an argument of a lambda", `(check ((# f ${every} (f bot)) (\\ p (other p))))`, "unstable-variable"],
      [
        "but a check's own variable is a new constant",
        "(check (% p prop (@ q (other p) (# r prop (other r)))))",
        "accepted",
      ],
      ["and so is a rule's", "(define f (all_intro P (\\ x (other (P x)))))", "accepted"],
      ["and a parameter may stand elsewhere", "(define f (# p prop (@ h (other top) (any p))))", "accepted"],
    ].map(([caption, commands, verdict]) => [caption, rule + commands, verdict] as const),
  );
});

describe("places", () => {
  const lines = [
    "(declare t type) ; a comment",
    "(declare été t)",
    "",
    "(declare f (! x t t)) (check",
    "\t(f (f 12345)))",
  ];

  test.each([1, 2, 3, 7, Infinity])("do not depend on line ends or on pieces of %s bytes", (size) => {
    for (const end of ["\n", "\r\n", "\r"]) {
      const { message } = failure(() => outcomes(lines.join(end), {}, size));
      expect(message).toBe("test.plf:5:8: in f: expected t, found mpz");
    }
  });

  test("a wrong premise names the rule that needs it and the rule that gave it", () => {
    expect(failure(() => outcomes(`${PRELUDE} (check (same top (any bot)))`)).reason).toBe(
      "in same: expected (holds top), found (holds bot), from any",
    );
  });
});
