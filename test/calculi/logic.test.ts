import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { calculi } from "../../checker/calculi.generated.js";
import { calculusCases } from "./rules.js";

test.each(calculi.map(([file]) => file))("%s has a file of cases", (file) => {
  expect(existsSync(new URL(`../${file.replace(".plf", ".test.ts")}`, import.meta.url))).toBe(true);
});

calculusCases("logic", "", {
  have: [
    ["used twice", "(have _ _ (given p) (\\ h (and_intro _ _ h h)))", "(holds (and p p))"],
    ["named as another formula", "(have q _ (given p) (\\ h h))", "type-mismatch"],
    ["no proof", "(have p _ _ (\\ h h))", "unsolved-hole"],
  ],
  truth: [
    ["true", "truth", "(holds true)"],
    ["false", "(: (holds false) truth)", "type-mismatch"],
  ],
  absurd: [
    ["a formula and its negation", "(absurd _ (given p) (given (not p)))", "(holds false)"],
    ["another negation", "(absurd _ (given p) (given (not q)))", "type-mismatch"],
    ["one sign twice", "(absurd _ (given p) (given p))", "type-mismatch"],
  ],
  not_intro: [
    ["refuted", "(not_intro p (\\ h (absurd _ h (given (not p)))))", "(holds (not p))"],
    ["not refuted", "(not_intro p (\\ h h))", "type-mismatch"],
    ["the hypothesis taken for its negation", "(not_intro p (\\ h (: (holds (not p)) h)))", "type-mismatch"],
  ],
  by_contra: [
    ["negation refuted", "(by_contra p (\\ h (absurd _ (given p) h)))", "(holds p)"],
    ["nothing refuted", "(by_contra p (\\ h truth))", "type-mismatch"],
  ],
  and_intro: [
    ["both sides", "(and_intro _ _ (given p) (given q))", "(holds (and p q))"],
    ["one side twice", "(and_intro p q (given p) (given p))", "type-mismatch"],
  ],
  and_left: [
    ["of a conjunction", "(and_left _ _ (given (and p q)))", "(holds p)"],
    ["of a disjunction", "(and_left _ _ (given (or p q)))", "type-mismatch"],
  ],
  and_right: [
    ["of a conjunction", "(and_right _ _ (given (and p q)))", "(holds q)"],
    ["of a negated conjunction", "(and_right _ _ (given (not (and p q))))", "type-mismatch"],
  ],
  nor_intro: [
    ["both false", "(nor_intro _ _ (given (not p)) (given (not q)))", "(holds (not (or p q)))"],
    ["one true", "(nor_intro p q (given (not p)) (given q))", "type-mismatch"],
  ],
  nor_left: [
    ["of a false disjunction", "(nor_left _ _ (given (not (or p q))))", "(holds (not p))"],
    ["of a false conjunction", "(nor_left _ _ (given (not (and p q))))", "type-mismatch"],
  ],
  nor_right: [
    ["of a false disjunction", "(nor_right _ _ (given (not (or p q))))", "(holds (not q))"],
    ["of a true disjunction", "(nor_right _ _ (given (or p q)))", "type-mismatch"],
  ],
  both_true: [
    ["both true", "(both_true _ _ (given p) (given q))", "(holds (= Bool p q))"],
    ["one false", "(both_true p q (given p) (given (not q)))", "type-mismatch"],
    ["terms of another sort", "(both_true a b truth truth)", "type-mismatch"],
  ],
  both_false: [
    ["both false", "(both_false _ _ (given (not p)) (given (not q)))", "(holds (= Bool p q))"],
    ["one true", "(both_false _ _ (given (not p)) (given q))", "type-mismatch"],
  ],
  iff_elim: [
    ["left to right", "(iff_elim _ _ (given (= Bool p q)) (given p))", "(holds q)"],
    ["from the right side", "(iff_elim _ _ (given (= Bool p q)) (given q))", "type-mismatch"],
    ["an equation of another sort", "(iff_elim _ _ (given (= U a b)) truth)", "type-mismatch"],
  ],
  ite_then: [
    ["true condition", "(ite_then _ _ a b (given p))", "(holds (= U (ite U p a b) a))"],
    ["false condition", "(ite_then _ p a b (given (not p)))", "type-mismatch"],
    ["branches of two sorts", "(ite_then _ p a v (given p))", "type-mismatch"],
  ],
  ite_else: [
    ["false condition", "(ite_else _ _ a b (given (not p)))", "(holds (= U (ite U p a b) b))"],
    ["true condition", "(ite_else _ p a b (given p))", "type-mismatch"],
  ],
  refl: [
    ["one term", "(refl _ a)", "(holds (= U a a))"],
    ["two terms", "(: (holds (= U a b)) (refl _ _))", "type-mismatch"],
    ["the wrong sort", "(refl V a)", "type-mismatch"],
  ],
  sym: [
    ["an equation", "(sym _ _ _ (given (= U a b)))", "(holds (= U b a))"],
    ["a disequation", "(sym _ _ _ (given (not (= U a b))))", "type-mismatch"],
  ],
  trans: [
    ["a chain", "(trans _ _ _ _ (given (= U a b)) (given (= U b d)))", "(holds (= U a d))"],
    ["a gap", "(trans _ _ _ _ (given (= U a b)) (given (= U d a)))", "type-mismatch"],
  ],
  cong: [
    [
      "equal functions and arguments",
      "(cong _ _ _ _ _ _ (given (= _ f g)) (given (= U a b)))",
      "(holds (= V (apply _ _ f a) (apply _ _ g b)))",
    ],
    ["arguments outside the domain", "(cong _ _ _ _ _ _ (refl _ f) (refl _ v))", "type-mismatch"],
    ["no function", "(cong _ _ _ _ _ _ (refl _ a) (refl _ a))", "type-mismatch"],
    ["another function", "(cong _ _ f g _ _ (refl _ f) (refl _ a))", "type-mismatch"],
  ],
});
