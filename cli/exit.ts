import { CraigcertError } from "../checker/errors.js";

export const Exit = { Done: 0, Rejected: 1, Input: 2, Limit: 3 } as const;

export function exitCodeOf({ kind }: CraigcertError): number {
  return kind === "rejected" ? Exit.Rejected : kind === "input" ? Exit.Input : Exit.Limit;
}

/** The code of a run that has met both outcomes. A rejection outweighs bad input, and bad input a limit. */
export function worse(a: number, b: number): number {
  return a === Exit.Done || b === Exit.Done ? a + b : Math.min(a, b);
}

/** More than this many faulty commands in a row are no script, and reporting each could take hours. */
const MOST_FAULTS = 10_000;

/** The exit code of a script, from what became of each of its commands. */
export class Tally {
  exit: number = Exit.Done;
  #inARow = 0;

  add(error: CraigcertError | undefined): void {
    this.#inARow = error === undefined ? 0 : this.#inARow + 1;
    if (error === undefined) return;
    this.exit = worse(this.exit, exitCodeOf(error));
    if (this.#inARow === MOST_FAULTS)
      throw new CraigcertError(
        "input",
        "faults",
        `giving up after ${MOST_FAULTS} faulty commands in a row`,
        error.place,
      );
  }
}
