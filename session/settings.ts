import { type Form, fault, itemsOf } from "../checker/smt/reader.js";
import manifest from "../package.json" with { type: "json" };
import { spellString } from "./spelling.js";

/** The options that scripts may set. Whatever a `:produce-` option says, the thing can be asked for. */
const FLAGS = [
  ":print-success",
  ...["interpolants", "models", "proofs", "unsat-cores", "unsat-assumptions", "assertions"].map((x) => `:produce-${x}`),
];

/** The replies to `get-info` that never change. */
export const FIXED_INFO: ReadonlyMap<string, string> = new Map([
  [":name", spellString(manifest.name)],
  [":version", spellString(manifest.version)],
  [":error-behavior", "continued-execution"],
]);

/** The state of `set-option` and `get-option`. */
export class Settings {
  readonly #on = new Set<string>();

  get printSuccess(): boolean {
    return this.#on.has(":print-success");
  }

  set(command: Form): "unsupported" | undefined {
    const name = keywordOf(command, "(set-option :name value)", Infinity);
    if (!FLAGS.includes(name)) return "unsupported";
    const [, , value] = itemsOf(command, `(set-option ${name} true)`, 3);
    if (value.text === "true" || value.text === "1") this.#on.add(name);
    else if (value.text === "false" || value.text === "0") this.#on.delete(name);
    else throw fault(value, "syntax", "expected true or false");
    return undefined;
  }

  get(command: Form): string {
    const name = keywordOf(command, "(get-option :name)");
    return FLAGS.includes(name) ? String(this.#on.has(name)) : "unsupported";
  }
}

/** The keyword that follows a command's name. The command may have at most `most` items. */
export function keywordOf(command: Form, shape: string, most = 2): string {
  const [, keyword] = itemsOf(command, shape, 2, most);
  if (keyword.kind === "keyword") return keyword.text;
  throw fault(keyword, "syntax", `expected ${shape}`);
}
