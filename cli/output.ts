import {
  type Stats,
  closeSync,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import type { Sink } from "../certificates/writer.js";
import { badInput } from "../checker/errors.js";
import { attempt, writeAll } from "./system.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The real paths of the files that are being written. */
const claimed = new Set<string>();

/**
 * A file that appears whole or not at all. Until `commit` its bytes are in a scratch file without a name, which the
 * system removes however the process ends. So Ctrl-C needs no handler, and one could not run during a search anyway.
 */
export class OutputFile implements Sink {
  size = 0;
  readonly #target: string;
  /** Whether the target is a device, a pipe or a standard stream, which must be written to and not replaced. */
  readonly #special: boolean;
  /** The descriptor of standard output or error, if that is the target. */
  readonly #stream: number | undefined;
  /** The permissions of the file that is replaced. */
  readonly #mode: number | undefined;
  readonly #temporary: string;
  readonly #scratch: number;
  #open = true;

  /** Fails at once if the file cannot be made, is one of the `inputs`, or is another output. */
  constructor(
    readonly path: string,
    inputs: readonly string[] = [],
  ) {
    const action = `write ${path}`;
    const status = (name: string | number): Stats | undefined =>
      attempt(action, () => (typeof name === "number" ? fstatSync(name) : statSync(name, { throwIfNoEntry: false })));
    requireName(path);
    const old = status(path);
    const isTarget = (name: string | number): boolean => {
      const other = old && status(name);
      return other !== undefined && other.ino === old?.ino && other.dev === old.dev;
    };
    if (old?.isDirectory() === true || path.endsWith("/")) throw badInput("file", `cannot ${action}: it is a folder`);
    if (old?.isFile() === true && inputs.some((input) => isTarget(input === "-" ? 0 : input)))
      throw badInput("file", `cannot ${action}: it is also an input`);
    this.#stream = [1, 2].find(isTarget);
    this.#special = old !== undefined && (!old.isFile() || this.#stream !== undefined);
    this.#mode = old?.mode;
    this.#target = this.#special
      ? path
      : attempt(action, () => (old ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path))));
    if (claimed.has(this.#target)) throw badInput("file", `cannot ${action}: it is also another output`);
    const unique = `.craigcert-${process.pid}-${Math.random().toString(36).slice(2)}`;
    this.#temporary = join(this.#special ? tmpdir() : dirname(this.#target), unique);
    this.#scratch = attempt(action, () => {
      const descriptor = openSync(this.#temporary, "wx+");
      unlinkSync(this.#temporary);
      return descriptor;
    });
    if (!this.#special) claimed.add(this.#target);
  }

  write(data: Uint8Array | string): void {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    writeAll(this.#scratch, this.path, bytes, this.size);
    this.size += bytes.length;
  }

  truncate(size: number): void {
    this.size = size;
  }

  /** Puts the file in its place. */
  commit(): void {
    const action = `write ${this.path}`;
    if (this.#special) return this.#copy(this.#stream ?? attempt(action, () => openSync(this.#target, "w")));
    // While it has a listener a signal cannot end the process, which would leave the named copy behind.
    const outlast = (): void => undefined;
    for (const signal of SIGNALS) process.on(signal, outlast);
    try {
      this.#copy(attempt(action, () => openSync(this.#temporary, "wx", this.#mode)));
      attempt(action, () => renameSync(this.#temporary, this.#target));
    } finally {
      rmSync(this.#temporary, { force: true });
      for (const signal of SIGNALS) process.off(signal, outlast);
    }
  }

  /** Gives the file up, unless it is committed. Only a process that goes on for long needs to. */
  discard(): void {
    if (this.#open) closeSync(this.#scratch);
    this.#open = false;
    claimed.delete(this.#target);
  }

  #copy(descriptor: number): void {
    const action = `write ${this.path}`;
    const buffer = new Uint8Array(Math.min(this.size, 1 << 20));
    try {
      for (let at = 0; at < this.size;) {
        const wanted = Math.min(buffer.length, this.size - at);
        const count = attempt(action, () => readSync(this.#scratch, buffer, 0, wanted, at));
        writeAll(descriptor, this.path, buffer.subarray(0, count));
        at += count;
      }
    } finally {
      this.discard();
      if (descriptor !== this.#stream) attempt(action, () => closeSync(descriptor));
    }
  }
}

export function requireName(path: string): void {
  if (path === "" || path === "-") throw badInput("usage", "an output needs a file's name, which may be /dev/stdout");
}

/** Writes a file whole or not at all. */
export function writeWhole(path: string, data: Uint8Array | string, inputs?: readonly string[]): void {
  const file = new OutputFile(path, inputs);
  file.write(data);
  file.commit();
}
