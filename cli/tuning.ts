import { createRequire } from "node:module";

/** With less input than this, loading node:v8 costs more than it saves. */
const SMALL_INPUT = 4096;

let tuned = false;

/**
 * Told how many bytes of input have been read. By default V8 spends twice as long on optimising the solver and the
 * kernel as a run of a few seconds spends in them, and collects a young heap of 1 MB dozens of times.
 */
export function tuneFor(bytes: number): void {
  if (tuned || bytes < SMALL_INPUT) return;
  tuned = true;
  const v8 = createRequire(import.meta.url)("node:v8") as typeof import("node:v8");
  v8.setFlagsFromString("--max-inlined-bytecode-size-cumulative=150 --semi-space-growth-factor=16");
}
