import { calculusCases } from "./rules.js";

// s and t go from U to V, and z and w from Int to V.
const prelude = `
  (declare s (term (Array U V))) (declare t (term (Array U V)))
  (declare z (term (Array Int V))) (declare w (term (Array Int V))) (declare k (term Int))
  (declare all_functions all_arrays) (declare agreeing agreeing_arrays)`;

const call = (...terms: string[]) => terms.reduce((f, x) => `(apply _ _ ${f} ${x})`);
const read = (array: string, index: string) => call("(select _ _)", array, index);
const equal = (left: string, right: string) => `(= _ ${left} ${right})`;
const written = call("(store _ _)", "s", "a", "v");
const diff = call("(diff _ _)", "s", "t");
const last = call("(maxdiff _)", "z", "w");
const agreeAt = (index: string) => equal(read("z", index), read("w", index));

calculusCases("arrays", prelude, {
  read_same: [
    ["the written index", "(read_same _ _ s a v)", `(holds ${equal(read(written, "a"), "v")})`],
    ["another index", `(: (holds ${equal(read(written, "b"), "v")}) (read_same _ _ s a v))`, "type-mismatch"],
    ["an index of another sort", "(read_same _ _ s v v)", "type-mismatch"],
    ["a function for an array", "(read_same _ _ f a v)", "type-mismatch"],
  ],
  read_other: [
    [
      "another index",
      "(read_other _ _ s _ v _ (given (not (= U a b))))",
      `(holds ${equal(read(written, "b"), read("s", "b"))})`,
    ],
    ["an equal index", "(read_other _ _ s a v b (given (= U a b)))", "type-mismatch"],
    ["a third index", "(read_other _ _ s a v b (given (not (= U a d))))", "type-mismatch"],
  ],
  extensionality: [
    [
      "equal at their diff",
      `(extensionality _ _ s t (given ${equal(read("s", diff), read("t", diff))}))`,
      "(holds (= _ s t))",
    ],
    [
      "equal somewhere else",
      `(@ h (given ${equal(read("s", "a"), read("t", "a"))}) (extensionality _ _ s t h))`,
      "type-mismatch",
    ],
  ],
  read_const: [
    [
      "all functions",
      "(read_const _ _ v a all_functions)",
      `(holds ${equal(read(call("(const _ _)", "v"), "a"), "v")})`,
    ],
    ["the other reading", "(read_const _ _ v k agreeing)", "type-mismatch"],
    ["no reading", "(read_const _ _ v k _)", "unsolved-hole"],
  ],
  maxdiff_natural: [
    ["integer indexes", "(maxdiff_natural _ z w agreeing)", `(holds (<= _ (int 0) ${last}))`],
    ["other indexes", "(maxdiff_natural _ s t agreeing)", "type-mismatch"],
    ["the other reading", "(maxdiff_natural _ z w all_functions)", "type-mismatch"],
  ],
  maxdiff_above: [
    ["above", `(maxdiff_above _ z w _ agreeing (given (not (<= _ k ${last}))))`, `(holds ${agreeAt("k")})`],
    ["at or above", `(maxdiff_above _ z w k agreeing (given (<= _ ${last} k)))`, "type-mismatch"],
    ["the other reading", `(maxdiff_above _ z w _ all_functions (given (not (<= _ k ${last}))))`, "type-mismatch"],
  ],
  maxdiff_differs: [
    ["equal there", `(maxdiff_differs _ z w agreeing (given ${agreeAt(last)}))`, `(holds (<= _ ${last} (int 0)))`],
    ["equal somewhere else", `(maxdiff_differs _ z w agreeing (given ${agreeAt("k")}))`, "type-mismatch"],
    ["the other reading", `(maxdiff_differs _ z w all_functions (given ${agreeAt(last)}))`, "type-mismatch"],
  ],
});
