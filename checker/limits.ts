import { CraigcertError } from "./errors.js";

/** Bounds on the work that one input can cause. */
export interface Limits {
  /** Open brackets in a script, and pending calls in a side condition. A proof may nest four times as deep. */
  readonly nesting: number;
  /** Characters in one number, as written or as computed. */
  readonly numeralLength: number;
  /** Calls made by one side condition. */
  readonly steps: number;
  /** Megabytes of terms. */
  readonly termMemory: number;
  /** Called now and then during long work, which it can stop by throwing. */
  readonly poll: () => void;
}

export const defaultLimits: Limits = {
  nesting: 2_000_000,
  numeralLength: 100_000,
  steps: 200_000_000,
  termMemory: 1024,
  poll: () => undefined,
};

const descriptions = {
  nesting: "nesting",
  numeralLength: "the length of a number",
  steps: "side-condition steps",
  termMemory: "megabytes of terms",
};

export function pastLimit(limits: Limits, name: keyof typeof descriptions): CraigcertError {
  return new CraigcertError("limit", name, `past the limit on ${descriptions[name]} (${limits[name]})`);
}
