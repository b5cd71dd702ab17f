import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { families } from "../../bench/families.js";
import { defaultLimits } from "../../checker/limits.js";
import type { Edge, PageData, QueryData } from "../../explain/data.js";
import { excerptAt } from "../../explain/excerpt.js";
import { explain } from "../../explain/explain.js";
import { formulaAt, termText } from "../../explain/page/terms.js";
import { ROOT, sandbox } from "../cli/sandbox.js";

const sample = (name: string) => readFileSync(join(ROOT, "certificates/samples", name), "utf8");

function explained(problem: string, certificate?: string) {
  const box = sandbox({ "p.smt2": problem });
  const { status, stderr } = box.run(
    `explain p.smt2 ${certificate === undefined ? "" : "-"} --out p.html`,
    certificate,
  );
  const data: PageData = JSON.parse(/id="data">(.*)<\/script>/.exec(box.read("p.html"))![1]);
  return { status, stderr, ...data };
}

function graphs(query: QueryData): string[][] {
  const pair = (ends: readonly number[]) =>
    ends
      .map((id) => termText(query, id, 99))
      .sort()
      .join(" ");
  const spell = ({ kind, ends, colour, parents }: Edge) =>
    [`${query.partitions[colour]?.label ?? "-"} ${kind} ${pair(ends)}`, ...parents.map(pair)].join(" by ");
  return query.steps.flatMap(({ graph }) => (typeof graph === "object" ? [graph.map(spell).sort()] : []));
}

describe("graphs", () => {
  test("show the whole of a lemma that spans partitions, and not what its leaves hand over", () => {
    expect(graphs(explained(sample("congruence.smt2"), sample("congruence.cert")).queries[0])).toEqual([
      [
        "- refuted false true",
        "A congruence (p a) (p s) by a s",
        "A literal (p a) true",
        "A literal a s",
        "B congruence (p b) (p s) by b s",
        "B literal (p b) false",
        "B literal b s",
      ],
    ]);
  });
  test("are found in the rules for pairs too", () => {
    expect(graphs(explained(sample("two-provers.smt2"), sample("two-provers.cert")).queries[0])).toEqual([
      ["A congruence (f x) (f y) by x y", "A literal (f x) u", "A literal (f y) v", "B literal x y", "B refuted u v"],
    ]);
  });
  test("join the ends of each parent and of each refuted disequality by a path", () => {
    const { queries } = explained(
      [families.ladder(6), families.diamond(4), families["trace-uf"](4), families.deep(5)].join("(reset)"),
    );
    for (const { steps } of queries) {
      const all = steps.flatMap(({ graph }) => (typeof graph === "object" ? [graph] : []));
      expect(all).not.toHaveLength(0);
      for (const graph of all) {
        expect(graph.filter(({ kind }) => kind === "refuted")).not.toHaveLength(0);
        for (const [from, to] of graph.flatMap(({ kind, ends, parents }) => (kind === "refuted" ? [ends] : parents))) {
          const reached = new Set([from]);
          for (const id of reached)
            for (const { kind, ends } of graph)
              if (kind !== "refuted" && ends.includes(id)) ends.forEach((end) => reached.add(end));
          expect(reached).toContain(to);
        }
      }
    }
  });
});

test("the root's partial interpolant is the interpolant, at every cut", () => {
  const [query] = explained(families["trace-lia"](5)).queries;
  const root = query.steps[query.roots[0]];
  expect(root.clause).toEqual([]);
  const cuts = query.partitions.slice(0, -1);
  expect(cuts.map((_, cut) => formulaAt(query, root.partials, cut))).toEqual(cuts.map((it) => it.interpolant));
  expect(new Set(cuts.map((it) => it.interpolant)).size).toBe(6);
});

test("a proof is cut to the caps, and says so", () => {
  const text = families.ladder(500);
  const box = sandbox({ "p.smt2": text });
  box.run("p.smt2 --certificate p.cert");
  const certificate = { file: "c", chunks: [Buffer.from(box.read("p.cert"))] };
  const caps = { steps: 300, terms: 3000, symbols: 600 };
  const [query] = explain({ file: "p", text }, certificate, defaultLimits, caps).queries;
  expect(query).toMatchObject({ status: "certified", omittedSymbols: 1004 - 600 });
  expect(query.totalSteps).toBeGreaterThan(1000);
  expect(query.steps).toHaveLength(300);
  expect(query.steps.some(({ omittedPremises }) => omittedPremises > 0)).toBe(true);
  expect(query.terms.slice(3000).filter((term) => term.length > 1)).toEqual([]);
  expect(query.operators).toContainEqual({ text: "‹omitted›" });
});

test("a step is found although a later one solves its holes", () => {
  const certificate = sample("two-provers.cert").replace(
    "(to_B _ _ _ _ _ u_is_v)",
    "(trans_B _ _ _ _ _ _ (refl_B _ _) (to_B _ _ _ _ _ u_is_v))",
  );
  const { status, queries } = explained(sample("two-provers.smt2"), certificate);
  expect(status).toBe(0);
  expect(queries[0].steps.find(({ rule }) => rule === "trans_B")?.premises).toHaveLength(2);
});

describe("a rejection", () => {
  const [problem, certificate] = [sample("tree.smt2"), sample("tree.cert")];

  test("keeps the earlier queries, and gives the failing one no interpolant", () => {
    const at = certificate.lastIndexOf("and_left");
    const { status, queries, rejection } = explained(
      problem,
      `${certificate.slice(0, at)}and_lft${certificate.slice(at + 8)}`,
    );
    expect(status).toBe(1);
    expect(queries.map((query) => query.status)).toEqual(["certified", "rejected"]);
    expect(queries[1].partitions.map(({ interpolant }) => interpolant)).toEqual([undefined, undefined, undefined]);
    expect(queries[1].printed).toBeUndefined();
    expect(queries[1].roots).not.toHaveLength(0);
    expect(rejection?.excerpt.map(({ marked }) => marked).join("")).toBe("and_lft");
  });
  test.each(["", "junk", certificate.slice(0, 700), `${certificate}(unanswered)`])("%# has a page", (text) => {
    const { status, stderr, rejection } = explained(problem, text);
    expect(status).toBe(1);
    expect(stderr).toContain(rejection?.message);
    expect(stderr).not.toContain("bug");
  });
  test("shows only a window of a long line", () => {
    const chunks = ["a\r", `\n${"x ".repeat(5000)}(here ${"y".repeat(5000)}`].map((text) => Buffer.from(text));
    const [first, second] = excerptAt(chunks, { file: "", line: 2, column: 10_001 });
    expect([first.before, second.marked, second.before.length]).toEqual(["a", "(here", 301]);
  });
});

test("a uniform query shows its result, and one without an answer says why", () => {
  const { status, queries, notes } = explained(`(declare-const p Bool)(declare-const q Bool)
    (assert (! (and p (=> p q)) :named A))(assert (! q :named B))
    (get-uniform-interpolant A (p))(check-sat)(get-interpolants A B)`);
  expect(status).not.toBe(0);
  expect(queries).toMatchObject([
    { status: "certified", printed: "q", uniform: { eliminated: ["p"] } },
    { status: "unanswered" },
  ]);
  expect(notes.join()).toMatch(/sat/);
});

test.each([
  ["p.smt2", "--out is missing"],
  ["p.smt2 --out p.smt2", "also an input"],
  ["p.smt2 missing.cert --out p.html", "no such file"],
  ["p.smt2 p.smt2 --strength weak --out p.html", "fixes the strength"],
])("explain %s is refused, and writes nothing", (line, message) => {
  const box = sandbox({ "p.smt2": sample("tree.smt2") });
  expect(box.run(`explain ${line}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(box.list()).toEqual(["p.smt2"]);
});
