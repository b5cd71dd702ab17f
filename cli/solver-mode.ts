// The entry point of the bundle that cli/precompiled.ts loads.
import { run } from "./run.js";
import { command } from "./solve.js";

export function solverMode(args: string[]): Promise<number> {
  return run("", command, args);
}
