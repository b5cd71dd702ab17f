import { calculi } from "../checker/calculi.generated.js";
import { Tag } from "../checker/lfsc/store.js";
import { usesBinder } from "../checker/lfsc/substitution.js";
import type { Terms } from "../checker/smt/terms.js";

/** A declaration starts a line, and its further lines are indented. */
const DECLARATION = /^\(declare (\S+).*(?:\n[ \t].*)*/gm;

/** The shipped calculi with the same meaning, written so as to avoid two faults of lfscc. */
export function portableCalculi(terms: Terms): string {
  const files = calculi.map(([file, text]) => `; ${file}\n${text.replace(DECLARATION, withoutSharing)}\n`);
  const firstUses = fragileConstants(terms).map((word) => `(define first_use.${word} (${word}))\n`);
  return `${files.join("")}; Never used, but lfscc copies a type only from its second use on.\n${firstUses.join("")}\n`;
}

/** lfscc does not look through `@` for the variables of a type, and leaves those that it misses unsubstituted. */
function withoutSharing(declaration: string): string {
  const tokens: string[] = declaration.replace(/;.*/g, "").match(/[()]|[^\s()]+/g) ?? [];
  if (!tokens.includes("@")) return declaration;
  let at = 0;
  const read = (shared: ReadonlyMap<string, string>): string => {
    const token = tokens[at++];
    if (token !== "(") return shared.get(token) ?? token;
    const items: string[] = [];
    if (tokens[at] === "@") {
      const name = tokens[(at += 2) - 1];
      const body = read(new Map(shared).set(name, read(shared)));
      at++;
      return body;
    }
    while (tokens[at] !== ")") items.push(read(shared));
    at++;
    return `(${items.join(" ")})`;
  };
  return read(new Map());
}

/**
 * The constants whose type is dependent, but not on its first argument. At the first use of one, lfscc works on the
 * declared type itself, and may overwrite its variables with that use's arguments.
 */
function fragileConstants({ kernel: { names }, store }: Terms): string[] {
  const words = calculi.flatMap(([, text]) => Array.from(text.matchAll(DECLARATION), ([, word]) => word));
  return words.filter((word) => {
    const used: boolean[] = [];
    for (let type = names.types[names.of(word)]; store.head(type) === Tag.Pi; type = store.arg(type, 1))
      used.push(usesBinder(store, store.arg(type, 1)));
    return used.indexOf(true) > 0;
  });
}
