import { calculusCases } from "./rules.js";

// With one cut, A is inside and B outside. With two, the sequence is S0, S1, S2.
const homes = { A: "inside", B: "outside", S1: "(split outside inside)" };
const literals = [
  ["pA", "p", "at_A", "inside"],
  ["qB", "q", "at_B", "outside"],
  ["rAB", "r", "(also _ _ (at inside true) at_B)", "across"],
  ["rS1", "r", "at_S1", homes.S1],
];
const prelude = `
  ${Object.entries(homes)
    .map(([node, sides]) => `(define at_${node} (only _ _ (at ${sides} true)))`)
    .join("")}
  ${literals
    .map(
      ([name, formula, home, sides]) => `
        (declare ${name} variable) (declare ${name}.e (names ${name} ${formula} ${home} ${sides}))
        (define +${name} (lit positive _ _ _ _ ${name}.e)) (define -${name} (lit negative _ _ _ _ ${name}.e))`,
    )
    .join("")}
  (declare i formula) (declare j formula) (declare k formula)
  (declare known (! d clause (! i partials (proved d i))))
  (declare tautology (! d clause (valid d)))
  (declare literal_is (! l literal type)) (declare read (! l literal (literal_is l)))`;

const clause = (text: string) => text.split(" ").reduceRight((rest, l) => (l ? `(c ${l} ${rest})` : rest), "empty");
const chain = (goal: string, ...steps: [literals: string, formula: string][]) =>
  `(resolve ${clause(goal)} _ _ ${steps.reduceRight((rest, [d, i]) => `(by _ _ _ (known ${clause(d)} (all ${i})) ${rest})`, "qed")})`;
const leaf = (node: string, d: string) => `(leaf _ _ _ _ (at ${node} true) (\\ h (tautology ${clause(d)})))`;
const proved = (d: string, i: string) => `(proved ${clause(d)} ${i})`;

calculusCases("resolution", prelude, {
  lit: [
    ["as named", "(read (lit positive pA p at_A inside pA.e))", "(literal_is +pA)"],
    ["another formula", "(lit positive pA q _ _ pA.e)", "type-mismatch"],
    ["other homes", "(lit negative pA p at_B _ pA.e)", "type-mismatch"],
    ["other sides", "(lit negative pA p _ outside pA.e)", "type-mismatch"],
    ["the name of another variable", "(lit negative qB _ _ _ pA.e)", "type-mismatch"],
  ],
  atom: [
    ["one home", "(atom p at_A inside _ (\\ x (\\ e (known empty (all i)))))", proved("", "(all i)")],
    [
      "homes on both sides of the first cut",
      "(atom p (also _ _ (at inside true) at_S1) (split across inside) _ (\\ x (\\ e (known empty (all i)))))",
      proved("", "(all i)"),
    ],
    ["false sides", "(atom p at_A outside _ (\\ x (\\ e (known empty (all i)))))", "side-condition-failed"],
    [
      "a clause that outlives its variable",
      "(atom p at_A _ _ (\\ x (\\ e (known (c (lit positive _ _ _ _ e) empty) (all i)))))",
      "type-mismatch",
    ],
  ],
  keep: [
    [
      "named and used",
      "(keep _ _ _ (known (c +pA empty) (all i)) (\\ it (resolve empty _ _ (by _ _ _ it (by _ _ _ (known (c -pA empty) (all j)) qed)))))",
      proved("", "(all (or i j))"),
    ],
    ["taken for the empty clause", "(keep _ _ _ (known (c +pA empty) (all i)) (\\ it it))", "type-mismatch"],
    ["given another interpolant", "(keep _ _ (all j) (known empty (all i)) (\\ it it))", "type-mismatch"],
  ],
  deny: [
    ["a positive literal", "(deny +pA _ _ (\\ h (conflict (absurd _ (given p) h))))", "(valid (c +pA empty))"],
    ["a negative literal", "(deny -pA _ _ (\\ h (conflict (absurd _ h (given (not p))))))", "(valid (c -pA empty))"],
    ["the literal assumed", "(deny +pA p _ (\\ h (tautology empty)))", "side-condition-failed"],
    ["another formula assumed", "(deny -pA q _ (\\ h (tautology empty)))", "side-condition-failed"],
  ],
  conflict: [
    ["false", "(conflict (given false))", "(valid empty)"],
    ["true", "(conflict truth)", "type-mismatch"],
  ],
  leaf: [
    ["A's own literal", leaf(homes.A, "+pA"), proved("+pA", "(all false)")],
    ["B's own literal", leaf(homes.B, "+qB"), proved("+qB", "(all true)")],
    ["a shared literal", leaf(homes.A, "+rAB"), proved("+rAB", "(all false)")],
    ["B's literal at A is promised", leaf(homes.A, "+pA +qB"), proved("+pA +qB", "(all q)")],
    ["two of B's literals at A", leaf(homes.A, "-qB +qB"), proved("-qB +qB", "(all true)")],
    ["A's literal at B is denied", leaf(homes.B, "+pA -qB"), proved("+pA -qB", "(all (not p))")],
    ["the middle of a sequence", leaf(homes.S1, "-pA +qB +rS1"), proved("-pA +qB +rS1", "(fork (all p) (all q))")],
    [
      "a stated interpolant that hides a literal",
      "(leaf _ _ _ (all false) (at inside true) (\\ h (tautology (c +qB empty))))",
      "side-condition-failed",
    ],
    ["the formula of another node", "(leaf outside _ _ _ (at inside false) (\\ h (conflict h)))", "type-mismatch"],
    ["a lemma that needs more", "(leaf _ _ _ _ (at inside p) (\\ h (: (valid empty) h)))", "type-mismatch"],
  ],
  qed: [
    ["no steps", "qed", "(antecedents done)"],
    ["a step", "(: (antecedents (step empty (all false) done)) qed)", "type-mismatch"],
  ],
  by: [
    ["a proved clause", "(by _ _ _ (known empty (all i)) qed)", "(antecedents (step empty (all i) done))"],
    ["another interpolant", "(by _ (all j) _ (known empty (all i)) qed)", "type-mismatch"],
    ["a valid clause", "(by _ (all i) _ (tautology empty) qed)", "type-mismatch"],
  ],
  resolve: [
    ["a pivot in A", chain("", ["+pA", "i"], ["-pA", "j"]), proved("", "(all (or i j))")],
    ["a pivot in B", chain("", ["+qB", "i"], ["-qB", "j"]), proved("", "(all (and i j))")],
    ["a shared pivot", chain("", ["+rAB", "i"], ["-rAB", "j"]), proved("", "(all (and (or r i) (or (not r) j)))")],
    [
      "a shared pivot, negative first",
      chain("", ["-rAB", "j"], ["+rAB", "i"]),
      proved("", "(all (and (or r i) (or (not r) j)))"),
    ],
    [
      "a pivot in the middle of a sequence",
      chain("", ["+rS1", "i"], ["-rS1", "j"]),
      proved("", "(fork (all (and i j)) (all (or i j)))"),
    ],
    [
      "a chain that leaves a literal",
      chain("-rAB", ["+pA -rAB", "i"], ["-pA +qB", "j"], ["-qB -pA", "k"]),
      proved("-rAB", "(all (or i (and j k)))"),
    ],
    ["weakening", chain("+pA +qB", ["+qB", "i"]), proved("+pA +qB", "(all i)")],
    [
      "no mark is left for the next chain",
      `(@ first ${chain("+pA", ["+qB", "i"], ["-qB", "j"])} ${chain("", ["+pA", "i"], ["-pA", "j"])})`,
      proved("", "(all (or i j))"),
    ],
    ["a pivot with one sign", chain("", ["+pA", "i"], ["+pA", "j"]), "side-condition-failed"],
    ["a dropped literal", chain("", ["+pA +qB", "i"], ["-pA", "j"]), "side-condition-failed"],
    ["two pivots at once", chain("", ["+pA +qB", "i"], ["-pA -qB", "j"]), "side-condition-failed"],
    ["one formula under two variables", chain("", ["+rAB", "i"], ["-rS1", "j"]), "side-condition-failed"],
    ["a flipped literal", chain("-pA", ["+pA", "i"]), "side-condition-failed"],
    ["no steps", chain(""), "side-condition-failed"],
    ["a repeated literal that cancels its mark", chain("+pA +pA", ["+pA", "i"]), "side-condition-failed"],
    ["a stated interpolant", "(resolve empty _ (all j) (by _ _ _ (known empty (all i)) qed))", "side-condition-failed"],
  ],
});
