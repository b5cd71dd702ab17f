import { denominator, negate, numerator, sign } from "../rational.js";
import type { Names } from "./names.js";
import { type Node, type Store, Tag, bindersAbove } from "./store.js";

const heads = ["", "! ", "\\ ", "", "^ "];

/** A node as LFSC text, cut short after about `most` characters. */
export function show(store: Store, names: Names, root: Node, most: number): string {
  let text = "";
  const todo: (string | readonly [Node, number])[] = [[root, 0]];
  for (let item; (item = todo.pop()) !== undefined;) {
    if (text.length > most) return `${text}...`;
    if (typeof item === "string") {
      text += item;
      continue;
    }
    const [node, depth] = item;
    const head = store.head(node);
    if (store.arity(node) === 0) {
      text += atom(store, names, node, depth);
      continue;
    }
    text += `(${heads.at(head) ?? `${atom(store, names, head, 0)} `}${head <= Tag.Lambda ? `x${depth} ` : ""}`;
    for (let i = store.arity(node) - 1; i >= 0; i--) {
      todo.push(i === store.arity(node) - 1 ? ")" : " ", [store.arg(node, i), depth + bindersAbove(head, i)]);
    }
  }
  return text;
}

function atom(store: Store, names: Names, node: Node, depth: number): string {
  const head = store.head(node);
  if (head === Tag.Hole) return "_";
  if (head === Tag.Bound) return `x${depth - 1 - store.payload(node)}`;
  if (head !== Tag.Integer && head !== Tag.Rational) return names.text(store.payload(node));
  const value = store.value(node);
  const size = sign(value) < 0 ? negate(value) : value;
  const digits = head === Tag.Integer ? String(numerator(size)) : `${numerator(size)}/${denominator(size)}`;
  return sign(value) < 0 ? `(~ ${digits})` : digits;
}
