import type { CraigcertError } from "../checker/errors.js";

export const Exit = { Done: 0, Rejected: 1, Input: 2, Limit: 3 } as const;

export function exitCodeOf({ kind }: CraigcertError): number {
  return kind === "rejected" ? Exit.Rejected : kind === "input" ? Exit.Input : Exit.Limit;
}

/** The code of a run that has met both outcomes. A rejection outweighs bad input, and bad input a limit. */
export function worse(a: number, b: number): number {
  return a === Exit.Done || b === Exit.Done ? a + b : Math.min(a, b);
}
