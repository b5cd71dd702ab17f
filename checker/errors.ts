/** What went wrong: bad input, a refused proof, or a limit reached. Each has its own exit code. */
export type ErrorKind = "input" | "rejected" | "limit";

/** A position in a named text. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Every failure that a user can cause. `code` names the cause for programs, `reason` for people. */
export class CraigcertError extends Error {
  override readonly name = "CraigcertError";
  readonly place: Place | undefined;

  constructor(
    readonly kind: ErrorKind,
    readonly code: string,
    readonly reason: string,
    place?: Place,
  ) {
    super(place === undefined ? reason : `${place.file}:${place.line}:${place.column}: ${reason}`);
    this.place = place && { file: place.file, line: place.line, column: place.column };
  }

  /** This error, at `place` unless it has a place already. */
  at(place: Place): CraigcertError {
    return this.place === undefined ? new CraigcertError(this.kind, this.code, this.reason, place) : this;
  }
}

export function rejection(code: string, reason: string): CraigcertError {
  return new CraigcertError("rejected", code, reason);
}

export function badInput(code: string, reason: string, place?: Place): CraigcertError {
  return new CraigcertError("input", code, reason, place);
}

/** The engine reports a full stack, string, map or buffer as a RangeError. Anything else gives nothing. */
export function asEngineLimit(error: unknown): CraigcertError | undefined {
  if (!(error instanceof RangeError && /maximum|too (big|large|long)|allocation|invalid .*length/i.test(error.message)))
    return undefined;
  return new CraigcertError("limit", "engine", `past a limit of the JavaScript engine (${error.message})`);
}
