import { CraigcertError, asEngineLimit } from "../checker/errors.js";

/** A fault of craigcert's own. Like a rejected proof, it means that there is no answer to trust. */
export function bug(reason: string): CraigcertError {
  return new CraigcertError("rejected", "internal", `this is a bug in craigcert, not in the input: ${reason}`);
}

/** Whatever was thrown, as an error that a user can be shown. */
export function explained(error: unknown): CraigcertError {
  if (error instanceof CraigcertError) return error;
  const limit = asEngineLimit(error);
  if (limit !== undefined) return limit;
  const failure = bug(error instanceof Error ? error.message : String(error));
  failure.cause = error;
  return failure;
}
