import { readFileSync, readdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { Printer } from "../../checker/smt/printer.js";
import { readQuery } from "../../checker/smt/query.js";
import { Reader } from "../../checker/smt/reader.js";
import { defaultLimits } from "../../checker/limits.js";
import { load } from "../checker/smt/load.js";
import { expectImplies, startZ3 } from "./oracle.js";
import { interpolantsOf } from "./run.js";

beforeAll(startZ3);
const folder = new URL("cases/", import.meta.url);

test.each(readdirSync(folder).filter((name) => name.endsWith(".smt2")))("%s", (name) => {
  const text = readFileSync(new URL(name, folder), "utf8");
  const { script } = load(text);
  const reader = new Reader(name, defaultLimits);
  reader.feed(/^\(get-interpolants.*/m.exec(text)![0]);
  reader.end();
  const { partitions, background } = readQuery(script, reader.next()!);
  const printer = new Printer(script.scope);
  const declarations = text.match(/^\(declare-.*/gm)!.join("\n");
  for (const strength of ["strong", "weak"] as const) {
    const interpolants = interpolantsOf(text, { strength });
    expect(interpolants).toHaveLength(partitions.length - 1);
    partitions.forEach(({ formula }, node) => {
      const children = interpolants.filter((_, child) => partitions[child].parent === node);
      expectImplies(
        declarations,
        [printer.print(background), printer.print(formula), ...children],
        interpolants[node] ?? "false",
      );
    });
  }
});
