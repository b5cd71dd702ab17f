import type { Node } from "../checker/lfsc/store.js";
import type { Meaning } from "./meaning/meaning.js";
import { type Declaration, type Form, type Text, outline, within } from "./outline.js";

/** A file with one mechanical change in one rule or program. */
export interface Mutant {
  /** The declaration and the change. It stays the same when other declarations are edited. */
  readonly name: string;
  readonly declaration: Declaration;
  readonly text: string;
  /** Whether the change only weakens the conclusion or strengthens a premise, so that it cannot be unsound. */
  readonly weaker: boolean;
}

/** Words that are put for each other, beside the constants of any type that has just two. */
const DUALS = [
  ["and", "or"],
  ["true", "false"],
  ["inside", "outside"],
  ["markvar1", "markvar2"],
  ["ifmarked1", "ifmarked2"],
  ["mp_add", "mp_mul"],
];
const CONNECTIVES = new Set(["and", "or"]);
const NEGATIONS = new Set(["not", "negate", "mp_neg", "~"]);
const CHOICES = /^(ifequal|compare|ifmarked\d*|mp_ifneg|mp_ifzero)$/;

/** The polarity of the places in a rule at which a change makes the rule say less. */
const WEAKENS = new Map([
  ...["drop the left of and", "drop the right of and", "and becomes or"].map((change) => [change, 1] as const),
  ...["drop the left of or", "drop the right of or", "or becomes and"].map((change) => [change, -1] as const),
  ["drop the premise", -1],
]);

type Change = readonly [description: string, replacement: string];

/** Every mutant of a file's rules and programs. Some will not load. */
export function mutantsOf(source: Text, meaning: Meaning): Mutant[] {
  const rules = new Set(meaning.rules.map(({ name }) => name));
  const mutator = new Mutator(source.text, meaning);
  return outline(source)
    .filter(({ name, isProgram }) => isProgram || rules.has(name))
    .flatMap((declaration) => {
      const counts = new Map<string, number>();
      const body = within(declaration.form.items.slice(-1));
      const patterns = new Set(body.flatMap(patternsOf));
      const signs = declaration.isProgram ? new Map<Form, number>() : polarities(declaration.form.items.slice(-1));
      return body
        .filter((form) => !patterns.has(form))
        .flatMap((form) =>
          mutator.changesOf(form).map(([description, replacement]) => {
            const count = (counts.get(description) ?? 0) + 1;
            counts.set(description, count);
            return {
              name: `${declaration.name}: ${description}${count > 1 ? ` #${count}` : ""}`,
              declaration,
              text: source.text.slice(0, form.start) + replacement + source.text.slice(form.end),
              weaker: signs.get(form) === WEAKENS.get(description.replace(/(premise) .*/, "$1")) && signs.has(form),
            };
          }),
        );
    });
}

/** 1 for the forms that a rule asserts and -1 for those that it assumes, as far as the connectives of `holds` tell. */
function polarities(types: readonly Form[]): Map<Form, number> {
  const signs = new Map(types.map((type) => [type, 1]));
  for (const [{ items }, sign] of signs) {
    const head = items.at(0)?.word ?? "";
    if (head === "!" && items.length === 4) signs.set(items[2], -sign);
    if ((head === "!" || head === "@") && items.length === 4) signs.set(items[3], sign);
    if (head === "holds" || head === "not" || CONNECTIVES.has(head))
      for (const item of items) signs.set(item, head === "not" ? -sign : sign);
  }
  return signs;
}

/** A changed pattern only leaves a case unmatched, which can make a side condition fail but never lie. */
function patternsOf({ items }: Form): Form[] {
  return items[0]?.word === "match" ? within(items.slice(2).flatMap((arm) => arm.items.slice(0, 1))) : [];
}

class Mutator {
  readonly #duals = new Map<string, string>();

  constructor(
    readonly text: string,
    readonly meaning: Meaning,
  ) {
    const { signature } = meaning;
    const pairs = [...signature.constants.keys()]
      .filter((family) => !meaning.judgements.has(family))
      .map((family) => signature.membersOf(family))
      .filter((members) => members.length === 2 && members.every(({ arity }) => arity === 0));
    for (const [a, b] of [...DUALS, ...pairs.map((members) => members.map(({ name }) => name))])
      this.#duals.set(a, b).set(b, a);
  }

  #spell(form: Form): string {
    return this.text.slice(form.start, form.end);
  }

  changesOf(form: Form): Change[] {
    const { word, items } = form;
    const dual = this.#duals.get(word);
    if (dual !== undefined) return [[`${word} becomes ${dual}`, dual]];
    const numeral = /^(\d+)(\/\d+)?$/.exec(word);
    if (numeral !== null) return [[`${word} grows`, `${BigInt(numeral[1]) + 1n}${numeral[2] ?? ""}`]];
    const head = items.at(0)?.word ?? "";
    const parts = items.map((item) => this.#spell(item));
    const list = (changed: string[]): string => `(${changed.join(" ")})`;
    if (head === "!" && items.length === 4) {
      if (items[2].items.at(0)?.word === "^") return [["drop the side condition", parts[3]]];
      return this.#isPremise(items[2]) ? [[`drop the premise ${parts[1]}`, parts[3]]] : [];
    }
    if (CONNECTIVES.has(head) && items.length === 3)
      return [
        [`drop the left of ${head}`, parts[2]],
        [`drop the right of ${head}`, parts[1]],
      ];
    if (NEGATIONS.has(head) && items.length === 2) return [[`drop ${head}`, parts[1]]];
    if (CHOICES.test(head) && items.length > 3)
      return [[`swap the branches of ${head}`, list([...parts.slice(0, -2), ...parts.slice(-2).reverse()])]];
    if (head === "do" && items.length > 2) return [["drop the first step of do", list(parts.toSpliced(1, 1))]];
    return [...this.#negations(head, items, parts), ...this.#skips(head, parts)];
  }

  /** Negates each formula that a judgement takes. */
  #negations(head: string, items: readonly Form[], parts: readonly string[]): Change[] {
    const { signature, judgements } = this.meaning;
    const binders = signature.constants.get(signature.lookUp(head))?.binders ?? [];
    const formula = signature.constants.get(signature.lookUp("not"))?.result;
    if (!judgements.has(signature.lookUp(head))) return [];
    return binders.flatMap(({ name, type }, i): Change[] =>
      type === formula && i + 1 < items.length && items[i + 1].items.at(0)?.word !== "not"
        ? [[`negate ${name} of ${head}`, `(${parts.with(i + 1, `(not ${parts[i + 1]})`).join(" ")})`]]
        : [],
    );
  }

  /** Puts a program's last argument for its call, which drops what the call would have added or tested. */
  #skips(head: string, parts: readonly string[]): Change[] {
    const { kernel } = this.meaning.signature;
    const program = head === "" ? undefined : kernel.program(kernel.names.of(head));
    if (program === undefined || program.parameters.at(-1) !== program.result) return [];
    return [[`skip ${head}`, parts[parts.length - 1]]];
  }

  #isPremise(type: Form): boolean {
    let end = type;
    while (end.items.length === 4 && ["!", "@"].includes(end.items[0].word)) end = end.items[3];
    const family: Node = this.meaning.signature.lookUp((end.items.at(0) ?? end).word);
    return this.meaning.judgements.has(family);
  }
}
