import { PHASES, type Phase, type Statistics } from "../session/statistics.js";
import type { Arguments, Option } from "./command.js";
import { writeWhole } from "./output.js";
import { note } from "./terminal.js";

/** What `--stats-json` writes. `total` is the time since the process started. */
export interface Measurements {
  readonly seconds: Readonly<Record<Phase | "total", number>>;
  readonly peakMegabytes: number;
  readonly counts: Readonly<Record<string, number>>;
}

/** For a command's `options`. */
export const statisticsOptions = {
  stats: { help: "print counters, times and peak memory on standard error" },
  "stats-json": { value: "FILE", help: "write the same figures as JSON" },
} satisfies Record<string, Option>;

export function measure({ seconds, counts }: Statistics): Measurements {
  return {
    seconds: { ...seconds, total: process.uptime() },
    peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024),
    counts: Object.fromEntries(counts),
  };
}

/** Prints and writes the figures that the command line asks for. */
export function reportStatistics(args: Arguments, statistics: Statistics): void {
  const measurements = measure(statistics);
  const path = args.text("stats-json");
  if (path !== undefined) writeWhole(path, `${JSON.stringify(measurements)}\n`, args.operands);
  if (!args.flag("stats")) return;
  const rows = [
    ...Object.entries(measurements.counts),
    ...[...PHASES, "total" as const].map((phase) => [phase, `${measurements.seconds[phase].toFixed(3)} s`]),
    ["peak memory", `${measurements.peakMegabytes} MB`],
  ];
  note(rows.map(([name, value]) => `${name.padEnd(23)} ${value}`).join("\n"));
}
