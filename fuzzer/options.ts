import { badInput } from "../checker/errors.js";
import { type Part, shippedParts, userParts } from "./calculus.js";

export interface FuzzOptions {
  /** The path of an LFSC file. Without it, the shipped calculi are fuzzed. */
  readonly calculus?: string;
  /** The path of its meaning file. By default, the calculus's path with the extension `.meaning`. */
  readonly meaning?: string;
  /** The default is 1. */
  readonly seed?: number;
  /** Cases for each rule, 200 by default. A rule with side conditions gets up to twenty times as many. */
  readonly runs?: number;
  /** Fuzzes this rule alone, with the very cases that it has in a full run. */
  readonly rule?: string;
  /** Told what is being worked on. */
  readonly onProgress?: (status: string) => void;
}

/** Checks the options, fills in the defaults and reads the files. */
export function settle({ calculus, meaning, seed = 1, runs = 200 }: FuzzOptions): {
  parts: Part[];
  seed: number;
  runs: number;
} {
  if (!Number.isSafeInteger(seed)) throw badInput("usage", `the seed must be a whole number, not ${seed}`);
  if (!Number.isSafeInteger(runs) || runs < 1)
    throw badInput("usage", `runs must be a whole number of at least 1, not ${runs}`);
  if (calculus === undefined && meaning !== undefined) throw badInput("usage", "a meaning file needs a calculus");
  return { parts: calculus === undefined ? shippedParts() : userParts(calculus, meaning), seed, runs };
}

/** A shell command that repeats a run. */
export function commandFor({ calculus, meaning, seed, runs, rule }: FuzzOptions): string {
  const quoted = (word: string): string => (/^[\w./:+=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  const flags = Object.entries({ calculus, meaning, seed, runs, rule }).flatMap(([name, value]) =>
    value === undefined ? [] : `--${name}${String(value).startsWith("-") ? "=" : " "}${quoted(String(value))}`,
  );
  return ["craigcert fuzz", ...flags].join(" ");
}
