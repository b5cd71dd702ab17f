import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";

export const root = fileURLToPath(new URL("../../", import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), "craigcert-fuzzer-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Writes a calculus, and its meaning if there is one, into a new folder. Returns the calculus's path. */
export function calculusOf(rules: string | Uint8Array, meaning?: string | Uint8Array, name = "rules") {
  const folder = mkdtempSync(join(scratch, "case-"));
  writeFileSync(join(folder, `${name}.plf`), rules);
  if (meaning !== undefined) writeFileSync(join(folder, `${name}.meaning`), meaning);
  return join(folder, `${name}.plf`);
}

export function textOf(file: string) {
  return readFileSync(join(root, file), "utf8");
}

/** A copy of a shipped calculus with one change. */
export function changed(name: string, from: string, to: string) {
  const text = textOf(`calculi/${name}.plf`);
  expect(text).toContain(from);
  return calculusOf(text.replace(from, to), undefined, "copy");
}

export function craigcert(...args: string[]) {
  return spawnSync(process.execPath, [join(root, "dist/cli/main.js"), ...args], { encoding: "utf8", cwd: root });
}

/** A calculus that stands alone, to which tests add rules and items. */
export const SMALL = {
  rules: `(declare formula type)
(declare false formula)
(declare not (! p formula formula))
(declare and (! p formula (! q formula formula)))
(declare holds (! p formula type))
(declare left (! p formula (! q formula (! h (holds (and p q)) (holds p)))))
`,
  meaning: `symbols formula named ["p", "q"] in booleans;
value false = false;
value (not p) = not value(p);
value (and p q) = value(p) and value(q);
judgement (holds p) = value(p);
`,
};
