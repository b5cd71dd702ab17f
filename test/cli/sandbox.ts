import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const MAIN = join(ROOT, "dist/cli/main.js");

// Node reads these as it starts, which can take longer than the run that is being tested.
delete process.env.NODE_EXTRA_CA_CERTS;

export function installed(program: string): boolean {
  return spawnSync("sh", ["-c", 'command -v "$0"', program]).status === 0;
}

/** A folder for one test, with these files, in which the built command can be run. Its path has a space. */
export function sandbox(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "craigcert test-"));
  const children: ChildProcess[] = [];
  onTestFinished(() => {
    for (const child of children) child.kill("SIGKILL");
    rmSync(folder, { recursive: true, force: true });
  });
  const write = (name: string, content: string | Uint8Array, mode?: number) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode });
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const finish = (program: string, args: string[], input?: string | Uint8Array, env = process.env) => {
    const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, input, env, timeout: 100_000 });
    return { status, stdout: String(stdout), stderr: String(stderr) };
  };
  return {
    folder,
    write,
    read: (name: string) => readFileSync(join(folder, name), "utf8"),
    list: () => readdirSync(folder).sort(),
    /** Runs craigcert with arguments that hold no blanks. */
    run: (line: string, input?: string | Uint8Array) =>
      finish(process.execPath, [MAIN, ...line.split(" ").filter(Boolean)], input),
    /** Runs shell commands, for which craigcert is on the path. */
    shell(commands: string) {
      write("bin/craigcert", '#!/bin/sh\nexec "$TEST_NODE" "$TEST_MAIN" "$@"\n', 0o755);
      const PATH = `${join(folder, "bin")}:${process.env.PATH}`;
      const env = { ...process.env, PATH, TEST_NODE: process.execPath, TEST_MAIN: MAIN };
      return finish("sh", ["-c", commands], undefined, env);
    },
    /** Starts craigcert. `until` waits for its output to match. */
    start(line: string) {
      const child = spawn(process.execPath, [MAIN, ...line.split(" ").filter(Boolean)], { cwd: folder });
      children.push(child);
      const seen = { stdout: "", stderr: "" };
      child.stdout.on("data", (data) => (seen.stdout += data));
      child.stderr.on("data", (data) => (seen.stderr += data));
      const ended = new Promise<number | string | null>((resolve) =>
        child.on("close", (code, signal) => resolve(code ?? signal)),
      );
      return { child, seen, ended, until: (pattern: RegExp) => eventually(() => pattern.test(seen.stdout)) };
    },
  };
}

export async function eventually(condition: () => boolean): Promise<void> {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 6000) throw new Error("the condition never held");
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
