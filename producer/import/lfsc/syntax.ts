import type { Text } from "../../../checker/check.js";
import { badInput } from "../../../checker/errors.js";
import { type Limits, pastLimit } from "../../../checker/limits.js";
import type { Form } from "../../../checker/smt/reader.js";
import { type Task, finish } from "../../../checker/trampoline.js";

const NO_ITEMS: Form[] = [];

/** The lists of an LFSC file, whose words are all symbols. A list's text is the comment that follows it on its line. */
export function readLists({ file, text }: Text, limits: Limits): Form[] {
  const top: Form[] = [];
  const open: Form[] = [];
  let [line, lineStart, tokens] = [1, 0, 0];
  let closed: { text: string } | undefined;
  for (const { 0: token, index } of text.matchAll(/\r\n?|\n|;[^\r\n]*|[()]|[^\s();]+/g)) {
    if (++tokens % 65536 === 0) limits.poll();
    const column = index - lineStart + 1;
    const previous = closed;
    closed = undefined;
    if (token[0] === "\r" || token[0] === "\n") [line, lineStart] = [line + 1, index + token.length];
    else if (token[0] === ";") Object.assign(previous ?? {}, { text: token });
    else if (token === ")") {
      closed = open.pop();
      if (closed === undefined) throw badInput("syntax", 'this ")" closes nothing', { file, line, column });
    } else {
      const form: Form =
        token === "("
          ? { kind: "list", text: "", items: [], file, line, column }
          : { kind: "symbol", text: token, items: NO_ITEMS, file, line, column };
      if (token.length > limits.numeralLength) throw pastLimit(limits, "numeralLength").at(form);
      (open.at(-1)?.items ?? top).push(form);
      if (token === "(" && open.push(form) > limits.nesting) throw pastLimit(limits, "nesting").at(form);
    }
  }
  if (open.length > 0) throw badInput("syntax", 'this "(" is never closed', open[0]);
  return top.filter(({ kind }) => kind === "list");
}

/** A term or a sort as cvc5 builds it. Equal trees are one object. */
export interface Tree {
  readonly id: number;
  /** An operator, a number, or `$` and a symbol of the problem. */
  readonly head: string;
  readonly args: readonly Tree[];
}

/** An operator of any number of arguments is a list that is nested to the right, and ends in the operator's unit. */
const UNITS = new Map(Object.entries({ and: "true", or: "false", "a.+": "0", "a.*": "1" }));

export class Trees {
  readonly #made = new Map<string, Tree>();

  make(head: string, ...args: Tree[]): Tree {
    const key = `${args.map(({ id }) => id).join()} ${head}`;
    let tree = this.#made.get(key);
    if (tree === undefined) this.#made.set(key, (tree = { id: this.#made.size, head, args }));
    return tree;
  }

  /** The items of a list. Any other tree is a list of itself. */
  items(head: string, list: Tree): Tree[] {
    const items: Tree[] = [];
    let rest = list;
    for (; rest.head === head && rest.args.length === 2; rest = rest.args[1]) items.push(rest.args[0]);
    return rest.head === UNITS.get(head) ? items : [...items, rest];
  }

  /** The list of some items, or the only item. */
  list(head: "and" | "or", items: readonly Tree[]): Tree {
    if (items.length === 1) return items[0];
    return items.reduceRight((rest, item) => this.make(head, item, rest), this.make(UNITS.get(head) ?? ""));
  }

  /** `lambda` has its variable, its body and then its arguments. This puts the first of those for the variable. */
  reduce({ args: [variable, body, value, ...rest] }: Tree): Tree {
    const { head, args } = finish(this.#replace(body, new Map([[variable, value]])));
    return this.make(head, ...args, ...rest);
  }

  *#replace(tree: Tree, replaced: Map<Tree, Tree>): Task<Tree> {
    let result = replaced.get(tree);
    if (result !== undefined) return result;
    const args: Tree[] = [];
    for (const arg of tree.args) args.push(yield this.#replace(arg, replaced));
    replaced.set(tree, (result = this.make(tree.head, ...args)));
    return result;
  }

  /** The arguments as SMT-LIB would have them. */
  operands(tree: Tree): readonly Tree[] {
    return UNITS.has(tree.head) && tree.args.length === 2 ? this.items(tree.head, tree) : tree.args;
  }
}
