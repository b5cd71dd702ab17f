import { expect, test } from "vitest";
import { replay } from "../../../checker/check.js";
import { Context } from "../../../checker/context.js";
import { defaultLimits } from "../../../checker/limits.js";
import { Printer } from "../../../checker/smt/printer.js";
import { Script } from "../../../checker/smt/script.js";

const NAMES = [..."ABCDE"];
const HEADER = `${[..."abcdek"].map((name) => `(declare-const ${name} Bool)`).join("")}
(assert (! a :named A)) (assert (! (or a b) :named B)) (assert (let ((z c)) (! z :named C :weight 2)))
(assert (! (or c (! d :named inner)) :named D)) (assert (! (or b e) :named E))`;

function ask(command: string) {
  const script = new Script(defaultLimits);
  for (const { query, error } of replay(script, { file: "test", text: HEADER + command })) {
    if (error) return { error: error.reason };
    if (!query) continue;
    const context = new Context(query);
    const sharedAt = (cut: number) =>
      [..."abcdek"].filter((name) => context.shares(cut, script.scope.get("function", name) as number)).join("");
    return {
      tree: query.partitions.map(({ label, parent }) => `${label}>${query.partitions[parent]?.label ?? ""}`).join(" "),
      shared: query.partitions.slice(1).map((_, cut) => sharedAt(cut)),
      background: new Printer(script.scope).print(query.background),
    };
  }
  throw new Error("no query");
}

test.each([
  [NAMES.join(" "), "A>B B>C C>D D>E E>", ["a", "b", "bc", "b"]],
  ["(and A C) (and B D E)", "A+C>B+D+E B+D+E>", ["ac"]],
  ["A (B (C) D) E", "A>E B>D C>D D>E E>", ["a", "ab", "c", "ab"]],
  ["A (B) (C) (D) E", "A>E B>E C>E D>E E>", ["a", "ab", "c", "c"]],
  ["(A B) ((and C D)) E", "A>B B>E C+D>E E>", ["a", "b", ""]],
])("(get-interpolants %s)", (partitions, tree, shared) => {
  expect(ask(`(get-interpolants ${partitions})`)).toEqual({ tree, shared, background: "true" });
});

test("an assertion in no partition is background, and its symbols are shared", () => {
  expect(ask("(get-interpolants A (and B C D))")).toMatchObject({ background: "(or b e)", shared: ["abe"] });
});

test("assertions with one name form one partition, until they are popped", () => {
  const more = "(push) (assert (! (or e k) :named A))";
  const query = "(get-interpolants A (and B C D E))";
  expect(ask(more + query)).toMatchObject({ background: "true", shared: ["ae"] });
  expect(ask(`${more}(pop)${query}`)).toMatchObject({ background: "true", shared: ["a"] });
  expect(ask("(assert (not (! k :named A)))").error).toBe("A is declared already");
  expect(ask("(assert (! k :named inner))").error).toBe("inner is declared already");
});

test("get-interpolant shares the symbols that its conclusion has with the assertions", () => {
  expect(ask("(get-interpolant I (or d k))")).toMatchObject({ shared: ["d"] });
});

test.each([
  ["(get-interpolants)", "at least one partition"],
  ["(get-interpolants A F)", "no assertion is named F"],
  ["(get-interpolants A inner)", "no assertion is named inner"],
  ["(get-interpolants A (and B A))", "A is in the query twice"],
  ["(get-interpolants A (B))", "needs a partition after it"],
  ["(get-interpolants A () B)", "expected a subtree"],
  ["(get-interpolant I 1)", "the conclusion has the sort Int"],
])("%s is refused", (command, message) => {
  expect(ask(command).error).toContain(message);
});
