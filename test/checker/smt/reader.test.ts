import fc from "fast-check";
import { expect, test } from "vitest";
import { defaultLimits } from "../../../checker/limits.js";
import { type Form, Reader } from "../../../checker/smt/reader.js";

function read(pieces: string[], ends = true): Form[] {
  const reader = new Reader("test", defaultLimits);
  const forms: Form[] = [];
  const drain = () => {
    for (let form; (form = reader.next());) forms.push(form);
  };
  for (const piece of pieces) {
    reader.feed(piece);
    drain();
  }
  if (ends) reader.end();
  drain();
  return forms;
}

test("tokens get their kinds and their plain text", () => {
  const [{ items }] = read(['(a |a| |let| let :k 10 1.50 #xF "x""y" |;(\n| ; comment )\n)']);
  expect(items.map(({ kind, text }) => `${kind} ${text}`)).toEqual([
    ...["symbol a", "symbol a", "symbol let", "reserved let", "keyword :k", "numeral 10", "decimal 1.50", "bits #xF"],
    ...['string x"y', "symbol ;(\n"],
  ]);
});

test.each(["\n", "\r\n", "\r"])("lines may end in %j", (end) => {
  const forms = read([`; one${end}(a |b${end}|)${end}${end}\t(c)`]);
  expect(forms.map(({ line, column }) => [line, column])).toEqual([
    [2, 1],
    [5, 2],
  ]);
});

test("a command is given as soon as it is closed", () => {
  expect(read(['(echo "a")'], false)).toHaveLength(1);
  expect(read(['(echo "a)'], false)).toHaveLength(0);
});

test("how the text is cut into pieces makes no difference", () => {
  const piece = fc.string({ unit: fc.constantFrom(...'()()|";\r\n a1.:'), maxLength: 5 });
  fc.assert(
    fc.property(fc.array(piece), (pieces) => void expect(read(pieces)).toEqual(read([pieces.join("")]))),
    { seed: 1, numRuns: 2000 },
  );
});
