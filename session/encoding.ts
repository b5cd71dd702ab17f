import { badInput } from "../checker/errors.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** The well-formed UTF-8 sequences beyond ASCII (Unicode, table 3-7), or else one byte, in a text of one letter a byte. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

/**
 * The pieces of a file as UTF-8, without a byte-order mark. UTF-16 is known by its mark, or by a zero in its first
 * character. Other bytes pass unchanged, so different words stay different.
 */
export function* asUtf8(file: string, pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  let start: Uint8Array | undefined = new Uint8Array(0);
  let decoder: TextDecoder | undefined;
  const transcoded = (bytes: Uint8Array, stream: boolean): Uint8Array => {
    try {
      return decoder === undefined ? bytes : new TextEncoder().encode(decoder.decode(bytes, { stream }));
    } catch {
      throw badInput("encoding", `${file} starts as UTF-16, but is not UTF-16 throughout; save it as UTF-8`);
    }
  };
  const opening = (bytes: Uint8Array): Uint8Array => {
    const [encoding, mark] = detect(file, bytes);
    if (encoding !== "utf-8") decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    start = undefined;
    return transcoded(bytes.subarray(mark), true);
  };
  for (const piece of pieces) {
    if (start === undefined) yield transcoded(piece, true);
    else if ((start = joined(start, piece)).length >= 4) yield opening(start);
  }
  if (start !== undefined) yield opening(start);
  yield transcoded(new Uint8Array(0), false);
}

function detect(file: string, [a, b, c, d]: Uint8Array): [Encoding, mark: number] {
  if ((a === 0 && b === 0) || (c === 0 && d === 0))
    throw badInput("encoding", `${file} is UTF-32, or no text at all; save it as UTF-8`);
  if (a === 0x1f && b === 0x8b) throw badInput("encoding", `${file} is compressed with gzip; unpack it first`);
  if (a === 0xef && b === 0xbb && c === 0xbf) return ["utf-8", 3];
  if (a === 0xff && b === 0xfe) return ["utf-16le", 2];
  if (a === 0xfe && b === 0xff) return ["utf-16be", 2];
  return [a === 0 ? "utf-16be" : b === 0 ? "utf-16le" : "utf-8", 0];
}

/**
 * The text of a file, piece by piece. A byte that is not UTF-8 becomes a lone surrogate, which nothing else decodes
 * to. It does no harm in a comment, and the reader refuses it in a symbol, where its meaning would be a guess.
 */
export function* decoded(file: string, pieces: Iterable<Uint8Array>): Generator<string> {
  let rest: Uint8Array = new Uint8Array(0);
  for (const piece of asUtf8(file, pieces)) {
    const bytes = rest.length === 0 ? piece : joined(rest, piece);
    // A sequence that may be unfinished waits for the next piece.
    let end = bytes.length;
    for (let at = end - 1; at >= Math.max(bytes.length - 3, 0) && bytes[at] >= 0x80 && end === bytes.length; at--)
      if (bytes[at] >= 0xc0) end = at;
    rest = Uint8Array.from(bytes.subarray(end));
    yield fromUtf8(bytes.subarray(0, end));
  }
  yield fromUtf8(rest);
}

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

function fromUtf8(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    let letters = "";
    for (let at = 0; at < bytes.length; at += 8192) letters += String.fromCharCode(...bytes.subarray(at, at + 8192));
    return letters.replace(SEQUENCE, (sequence) =>
      sequence.length === 1
        ? String.fromCharCode(0xdc00 + sequence.charCodeAt(0))
        : utf8.decode(Uint8Array.from(sequence, (letter) => letter.charCodeAt(0))),
    );
  }
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
