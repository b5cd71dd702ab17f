// Bundles the command and the library into dist/.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import "./embed-calculi.js";

const root = fileURLToPath(new URL("../", import.meta.url));
const common = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
};

rmSync(`${root}dist`, { recursive: true, force: true });
await build({
  ...common,
  entryPoints: ["cli/main.ts", "cli/batch/worker.ts", "index.ts", "checker/index.ts", "fuzzer/index.ts"],
  outbase: ".",
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  splitting: true,
});

// Solver mode once more, as the one function that cli/precompiled.ts expects, and its bytecode.
await build({
  ...common,
  entryPoints: ["cli/solver-mode.ts"],
  outfile: "dist/cli/solver-mode.cjs",
  format: "cjs",
  define: { "import.meta.url": "moduleUrl" },
  supported: { "dynamic-import": false },
  banner: { js: '(function (module, require, moduleUrl) {"use strict";' },
  footer: { js: "})" },
});
const { outputFiles } = await build({ ...common, entryPoints: ["scripts/precompile.js"], write: false });
execFileSync(process.execPath, ["--input-type=module"], {
  cwd: root,
  input: outputFiles[0].text,
  stdio: ["pipe", "ignore", "inherit"],
});
