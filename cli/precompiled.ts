// Parsing and compiling the solver take longer than solving a small problem. So the build makes solver mode one script,
// and keeps V8's bytecode for it. Another version of Node declines that bytecode and compiles the script as usual.
import { createRequire } from "node:module";

type SolverMode = typeof import("./solver-mode.js");
type Wrapper = (module: { exports?: SolverMode }, require: NodeJS.Require, url: string) => void;

/** Solver mode, from the folder dist/cli/. `saveBytecode` keeps what has been compiled so far for later runs. */
export function loadSolverMode(folder: URL): SolverMode & { saveBytecode: () => void } {
  const [source, bytecode] = [new URL("solver-mode.cjs", folder), new URL("solver-mode.bytecode", folder)];
  // Importing these would load all their lazy parts.
  const require = createRequire(source);
  const fs = require("node:fs") as typeof import("node:fs");
  const vm = require("node:vm") as typeof import("node:vm");
  const cachedData = fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined;
  const script = new vm.Script(fs.readFileSync(source, "utf8"), { filename: source.href, cachedData });
  const module = {} as { exports: SolverMode };
  (script.runInThisContext() as Wrapper)(module, require, source.href);
  return { ...module.exports, saveBytecode: () => fs.writeFileSync(bytecode, script.createCachedData()) };
}
