import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../../checker/index.js";
import { interpolate } from "../../index.js";
import { ROOT, installed, sandbox } from "../cli/sandbox.js";

const FOLDER = join(ROOT, "certificates/samples");
const names = readdirSync(FOLDER).flatMap((file) => /^(.*)\.smt2$/.exec(file)?.[1] ?? []);
const read = (file: string) => readFileSync(join(FOLDER, file), "utf8");

describe.each(names)("the sample %s", (name) => {
  const problem = read(`${name}.smt2`);

  test("has a certificate that still yields its answer", () => {
    const lists = check(problem, read(`${name}.cert`)).map(({ interpolants }) =>
      problem.includes("get-uniform-interpolant") ? `${interpolants[0]}\n` : `(${interpolants.join(" ")})\n`,
    );
    expect(lists.join("")).toBe(read(`${name}.answer`));
  });

  test("has a certificate that fits no other sample", () => {
    for (const other of names.filter((other) => other !== name))
      expect(() => check(read(`${other}.smt2`), read(`${name}.cert`))).toThrow(
        expect.objectContaining({ kind: "rejected" }),
      );
  });

  test.skipIf(!installed("lfscc"))("gets a proof from today's solver that lfscc accepts", () => {
    const box = sandbox({ problem, certificate: interpolate(problem).certificate });
    const { stdout } = box.shell("craigcert check problem certificate --export out.plf >/dev/null && lfscc out.plf");
    expect(stdout).toMatch(/^(success\n)+$/);
  });
});
