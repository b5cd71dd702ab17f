import { expect, test } from "vitest";
import { load } from "./load.js";

test.each(["and", "or"])("an outermost %s lists each part once, however its nest is shared", (junction) => {
  const levels = [...Array(40).keys()].map((k) => `(let ((x (${junction} x (${junction} p${k % 3} x)))) `);
  const declarations = ["x", "p0", "p1", "p2"].map((name) => `(declare-const ${name} Bool)`).join("");
  const { printed } = load(`${declarations}(assert ${levels.join("")}x${")".repeat(40)})`);
  expect(printed).toEqual([`(${junction} x p0 p1 p2)`]);
});

test("the text of a term does not depend on which of its parts was made first", () => {
  const declarations = ["p", "q", "r"].map((name) => `(declare-const ${name} Bool)`).join("");
  const [x, y] = ["(x (or p q))", "(y (or q r))"];
  const [first, second] = [x + y, y + x].map(
    (bindings) => load(`${declarations}(assert (let (${bindings}) (ite x y (ite y x r))))`).printed,
  );
  expect(first[0]).toContain("(let ");
  expect(second).toEqual(first);
});

test("a deep nest of negations counts once towards the length of an answer", () => {
  const nest = `${"(not (and p ".repeat(20_000)}p${"))".repeat(20_000)}`;
  expect(load(`(declare-const p Bool)(assert ${nest})`).printed).toEqual([nest]);
});

test("a bound name counts towards the length of an answer at each use", () => {
  // Bound names are longer than any run of question marks that starts a symbol.
  const declarations = `(declare-const p Bool)(declare-const ${"?".repeat(200_000)} Bool)`;
  const uses = `${"(ite x x ".repeat(2000)}p${")".repeat(2000)}`;
  expect(() => load(`${declarations}(assert (let ((x (or p p))) ${uses}))`)).toThrow(
    expect.objectContaining({ kind: "limit", code: "output" }),
  );
});
