import { spawn } from "node:child_process";
import { closeSync, openSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Cost } from "./records.js";

export interface Finished {
  readonly cost: Cost;
  readonly timedOut: boolean;
  readonly exit: number | null;
  /** The files that hold what the process printed. */
  readonly stdout: string;
  readonly stderr: string;
}

/** Node does not tell a child's CPU time, but a shell does. */
const WRAPPER = 'out=$1; shift; "$@" 3>&- & echo $! >&3; wait $!; code=$?; times >"$out"; exit $code';
const SAMPLE_MILLISECONDS = 10;
/** An exit noticed later than this waited for another job's output to be read. */
const LATE_MILLISECONDS = 20;

const groups = new Set<number>();

/** Extra certificates are parsed at every start of Node, which would be charged to the tool. */
export function childEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
}

/** Ends whatever `measure` has started and is still running. */
export function stopAll(): void {
  for (const group of groups) kill(-group);
}

/** Runs a command for at most `seconds`. Its output goes to files in `folder`, so that nothing makes it wait. */
export function measure(command: readonly string[], seconds: number, folder: string): Promise<Finished> {
  const [stdout, stderr, times] = ["stdout", "stderr", "times"].map((name) => join(folder, name));
  const outputs = [stdout, stderr, times].map((path) => openSync(path, "w"));
  const start = performance.now();
  const shell = spawn("sh", ["-c", WRAPPER, "sh", times, ...command], {
    stdio: ["ignore", outputs[0], outputs[1], "pipe"],
    env: childEnvironment(),
    detached: true,
  });
  for (const descriptor of outputs) closeSync(descriptor);
  return new Promise((resolve, reject) => {
    shell.on("error", reject);
    const group = shell.pid;
    if (group === undefined) return;
    groups.add(group);
    let tool: number | undefined;
    let megabytes: number | undefined;
    const sample = (): void => {
      if (tool === undefined) return;
      const peak = peakMegabytes(tool);
      if (peak > (megabytes ?? 0)) megabytes = peak;
      // The shell is spared, to report the CPU time.
      if (performance.now() - start > seconds * 1000) kill(tool);
    };
    shell.stdio[3]?.once("data", (line) => (tool = Number(String(line))));
    const sampler = setInterval(sample, SAMPLE_MILLISECONDS);
    shell.on("exit", (exit) => {
      const elapsed = performance.now() - start;
      clearInterval(sampler);
      kill(-group);
      groups.delete(group);
      const cpu = childSeconds(readFileSync(times, "utf8"));
      const late = cpu === undefined ? 0 : Date.now() - statSync(times).mtimeMs;
      const wall = (elapsed - (late > LATE_MILLISECONDS && late < elapsed ? late : 0)) / 1000;
      resolve({ cost: { wall, cpu, megabytes }, timedOut: wall > seconds, exit, stdout, stderr });
    });
  });
}

/** The children's user and system time, from the output of the shell's `times`. */
export function childSeconds(text: string): number | undefined {
  const fields = [...text.matchAll(/(\d+)m([\d.,]+)s/g)].map(
    ([, m, s]) => 60 * Number(m) + Number(s.replace(",", ".")),
  );
  return fields.length === 4 ? fields[2] + fields[3] : undefined;
}

/** A field of a process's status in /proc, in megabytes. */
export function statusMegabytes(pid: number, field: "VmRSS" | "VmHWM"): number | undefined {
  const match = new RegExp(`^${field}:\\s*(\\d+) kB`, "m").exec(
    ifThere(() => readFileSync(`/proc/${pid}/status`, "utf8")) ?? "",
  );
  return match === null ? undefined : Number(match[1]) / 1024;
}

/** The high-water marks of a process and its descendants, since a tool may be a script that starts the real one. */
function peakMegabytes(root: number): number {
  const family = [root];
  let total = 0;
  for (const pid of family) {
    total += statusMegabytes(pid, "VmHWM") ?? statusMegabytes(pid, "VmRSS") ?? 0;
    const children = ifThere(() => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8")) ?? "";
    family.push(...(children.match(/\d+/g) ?? []).map(Number));
  }
  return total;
}

function kill(pid: number): void {
  ifThere(() => process.kill(pid, "SIGKILL"));
}

/** A process may end at any moment, and not every system has /proc. */
function ifThere<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
