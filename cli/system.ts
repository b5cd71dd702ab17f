import { writeSync } from "node:fs";
import { CraigcertError } from "../checker/errors.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EPIPE: "the pipe was closed",
  ECONNRESET: "the pipe was closed",
};

/** Makes calls to the file system. A failure becomes a plain message: "cannot", `action`, and the cause. */
export function attempt<T>(action: string, calls: () => T): T {
  for (;;) {
    try {
      return calls();
    } catch (error) {
      const { code, syscall, message } = error as NodeJS.ErrnoException;
      if (code === undefined || syscall === undefined) throw error;
      if (code !== "EAGAIN") {
        const kind = code === "ENOSPC" || code === "EDQUOT" || code === "EFBIG" ? "limit" : "input";
        throw new CraigcertError(kind, "file", `cannot ${action}: ${CAUSES[code] ?? message}`);
      }
      // Whoever shares the pipe has made it non-blocking.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Writes all the bytes before it returns, at `position` if one is given. */
export function writeAll(descriptor: number, name: string, bytes: Uint8Array, position?: number): void {
  for (let at = 0; at < bytes.length;) {
    const place = position === undefined ? null : position + at;
    at += attempt(`write ${name}`, () => writeSync(descriptor, bytes, at, bytes.length - at, place));
  }
}
