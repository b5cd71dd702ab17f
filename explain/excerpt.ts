import type { Place } from "../checker/errors.js";
import type { Excerpt } from "./data.js";

/** Lines before and after the place, and bytes to each side of it. */
const [BEFORE, AFTER, REACH] = [3, 1, 300];
const [LINE_FEED, RETURN] = [10, 13];

/** The text around a place in a certificate, which may be too large to hold, as may one of its lines. */
export function excerptAt(chunks: Iterable<Uint8Array>, place: Place): Excerpt[] {
  const kept = new Map<number, number[]>([[place.line, []]]);
  const startOf = (line: number): number => (line === place.line ? Math.max(1, place.column - REACH) : 1);
  let [line, column, last] = [1, 1, 0];
  for (const chunk of chunks) {
    for (const byte of chunk) {
      if (byte === RETURN || (byte === LINE_FEED && last !== RETURN)) [line, column] = [line + 1, 1];
      last = byte;
      if (byte === RETURN || byte === LINE_FEED || line < place.line - BEFORE || line > place.line + AFTER) continue;
      const offset = column++ - startOf(line);
      if (offset >= 0 && offset <= 2 * REACH && kept.get(line)?.push(byte) === undefined) kept.set(line, [byte]);
    }
    if (line > place.line + AFTER) break;
  }
  const decode = (bytes: number[]): string => new TextDecoder().decode(Uint8Array.from(bytes));
  return [...kept]
    .sort(([a], [b]) => a - b)
    .map(([line, bytes]) => {
      const more = bytes.length > 2 * REACH ? "…" : "";
      if (line !== place.line) return { line, before: decode(bytes) + more, marked: "", after: "" };
      const at = place.column - startOf(line);
      const rest = decode(bytes.slice(at));
      const token = /^\(?[^\s()]+|^./.exec(rest)?.[0] ?? " ";
      const before = (startOf(line) > 1 ? "…" : "") + decode(bytes.slice(0, at));
      return { line, before, marked: token, after: rest.slice(token.length) + more };
    });
}
