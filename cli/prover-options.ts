import type { ProverOptions } from "../session/prover.js";
import type { Arguments, Option } from "./command.js";

/** For the `options` of a command that solves. */
export const proverOptions = {
  strength: { value: "strong|middle|weak", help: "which of a proof's interpolants to give (default strong)" },
  fast: { help: "skip the certificate and the checker: the answers are unchecked" },
} satisfies Record<string, Option>;

export function proverOptionsOf(args: Arguments): ProverOptions {
  return { strength: args.choice("strength", ["strong", "middle", "weak"]), fast: args.flag("fast") };
}
