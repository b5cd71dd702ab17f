import { type Outcome, checkLfsc } from "../../../certificates/lfsc.js";
import { CraigcertError } from "../../../checker/errors.js";
import { type Limits, defaultLimits } from "../../../checker/limits.js";

export function source(text: string | Uint8Array, size = Infinity) {
  const bytes = Buffer.from(text);
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  return { file: "test.plf", chunks };
}

/** The error of an action that must fail as a user's input can. */
export function failure(action: () => unknown): CraigcertError {
  try {
    action();
  } catch (error) {
    if (error instanceof CraigcertError) return error;
    throw error;
  }
  throw new Error("accepted");
}

export function outcomes(text: string | Uint8Array, limits: Partial<Limits> = {}, size = Infinity): Outcome[] {
  const found: Outcome[] = [];
  checkLfsc([source(text, size)], { limits: { ...defaultLimits, ...limits }, strict: false }, (outcome) =>
    found.push(outcome),
  );
  return found;
}

/** "accepted", or the code of the refusal. Any other error is a crash, and is thrown. */
export function verdictOf(action: () => unknown): string {
  try {
    action();
    return "accepted";
  } catch (error) {
    if (error instanceof CraigcertError) return error.code;
    throw error;
  }
}
