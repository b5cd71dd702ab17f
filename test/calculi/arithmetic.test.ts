import { calculusCases } from "./rules.js";

const prelude = `
  (declare m (term Int)) (declare n (term Int)) (declare x (term Real)) (declare y (term Real))
  (define-const constant ((: k mpq)) (halves (monomial k one) nothing))
  (define-const of_m ((: k mpq)) (halves nothing (halves (monomial k (int_unknown m)) nothing)))
  (define-const of_x ((: k mpq)) (halves nothing (halves (monomial k (real_unknown x)) nothing)))
  (define Y (halves nothing (halves nothing (monomial 1/1 (real_unknown y)))))
  (define lm (int_leaf m (R (L here)) _))
  (define lx (real_leaf x (R (L here)) _))
  (define ly (real_leaf y (R (R here)) _))
  (declare summed (! e differences (! k strictness (sum e k))))
  (declare value (! t (term Int) (! u polynomial (linear integers t u))))`;

const add = (rule: string, factor: string, fact: string, left = "lx", rest = "sum_none") =>
  `(${rule} ${factor} _ _ _ _ _ _ _ (given ${fact}) ${left} ly ${rest})`;
const farkas = (k: string, ...differences: string[]) =>
  `(farkas _ _ (summed ${differences.reduceRight((rest, d) => `(difference ${d} ${rest})`, "no_differences")} ${k}))`;

calculusCases("arithmetic", prelude, {
  int_leaf: [
    ["an integer", "(int_leaf m (R (L here)) _)", "(linear integers m (of_m 1/1))"],
    ["a real", "(int_leaf x here _)", "type-mismatch"],
    ["a stated coefficient", "(int_leaf m (R (L here)) (of_m 2/1))", "side-condition-failed"],
  ],
  real_leaf: [
    ["a real", "(real_leaf x (R (L here)) _)", "(linear reals x (of_x 1/1))"],
    ["a term of another sort", "(real_leaf a here _)", "type-mismatch"],
    ["another unknown", "(real_leaf x (R (R here)) Y)", "side-condition-failed"],
  ],
  int_constant: [
    [
      "beyond 64 bits",
      `(int_constant 1${"0".repeat(30)}1 _)`,
      `(linear _ (int 1${"0".repeat(30)}1) (constant 1${"0".repeat(30)}1/1))`,
    ],
    ["zero", "(int_constant 0 _)", "(linear integers (int 0) nothing)"],
    ["a fraction", "(int_constant 1/2 _)", "type-mismatch"],
    [
      "a neighbour that rounds alike",
      "(int_constant 9007199254740993 (constant 9007199254740992/1))",
      "side-condition-failed",
    ],
  ],
  real_constant: [
    ["in lowest terms", "(real_constant (~ 2/4) _)", "(linear reals (real (~ 1/2)) (constant (~ 1/2)))"],
    ["another value", "(real_constant 1/2 nothing)", "side-condition-failed"],
  ],
  int_scaled: [
    ["a multiple", "(int_scaled (~ 3) _ _ _ lm)", "(linear integers (int_times (~ 3) m) (of_m (~ 3/1)))"],
    ["by zero", "(int_scaled 0 _ _ _ lm)", "(linear integers (int_times 0 m) nothing)"],
    ["of a real", "(int_scaled 3 _ _ _ lx)", "type-mismatch"],
    ["the factor dropped", "(int_scaled 3 _ _ (of_m 1/1) lm)", "side-condition-failed"],
  ],
  real_scaled: [
    ["a multiple", "(real_scaled 2/3 _ _ _ lx)", "(linear reals (real_times 2/3 x) (of_x 2/3))"],
    ["of an integer", "(real_scaled 1/2 _ _ _ lm)", "type-mismatch"],
  ],
  added: [
    ["like terms", "(added _ _ _ _ _ _ lx lx)", "(linear reals (+ _ x x) (of_x 2/1))"],
    [
      "terms that cancel",
      "(added _ _ _ _ _ _ lx (real_scaled (~ 1/1) _ _ _ lx))",
      "(linear reals (+ _ x (real_times (~ 1/1) x)) nothing)",
    ],
    ["two unknowns in one place", "(added _ _ _ _ _ _ lx (real_leaf y (R (L here)) _))", "side-condition-failed"],
    ["a place above another", "(added _ _ _ _ _ _ lx (real_leaf y (R here) _))", "side-condition-failed"],
    [
      "an unknown in the constant's place",
      "(added _ _ _ _ _ _ (real_leaf x (L here) _) (real_constant 1/1 _))",
      "side-condition-failed",
    ],
    ["two domains", "(added _ _ _ _ _ _ lx lm)", "type-mismatch"],
  ],
  remainder: [
    [
      "what division leaves",
      "(remainder m 3 _ _ (value (+ _ m (int_times (~ 3) (div m 3))) (constant 1/1)))",
      "(linear integers (mod m 3) (constant 1/1))",
    ],
    ["the wrong sign", "(remainder m 3 3 _ (value (+ _ m (int_times 3 (div m 3))) nothing))", "side-condition-failed"],
    ["by zero", "(remainder m 0 _ _ (value (+ _ m (int_times 0 (div m 0))) nothing))", "side-condition-failed"],
    [
      "another divisor",
      "(remainder m 3 _ nothing (: (linear _ (+ _ m (int_times (~ 3) (div m 2))) nothing) lm))",
      "type-mismatch",
    ],
  ],
  sum_none: [
    ["0 <= 0", "sum_none", "(sum no_differences weak)"],
    ["0 < 0", "(: (sum no_differences strict) sum_none)", "type-mismatch"],
  ],
  sum_le: [
    [
      "a positive multiple",
      add("sum_le", "2/1", "(<= _ x y)"),
      "(sum (difference 2/1 (of_x 1/1) Y no_differences) weak)",
    ],
    [
      "a strict sum stays strict",
      add("sum_le", "2/1", "(<= _ x y)", "lx", "(summed no_differences strict)"),
      "(sum (difference 2/1 (of_x 1/1) Y no_differences) strict)",
    ],
    ["a negative multiple", add("sum_le", "(~ 1/1)", "(<= _ x y)"), "side-condition-failed"],
    ["the polynomial of another term", add("sum_le", "1/1", "(<= _ x y)", "ly"), "type-mismatch"],
  ],
  sum_gt: [
    [
      "a positive multiple",
      add("sum_gt", "1/2", "(not (<= _ x y))"),
      "(sum (difference 1/2 Y (of_x 1/1) no_differences) strict)",
    ],
    ["zero times, which would give 0 < 0", add("sum_gt", "0/1", "(not (<= _ x y))"), "side-condition-failed"],
    ["a negative multiple", add("sum_gt", "(~ 1/2)", "(not (<= _ x y))"), "side-condition-failed"],
    ["a weak bound", add("sum_gt", "1/1", "(<= _ x y)"), "type-mismatch"],
  ],
  sum_eq: [
    [
      "a negative multiple",
      add("sum_eq", "(~ 1/1)", "(= _ x y)"),
      "(sum (difference (~ 1/1) (of_x 1/1) Y no_differences) weak)",
    ],
    ["a bound", add("sum_eq", "(~ 1/1)", "(<= _ x y)"), "type-mismatch"],
    ["an equation of another sort", add("sum_eq", "1/1", "(= U a b)"), "type-mismatch"],
  ],
  farkas: [
    ["1 <= 0", farkas("weak", "1/1 (constant 1/1) nothing"), "(holds false)"],
    ["0 < 0", farkas("strict", "2/1 (of_x 1/1) Y", "1/1 Y (of_x 2/1)", "1/1 Y nothing"), "(holds false)"],
    ["0 <= 0", farkas("weak", "1/1 (of_x 1/1) Y", "1/1 Y (of_x 1/1)"), "side-condition-failed"],
    ["-1 < 0", farkas("strict", "1/1 nothing (constant 1/1)"), "side-condition-failed"],
    ["an unknown is left", farkas("strict", "1/1 (constant 1/1) Y"), "side-condition-failed"],
    [
      "an unknown in the constant's place",
      farkas("weak", "1/1 (halves (monomial 1/1 (real_unknown x)) nothing) nothing"),
      "side-condition-failed",
    ],
  ],
  antisymmetry: [
    ["both bounds", "(antisymmetry _ _ _ (given (<= _ x y)) (given (<= _ y x)))", "(holds (= Real x y))"],
    ["one bound twice", "(antisymmetry _ _ _ (given (<= _ x y)) (given (<= _ x y)))", "type-mismatch"],
  ],
  round: [
    ["integers", "(round _ _ (given (not (<= _ m n))))", "(holds (<= _ (+ _ n (int 1)) m))"],
    ["reals", "(round _ _ (given (not (<= _ x y))))", "type-mismatch"],
    ["a weak bound", "(round _ _ (given (<= _ n m)))", "type-mismatch"],
  ],
  mod_range: [
    ["a positive divisor", "(mod_range m 3 _)", "(holds (and (<= _ (int 0) (mod m 3)) (<= _ (mod m 3) (int 2))))"],
    [
      "a negative divisor",
      "(mod_range m (~ 3) _)",
      "(holds (and (<= _ (int 0) (mod m (~ 3))) (<= _ (mod m (~ 3)) (int 2))))",
    ],
    ["zero, which would give 0 <= -1", "(mod_range m 0 _)", "side-condition-failed"],
    ["too tight", "(mod_range m 3 1)", "side-condition-failed"],
  ],
});
