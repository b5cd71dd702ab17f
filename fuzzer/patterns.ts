import { type Node, type Store, Tag } from "../checker/lfsc/store.js";
import { rewrite, substituting } from "../checker/lfsc/substitution.js";

/** A value for each binder of a constant, where 0 is none yet. A pattern lies under the first `count` of them. */
export type Slots = Node[];

/** Every slot that the pattern uses must have a value. */
export function instantiate(store: Store, pattern: Node, slots: Slots, count: number): Node {
  if (store.loose(pattern) === 0) return pattern;
  const head = store.head(pattern);
  if (head === Tag.Bound) return slots[count - 1 - store.payload(pattern)];
  if (head > Tag.Rational)
    return store.make(head, ...store.argsOf(pattern).map((arg) => instantiate(store, arg, slots, count)));
  const replace = substituting(store, count, (index) => slots[count - 1 - index]);
  return rewrite(store, pattern, replace);
}

/** Fills slots so that the pattern is the node. After a failure some may be filled. Binders are not looked into. */
export function match(store: Store, pattern: Node, slots: Slots, count: number, node: Node): boolean {
  if (store.loose(pattern) === 0) return pattern === node;
  const head = store.head(pattern);
  if (head === Tag.Bound) return (slots[count - 1 - store.payload(pattern)] ||= node) === node;
  if (head <= Tag.Rational || head !== store.head(node) || store.arity(pattern) !== store.arity(node)) return false;
  for (let i = store.arity(pattern) - 1; i >= 0; i--)
    if (!match(store, store.arg(pattern, i), slots, count, store.arg(node, i))) return false;
  return true;
}
