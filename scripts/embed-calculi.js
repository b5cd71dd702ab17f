// Writes the shipped calculi into the checker's source, so that the checker never opens a signature file.
import { readFileSync, renameSync, writeFileSync } from "node:fs";

/** Each file uses only those before it. */
const ORDER = ["logic", "partitions", "resolution", "pairs", "arithmetic", "arrays"];

const root = new URL("../", import.meta.url);
const files = ORDER.map((name) => `calculi/${name}.plf`);
const entries = files.map((file) => `  ${JSON.stringify([file, readFileSync(new URL(file, root), "utf8")])},\n`);
const target = new URL("checker/calculi.generated.ts", root);
const temporary = new URL(`${target.href}.${process.pid}`);
writeFileSync(
  temporary,
  `// Made by scripts/embed-calculi.js.\nexport const calculi: readonly (readonly [file: string, text: string])[] = [\n${entries.join("")}];\n`,
);
renameSync(temporary, target);
