import type { Place } from "../checker/errors.js";

/** A file and what it holds. */
export interface Text {
  readonly file: string;
  readonly text: string;
}

/** A word or a bracketed list of an LFSC file, from offset `start` up to `end`. A list's word is empty. */
export interface Form {
  readonly word: string;
  readonly items: Form[];
  readonly start: number;
  end: number;
}

/** A command that gives a name to something. */
export interface Declaration {
  readonly name: string;
  readonly isProgram: boolean;
  readonly form: Form;
  readonly place: Place;
  /** Every word after the name, with repeats. */
  readonly words: readonly string[];
}

/** The layout of an LFSC file. It accepts any text: finding faults is the kernel's job. */
export function outline(source: Text): Declaration[] {
  const commands: Form[] = [];
  const open: Form[] = [];
  for (const { 0: word, index: start } of source.text.matchAll(/;.*|[()!\\%@:^~]|[^ \t\n\r\f();]+/g)) {
    if (word.startsWith(";")) continue;
    if (word === ")") {
      const closed = open.pop();
      if (closed !== undefined) closed.end = start + 1;
      continue;
    }
    const form = { word: word === "(" ? "" : word, items: [], start, end: start + word.length };
    (open.at(-1)?.items ?? commands).push(form);
    if (word === "(") open.push(form);
  }
  const placeOf = locator(source);
  return commands
    .filter(({ items }) => items.length > 1 && /^(declare|define|opaque|program|function)/.test(items[0].word))
    .map((form) => ({
      name: form.items[1].word,
      isProgram: /^(program|function)$/.test(form.items[0].word),
      form,
      place: placeOf(form.start),
      words: within(form.items.slice(2)).flatMap(({ word }) => (word === "" ? [] : [word])),
    }));
}

/** The forms and all that they hold, in the order of the text. */
export function within(roots: readonly Form[]): Form[] {
  const forms = [...roots];
  for (const form of forms) for (const item of form.items) forms.push(item);
  return forms.sort((a, b) => a.start - b.start);
}

/** Turns offsets into places. */
export function locator({ file, text }: Text): (offset: number) => Place {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { file, line: low + 1, column: offset - starts[low] + 1 };
  };
}
