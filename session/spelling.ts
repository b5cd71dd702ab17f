import type { CraigcertError } from "../checker/errors.js";
import type { Form } from "../checker/smt/reader.js";
import { quote } from "../checker/smt/scope.js";

export function spellString(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** An error as a reply. It takes one line, as clients that read by lines expect. */
export function spellError(error: CraigcertError): string {
  return `(error ${spellString(error.message.replace(/[\r\n]+/g, " "))})`;
}

/** An s-expression as it was written, but for its blanks and needless bars. */
export function spellForm(root: Form): string {
  let text = "";
  const todo: (Form | string)[] = [root];
  for (let item; (item = todo.pop()) !== undefined;) {
    if (typeof item === "string") text += item;
    else if (item.kind === "symbol") text += quote(item.text);
    else if (item.kind === "string") text += spellString(item.text);
    else if (item.kind !== "list") text += item.text;
    else {
      todo.push(")");
      for (let i = item.items.length - 1; i >= 0; i--) todo.push(item.items[i], i > 0 ? " " : "");
      text += "(";
    }
  }
  return text;
}
