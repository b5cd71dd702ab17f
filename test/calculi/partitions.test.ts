import { calculusCases } from "./rules.js";

calculusCases("partitions", "(declare found (! h homes type)) (declare find (! h homes (found h)))", {
  infer: [
    ["a consequence", "(infer _ _ _ (at inside (and p q)) (\\ h (and_left _ _ h)))", "(input inside p)"],
    ["moved to another node", "(infer outside _ _ (at inside p) (\\ h h))", "type-mismatch"],
    ["no consequence", "(infer _ _ q (at inside p) (\\ h h))", "type-mismatch"],
    ["a fact of no node", "(infer inside _ _ (given p) (\\ h h))", "type-mismatch"],
  ],
  only: [
    ["a node", "(find (only _ _ (at inside p)))", "(found (only inside p (at inside p)))"],
    ["the evidence of another node", "(only outside _ (at inside p))", "type-mismatch"],
  ],
  also: [
    [
      "two nodes",
      "(find (also _ _ (at outside q) (only _ _ (at inside p))))",
      "(found (also outside q (at outside q) (only inside p (at inside p))))",
    ],
    ["the evidence of another node", "(also across _ (at outside q) (only _ _ (at inside p)))", "type-mismatch"],
  ],
});
