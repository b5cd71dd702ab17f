import {
  type Stats,
  closeSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Sink } from "../certificates/writer.js";
import { badInput } from "../checker/errors.js";
import { attempt, writeAll } from "./system.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * A file that appears whole or not at all. Until `commit` its bytes are in a scratch file without a name, which the
 * system removes however the process ends. So Ctrl-C needs no handler, and one could not run during a search anyway.
 */
export class OutputFile implements Sink {
  size = 0;
  readonly #target: string;
  /** Whether the target is a device or a pipe, which must be written to and not replaced. */
  readonly #special: boolean;
  readonly #temporary: string;
  readonly #scratch: number;
  #open = true;

  /** Fails at once if the file cannot be made, or is one of the `inputs`. */
  constructor(
    readonly path: string,
    inputs: readonly string[] = [],
  ) {
    const status = (name: string): Stats | undefined =>
      attempt(`write ${path}`, () => statSync(name, { throwIfNoEntry: false }));
    const old = status(path);
    if (path === "" || path === "-") throw badInput("usage", "an output needs a file's name");
    if (old?.isDirectory() === true) throw badInput("file", `cannot write ${path}: it is a folder`);
    this.#special = old !== undefined && !old.isFile();
    this.#target = old?.isFile() === true ? attempt(`write ${path}`, () => realpathSync(path)) : path;
    if (old?.isFile() === true && inputs.map(status).some((input) => input?.ino === old.ino && input.dev === old.dev))
      throw badInput("file", `cannot write ${path}: it is also an input`);
    const unique = `.craigcert-${process.pid}-${Math.random().toString(36).slice(2)}`;
    this.#temporary = join(this.#special ? tmpdir() : dirname(this.#target), unique);
    this.#scratch = attempt(`write ${path}`, () => {
      const descriptor = openSync(this.#temporary, "wx+");
      unlinkSync(this.#temporary);
      return descriptor;
    });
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
    if (this.#special) return this.#copy(attempt(action, () => openSync(this.#target, "w")));
    // While it has a listener a signal cannot end the process, which would leave the named copy behind.
    const outlast = (): void => undefined;
    for (const signal of SIGNALS) process.on(signal, outlast);
    try {
      this.#copy(attempt(action, () => openSync(this.#temporary, "wx")));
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
      attempt(action, () => closeSync(descriptor));
    }
  }
}

/** Writes a file whole or not at all. */
export function writeWhole(path: string, data: Uint8Array | string, inputs?: readonly string[]): void {
  const file = new OutputFile(path, inputs);
  file.write(data);
  file.commit();
}
