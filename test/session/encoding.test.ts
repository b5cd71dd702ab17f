import fc from "fast-check";
import { expect, test } from "vitest";
import { decoded } from "../../session/encoding.js";

const decode = (...pieces: Uint8Array[]) => [...decoded("test", pieces)].join("");
const bytewise = (bytes: Uint8Array) => decode(...[...bytes].map((byte) => Uint8Array.of(byte)));
const TEXT = "(echo |é 日 😀|)\r\n";

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE", Buffer.from(TEXT, "utf16le")],
  ["UTF-16LE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE", Buffer.from(TEXT, "utf16le").swap16()],
  ["UTF-16BE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
])("%s is read, in pieces of any size", (_, bytes) => {
  expect(decode(bytes)).toBe(TEXT);
  expect(bytewise(bytes)).toBe(TEXT);
});

test.each([
  ["UTF-32", Buffer.of(0xff, 0xfe, 0, 0, 40, 0, 0, 0)],
  ["gzip", Buffer.of(0x1f, 0x8b, 8, 8)],
  ["not UTF-16 throughout", Buffer.from("\ufeff|\ud800|", "utf16le")],
  ["not UTF-16 throughout", Buffer.of(0xff, 0xfe, 40, 0, 41)],
])("a file that is %s is refused by name", (cause, bytes) => {
  expect(() => decode(bytes)).toThrow(cause);
});

test("a command is handed on without waiting for more", () => {
  function* pipe() {
    yield Buffer.from("(exit)");
    throw new Error("it asked for more");
  }
  expect(decoded("test", pipe()).next().value).toBe("(exit)");
});

test("decoding loses nothing, so different bytes never become one symbol", () => {
  const encode = (text: string) =>
    Buffer.concat([...text].map((c) => (/\p{Cs}/u.test(c) ? Buffer.of(c.charCodeAt(0) - 0xdc00) : Buffer.from(c))));
  const byte = fc.constantFrom(
    0x41,
    0x80,
    0x90,
    0xa0,
    0xa9,
    0xbf,
    0xc0,
    0xc3,
    0xe0,
    0xe9,
    0xed,
    0xef,
    0xf0,
    0xf4,
    0xff,
  );
  fc.assert(
    fc.property(fc.array(byte), (tail) => {
      const bytes = Buffer.from([...Buffer.from("(a |"), ...tail]);
      expect(encode(decode(bytes))).toEqual(bytes);
      expect(bytewise(bytes)).toBe(decode(bytes));
    }),
    { seed: 1, numRuns: 400 },
  );
});
