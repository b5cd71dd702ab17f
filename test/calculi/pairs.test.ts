import { calculusCases } from "./rules.js";

const prelude = `
  (declare s formula)
  (declare by_A (! t sort (! x (term t) (! y (term t) (! phi formula (! psi formula (equal_A t x y phi psi)))))))
  (declare by_B (! t sort (! x (term t) (! y (term t) (! phi formula (equal_B t x y phi))))))`;

calculusCases("pairs", prelude, {
  base_A: [
    ["A's equation", "(base_A _ _ _ (at inside (= U a b)))", "(equal_A U a b true true)"],
    ["B's equation", "(base_A _ _ _ (at outside (= U a b)))", "type-mismatch"],
    ["the middle of a sequence", "(base_A _ _ _ (at (split outside inside) (= U a b)))", "type-mismatch"],
  ],
  base_B: [
    ["B's equation", "(base_B _ _ _ (at outside (= U a b)))", "(equal_B U a b true)"],
    ["A's equation", "(base_B _ _ _ (at inside (= U a b)))", "type-mismatch"],
  ],
  refl_A: [
    ["one term", "(refl_A _ a)", "(equal_A U a a true true)"],
    ["two terms", "(: (equal_A U a b true true) (refl_A _ _))", "type-mismatch"],
  ],
  refl_B: [
    ["one term", "(refl_B _ a)", "(equal_B U a a true)"],
    ["a false promise", "(: (equal_B U a a false) (refl_B _ _))", "type-mismatch"],
  ],
  sym_A: [
    ["in A", "(sym_A _ _ _ _ _ (by_A U a b p q))", "(equal_A U b a p q)"],
    ["in B", "(sym_A _ _ _ _ _ (by_B U a b p))", "type-mismatch"],
  ],
  sym_B: [
    ["in B", "(sym_B _ _ _ _ (by_B U a b p))", "(equal_B U b a p)"],
    ["in A", "(sym_B _ _ _ _ (by_A U a b p q))", "type-mismatch"],
  ],
  trans_A: [
    ["in A", "(trans_A _ _ _ _ _ _ _ _ (by_A U a b p q) (by_A U b d r s))", "(equal_A U a d (and p r) (and q s))"],
    ["two colours", "(trans_A _ _ _ _ _ _ _ _ (by_A U a b p q) (by_B U b d r))", "type-mismatch"],
    ["a gap", "(trans_A _ _ _ _ _ _ _ _ (by_A U a b p q) (by_A U a d r s))", "type-mismatch"],
  ],
  trans_B: [
    ["in B", "(trans_B _ _ _ _ _ _ (by_B U a b p) (by_B U b d r))", "(equal_B U a d (and p r))"],
    ["two colours", "(trans_B _ _ _ _ _ _ (by_B U a b p) (by_A U b d r s))", "type-mismatch"],
    ["a gap", "(trans_B _ _ _ _ _ _ (by_B U a b p) (by_B U d b r))", "type-mismatch"],
  ],
  cong_A: [
    [
      "in A",
      "(cong_A _ _ _ _ _ _ _ _ _ _ (by_A _ f g p q) (by_A U a b r s))",
      "(equal_A V (apply _ _ f a) (apply _ _ g b) (and p r) (and q s))",
    ],
    ["arguments equal in B", "(cong_A _ _ _ _ _ _ _ _ _ _ (refl_A _ f) (by_B U a b r))", "type-mismatch"],
  ],
  cong_B: [
    [
      "in B",
      "(cong_B _ _ _ _ _ _ _ _ (by_B _ f g p) (by_B U a b r))",
      "(equal_B V (apply _ _ f a) (apply _ _ g b) (and p r))",
    ],
    ["arguments equal in A", "(cong_B _ _ _ _ _ _ _ _ (refl_B _ f) (by_A U a b r s))", "type-mismatch"],
  ],
  to_A: [
    ["A asks", "(to_A _ _ _ _ (by_B U a b p))", "(equal_A U a b p (= U a b))"],
    ["A takes it without asking", "(: (equal_A U a b p true) (to_A _ _ _ _ (by_B U a b p)))", "type-mismatch"],
  ],
  to_B: [
    ["A promises", "(to_B _ _ _ _ _ (by_A U a b p q))", "(equal_B U a b (and p (or (not q) (= U a b))))"],
    ["A drops its condition", "(to_B _ _ _ _ true (by_A U a b p q))", "type-mismatch"],
  ],
  contra_A: [
    [
      "denied by A",
      "(contra_A _ _ _ _ _ (by_A U a b p q) (at inside (not (= U a b))))",
      "(proved empty (all (and p (not q))))",
    ],
    ["denied by B", "(contra_A _ _ _ _ _ (by_A U a b p q) (at outside (not (= U a b))))", "type-mismatch"],
    ["another equation", "(contra_A _ _ _ _ _ (by_A U a b p q) (at inside (not (= U a d))))", "type-mismatch"],
  ],
  contra_B: [
    ["denied by B", "(contra_B _ _ _ _ (by_B U a b p) (at outside (not (= U a b))))", "(proved empty (all p))"],
    ["denied by A", "(contra_B _ _ _ _ (by_B U a b p) (at inside (not (= U a b))))", "type-mismatch"],
    ["affirmed by B", "(contra_B _ _ _ _ (by_B U a b p) (at outside (= U a b)))", "type-mismatch"],
  ],
});
