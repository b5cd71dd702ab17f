import { createRequire } from "node:module";
import { CraigcertError } from "../checker/errors.js";
import { type Limits, defaultLimits } from "../checker/limits.js";
import type { Statistics } from "../session/statistics.js";
import type { Arguments, Option } from "./command.js";
import { isTerminal, showStatus } from "./terminal.js";

/** Bounds on input files, in megabytes. */
export interface FileLimits {
  /** A text that is held whole, such as a script. */
  readonly fileSize: number;
  /** A text that is read in pieces. */
  readonly certificateSize: number;
}

/** The numbers behind a run's limits, as data that can be sent to another process. */
export interface Bounds extends Omit<Limits, "poll">, FileLimits {
  readonly seconds: number;
  readonly megabytes: number;
}

/** The limits of one run. Its `poll` watches the clock and the memory, and shows progress on a terminal. */
export interface RunLimits extends Limits, FileLimits {
  /** Gives the work that follows the whole time limit again. */
  restartClock(): void;
}

const defaults = { ...defaultLimits, fileSize: 256, certificateSize: 65_536 };

/** For a command's `options`. */
export const limitOptions = {
  timeout: { value: "SECONDS", help: "give up after this long" },
  "max-memory": { value: "MB", help: "give up when the process holds more (default: near Node's heap limit)" },
  "max-file-size": { value: "MB", help: `largest script or answer (default ${defaults.fileSize})` },
  "max-certificate-size": { value: "MB", help: `largest certificate or proof (default ${defaults.certificateSize})` },
  "max-nesting": { value: "N", help: `deepest nesting (default ${defaults.nesting})` },
  "max-command-size": { value: "N", help: `most words in one command (default ${defaults.commandSize})` },
  "max-numeral-length": { value: "N", help: `longest number (default ${defaults.numeralLength})` },
  "max-steps": { value: "N", help: `most steps of one side condition (default ${defaults.steps})` },
  "max-term-memory": { value: "MB", help: `most memory for terms (default ${defaults.termMemory})` },
} satisfies Record<string, Option>;

/** Milliseconds between looks at the memory, and before progress is first shown. */
const [INTERVAL, PATIENCE] = [100, 1000];

export function boundsOf(args: Arguments): Bounds {
  return {
    seconds: args.positive("timeout") ?? Infinity,
    megabytes: args.integer("max-memory") ?? Infinity,
    fileSize: args.positive("max-file-size") ?? defaults.fileSize,
    certificateSize: args.positive("max-certificate-size") ?? defaults.certificateSize,
    nesting: args.integer("max-nesting") ?? defaults.nesting,
    commandSize: args.integer("max-command-size") ?? defaults.commandSize,
    numeralLength: args.integer("max-numeral-length") ?? defaults.numeralLength,
    steps: args.integer("max-steps") ?? defaults.steps,
    termMemory: args.integer("max-term-memory") ?? defaults.termMemory,
  };
}

/** The limits that a command line asks for. The line of progress tells of `statistics`, if they are given. */
export function limitsOf(args: Arguments, statistics?: Statistics): RunLimits {
  if (!isTerminal(2)) return enforce(boundsOf(args), () => undefined);
  process.on("exit", () => showStatus(""));
  return enforce(boundsOf(args), (elapsed) => elapsed > PATIENCE && showStatus(progress(elapsed / 1000, statistics)));
}

/** Starts the clock. `tick` is told the milliseconds since then, a few times a second while there is work. */
export function enforce(bounds: Bounds, tick: (elapsed: number) => unknown): RunLimits {
  const { seconds, megabytes } = bounds;
  let start = performance.now();
  let nextLook = start + INTERVAL;
  return {
    ...bounds,
    restartClock: () => void (start = performance.now()),
    poll() {
      const now = performance.now();
      if (now - start > seconds * 1000)
        throw new CraigcertError("limit", "timeout", `past the time limit (${seconds} s)`);
      if (now < nextLook) return;
      nextLook = now + INTERVAL;
      requireMemory(megabytes);
      tick(now - start);
    },
  };
}

/** Gives up before the engine would, since that ends the process with a dump. */
function requireMemory(megabytes: number): void {
  const resident = process.memoryUsage.rss() / 2 ** 20;
  if (resident > megabytes) throw new CraigcertError("limit", "memory", `past the limit on memory (${megabytes} MB)`);
  // node:v8 takes as long to load as a small problem to solve.
  if (resident < 128) return;
  const v8 = createRequire(import.meta.url)("node:v8") as typeof import("node:v8");
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  if (used < 0.85 * limit - 48 * 2 ** 20) return;
  const reason = `Node's heap of ${limit >>> 20} MB is nearly full; NODE_OPTIONS=--max-old-space-size=MB sets it`;
  throw new CraigcertError("limit", "heapMemory", reason);
}

function progress(seconds: number, statistics?: Statistics): string {
  const counts = [...(statistics?.counts ?? [])].map(([name, count]) => `${count} ${name}`);
  return [`${statistics?.current ?? "working"}: ${Math.floor(seconds)} s`, ...counts].join(", ");
}
