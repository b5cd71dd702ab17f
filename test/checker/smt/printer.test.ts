import { expect, test } from "vitest";
import { load } from "./load.js";

test.each(["and", "or"])("an outermost %s lists each part once, however its nest is shared", (junction) => {
  const levels = [...Array(40).keys()].map((k) => `(let ((x (${junction} x (${junction} p${k % 3} x)))) `);
  const declarations = ["x", "p0", "p1", "p2"].map((name) => `(declare-const ${name} Bool)`).join("");
  const { printed } = load(`${declarations}(assert ${levels.join("")}x${")".repeat(40)})`);
  expect(printed).toEqual([`(${junction} x p0 p1 p2)`]);
});
