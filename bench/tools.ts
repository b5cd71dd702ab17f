import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const [OURS, FAST, SMTINTERPOL, OPENSMT] = ["craigcert", "fast", "smtinterpol", "opensmt"];
export const [CHECK, LFSC, LFSCC] = ["check", "lfsc", "lfscc"];
export const SOLVERS = [OURS, FAST, SMTINTERPOL, OPENSMT];

const TITLES = new Map([
  [FAST, "craigcert --fast"],
  [SMTINTERPOL, "SMTInterpol"],
  [OPENSMT, "OpenSMT"],
  [CHECK, "craigcert check"],
  [LFSC, "craigcert lfsc"],
]);

export function titleOf(tool: string): string {
  return TITLES.get(tool) ?? tool;
}

/** Whether the tool is a command of craigcert. */
export function isOurs(tool: string): boolean {
  return [OURS, FAST, CHECK, LFSC].includes(tool);
}

export function isAvailable(tool: string): boolean {
  return isOurs(tool) || (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(join(folder, tool)));
}

/** The start of a tool's command line. `main` is craigcert's script. */
export function commandOf(tool: string, main: string): string[] {
  if (!isOurs(tool)) return [tool];
  return [process.execPath, main, ...(tool === OURS ? [] : [tool === FAST ? "--fast" : tool])];
}
