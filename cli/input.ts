import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import type { Text } from "../checker/check.js";
import { CraigcertError } from "../checker/errors.js";
import type { Source } from "../checker/lfsc/lexer.js";
import { asUtf8, decoded } from "../session/encoding.js";
import type { FileLimits } from "./limits.js";
import { attempt } from "./system.js";
import { tuneFor } from "./tuning.js";

/** How messages name an input. The path `-` is standard input. */
export function nameOf(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** Whether an input is all there, and can be read twice: a file, and not a pipe or a terminal. */
export function isFile(path: string): boolean {
  return attempt(`read ${nameOf(path)}`, () => (path === "-" ? fstatSync(0) : statSync(path))).isFile();
}

/** A script or another text, whole and decoded. */
export function readText(path: string, limits: FileLimits): Text {
  const file = nameOf(path);
  return { file, text: [...decoded(file, pieces(path, limits, "fileSize"))].join("") };
}

/** A script as it arrives. Asking for a piece waits until there is one. */
export function streamText(path: string): Iterable<string> {
  return decoded(nameOf(path), pieces(path));
}

/** A certificate, a proof or a signature, as UTF-8 in pieces, so that it is never held whole. Each pass reads it anew. */
export function openSource(path: string, limits: FileLimits): Source {
  const file = nameOf(path);
  isFile(path);
  return { file, chunks: { [Symbol.iterator]: () => asUtf8(file, pieces(path, limits, "certificateSize")) } };
}

/** Like `openSource`, for what will be read twice. A pipe does not allow that, so its bytes are kept. */
export function openTwice(path: string, limits: FileLimits): Source {
  const source = openSource(path, limits);
  if (path !== "-" && isFile(path)) return source;
  return { file: source.file, chunks: Array.from(source.chunks, (piece) => piece.slice()) };
}

/** The bytes of a file as they are, in pieces. */
export function rawBytes(path: string, limits?: FileLimits, limit?: keyof FileLimits): Iterable<Uint8Array> {
  return pieces(path, limits, limit);
}

/** A piece is good until the next one is asked for. */
function* pieces(path: string, limits?: FileLimits, limit: keyof FileLimits = "fileSize"): Generator<Uint8Array> {
  const action = `read ${nameOf(path)}`;
  const megabytes = limits?.[limit] ?? Infinity;
  const descriptor = path === "-" ? 0 : attempt(action, () => openSync(path, "r"));
  try {
    const buffer = new Uint8Array(1 << 16);
    const { size } = attempt(action, () => fstatSync(descriptor));
    for (let total = 0, count; (count = attempt(action, () => readSync(descriptor, buffer))) > 0;) {
      if (Math.max(size, (total += count)) > megabytes * 2 ** 20)
        throw new CraigcertError("limit", limit, `${nameOf(path)} is past the limit on its size (${megabytes} MB)`);
      tuneFor(total);
      yield buffer.subarray(0, count);
    }
  } finally {
    if (path !== "-") closeSync(descriptor);
  }
}
