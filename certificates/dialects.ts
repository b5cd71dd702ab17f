// What solvers print in their answers against the standard.
import type { Place } from "../checker/errors.js";
import type { Form } from "../checker/smt/reader.js";
import type { Scope } from "../checker/smt/scope.js";

/** The rest of the line from a place. The reader does not keep a word that is no token. */
export type TextAt = (place: Place) => string;

const NUMBER = /^(-?)(\d+(?:\.\d+)?)(?:\/(\d+))?(?=$|[\s()|";])/;

export function textAtPlacesOf(text: string): TextAt {
  let lines: string[] | undefined;
  return ({ line, column }) => (lines ??= text.split(/\r\n?|\n/))[line - 1].slice(column - 1);
}

/** Respells, in place, OpenSMT's `-1`, `7/2` and `-7/2`, and a name such as |let| without its bars. */
export function standardise(forms: Form[], scope: Scope, textAt?: TextAt): void {
  for (let todo = [forms], items; (items = todo.pop()) !== undefined;) {
    for (const [i, form] of items.entries()) {
      const declared = form.kind !== "list" && scope.get("function", form.text) !== undefined;
      if (form.kind === "list") todo.push(form.items);
      else if (form.kind === "reserved" && declared && (i > 0 || items === forms))
        items[i] = { ...form, kind: "symbol" };
      else if (form.kind === "invalid") items[i] = numberIn(textAt?.(form) ?? "", form, scope);
      else if (form.kind === "symbol" && !declared && /^-[\d./]+$/.test(form.text))
        items[i] = numberIn(form.text, form, scope);
    }
  }
}

/** The number that `text` starts with, in the standard's spelling, or else the form as it is. */
function numberIn(text: string, form: Form, { terms }: Scope): Form {
  const match = NUMBER.exec(text);
  if (match === null || match[0].length > terms.store.limits.numeralLength) return form;
  const [sign, numerator, denominator] = [match[1], match[2], match.at(3)];
  const atom = (digits: string): Form => ({
    ...form,
    kind: digits.includes(".") ? "decimal" : "numeral",
    text: digits,
  });
  const applied = (word: string, ...args: Form[]): Form => ({
    ...form,
    kind: "list",
    text: "",
    items: [{ ...form, kind: "symbol", text: word }, ...args],
  });
  const size = denominator === undefined ? atom(numerator) : applied("/", atom(numerator), atom(denominator));
  return sign === "" ? size : applied("-", size);
}
