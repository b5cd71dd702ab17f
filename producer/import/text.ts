import type { Text } from "../../checker/check.js";
import type { Place } from "../../checker/errors.js";
import type { Limits } from "../../checker/limits.js";
import { type Form, Reader, fault } from "../../checker/smt/reader.js";

/** A fraction, which Alethe has and SMT-LIB lacks, or a token in which none may be looked for. */
const FRACTION = /\|[^|]*\||"[^"]*"|;[^\r\n]*|(?<=[\s(])(\d+\/\d+)(?=[\s)])/g;

/** The lists in a solver's output. Words such as `unsat` and `success` may stand between them. */
export function* listsIn({ file, text }: Text, limits: Limits): Generator<Form> {
  const reader = new Reader(file, limits);
  reader.feed(text.replace(FRACTION, (token, fraction?: string) => (fraction === undefined ? token : `|${token}|`)));
  reader.end();
  for (let form; (form = reader.next()) !== undefined;) {
    if (form.kind === "invalid") throw fault(form, "syntax", "");
    if (form.kind === "list") yield form;
  }
}

export function startOf({ file }: { readonly file: string }): Place {
  return { file, line: 1, column: 1 };
}
