import { type Literal, MIXED, type Operator, type QueryData, type TermId } from "../data.js";
import { button, el, painted } from "./dom.js";

/** Text, with the colour of the symbol that it is. */
type Token = Pick<Operator, "text" | "colour">;

const ASSOCIATIVE = new Set(["and", "or", "+"]);

/** A term's text, piece by piece. It is never made whole, since it may be exponentially longer than the DAG. */
function* tokensOf({ terms, operators }: QueryData, root: TermId): Generator<Token> {
  const todo: (string | readonly [TermId, within: number])[] = [[root, -1]];
  for (let item; (item = todo.pop()) !== undefined;) {
    if (typeof item === "string") {
      yield { text: item };
      continue;
    }
    const [index, ...args] = terms[item[0]];
    const operator = operators[index];
    const joined = index === item[1] && ASSOCIATIVE.has(operator.text) && operator.colour === undefined;
    if (args.length === 0) yield operator;
    else if (!joined) {
      yield* [{ text: "(" }, operator, { text: " " }];
      todo.push(`${operator.tail ?? ""})`);
    }
    for (let i = args.length - 1; i >= 0; i--) todo.push([args[i], index], ...(i > 0 ? [" "] : []));
  }
}

function* clauseTokens(query: QueryData, clause: readonly Literal[]): Generator<Token> {
  if (clause.length === 0) yield { text: "false" };
  for (const [i, [atom, positive]] of clause.entries()) {
    yield { text: (i > 0 ? " ∨ " : "") + (positive ? "" : "¬") };
    yield* tokensOf(query, atom);
  }
}

/** Shows about `length` characters, and a button that shows more each time. */
function unfolding(tokens: Iterator<Token>, length: number): HTMLElement {
  const code = el("code");
  let next = tokens.next();
  const extend = (room: number): void => {
    for (let used = 0; next.done !== true && used < room; next = tokens.next()) {
      const { text, colour } = next.value;
      used += text.length;
      code.append(colour === undefined ? text : colour === MIXED ? el("bdi", text) : painted(el("bdi", text), colour));
    }
    code.normalize();
    if (next.done === true) return;
    const more = button("…", () => (more.remove(), extend(Math.min(4 * room, 20_000))));
    code.append(Object.assign(more, { title: "show more" }));
  };
  extend(length);
  return code;
}

export function term(query: QueryData, id: TermId, length = 160): HTMLElement {
  return unfolding(tokensOf(query, id), length);
}

export function clause(query: QueryData, literals: readonly Literal[]): HTMLElement {
  return unfolding(clauseTokens(query, literals), 160);
}

export function termText(query: QueryData, id: TermId, length: number): string {
  let text = "";
  for (const token of tokensOf(query, id))
    if ((text += token.text).length > length) return `${text.slice(0, length - 1)}…`;
  return text;
}

/** The partition to which a term is local by its symbols, or `MIXED`. */
export function termColour({ terms, operators }: QueryData, root: TermId): number {
  const seen = new Set([root]);
  for (const id of seen) {
    const [index, ...args] = terms[id];
    const { colour = MIXED } = operators[index];
    if (colour !== MIXED) return colour;
    for (const arg of args) seen.add(arg);
  }
  return MIXED;
}

/** The formula for a cut in one of the query's tries. */
export function formulaAt({ partials, partitions }: QueryData, trie: number, cut: number): TermId {
  let node = partials[trie];
  for (let bit = 31 - Math.clz32(partitions.length - 2); typeof node !== "number"; bit--)
    node = partials[node[(cut >> bit) & 1]];
  return node;
}
