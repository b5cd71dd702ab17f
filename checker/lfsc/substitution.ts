import { CraigcertError } from "../errors.js";
import { type Task, finish } from "../trampoline.js";
import { type Node, type Store, Tag, bindersAbove } from "./store.js";

/** A node's replacement, given how many binders have been passed; or 0, to replace within its arguments. */
type Replace = (node: Node, depth: number) => Node;

/** Rewrites each node of a DAG once. Where a lambda arrives at the head of an application, it is applied. */
export function rewrite(store: Store, root: Node, replace: Replace): Node {
  return replace(root, 0) || limited(rewriting(store, root, 0, replace, new Map()));
}

/** How many nodes the outermost rewriting in progress has visited, or 0. A small term can have a vast normal form. */
let visited = 0;
/** Visits since the last look at the limits, over all rewritings. */
let unpolled = 0;

function limited(task: Task<Node>): Node {
  if (visited > 0) return finish(task);
  try {
    return finish(task);
  } finally {
    visited = 0;
  }
}

function* rewriting(store: Store, node: Node, depth: number, replace: Replace, done: Map<number, Node>): Task<Node> {
  if ((unpolled = (unpolled + 1) % 16384) === 0) store.limits.poll();
  if (++visited > store.limits.nesting)
    throw new CraigcertError("limit", "nesting", `a substitution visits more than ${store.limits.nesting} terms`);
  const head = store.head(node);
  const args = store.argsOf(node);
  for (let i = 0; i < args.length; i++) {
    const inner = depth + bindersAbove(head, i);
    const arg = args[i];
    args[i] =
      done.get(inner * 2 ** 31 + arg) ?? (replace(arg, inner) || (yield rewriting(store, arg, inner, replace, done)));
  }
  const result = head === Tag.Apply ? yield applying(store, args[0], args.slice(1)) : store.make(head, ...args);
  done.set(depth * 2 ** 31 + node, result);
  return result;
}

/** The normal form of a normal term applied to normal arguments. */
export function apply(store: Store, target: Node, args: readonly Node[]): Node {
  return args.length === 0 ? target : limited(applying(store, target, args));
}

function* applying(store: Store, target: Node, args: readonly Node[]): Task<Node> {
  let used = 0;
  let body = target;
  for (; used < args.length && store.head(body) === Tag.Lambda; used++) body = store.arg(body, 0);
  if (used > 0) {
    const replace = substituting(store, used, (index) => args[used - 1 - index]);
    const reduced = replace(body, 0) || (yield rewriting(store, body, 0, replace, new Map()));
    return yield applying(store, reduced, args.slice(used));
  }
  if (args.length === 0) return target;
  const head = store.head(target);
  const spine = head === Tag.Apply || head > Tag.Rational ? store.argsOf(target) : [target];
  return store.make(head > Tag.Rational ? head : Tag.Apply, ...spine, ...args);
}

/** Removes `count` binders from around a node, and puts `value(i)` for the variable with index i. */
export function substituting(store: Store, count: number, value: (index: number) => Node): Replace {
  return (node, depth) => {
    if (store.loose(node) <= depth) return node;
    if (store.head(node) !== Tag.Bound) return 0;
    const index = store.payload(node) - depth;
    return index < count ? shift(store, value(index), depth) : store.bound(store.payload(node) - count);
  };
}

/** A node as it is written under `count` more binders. */
function shift(store: Store, root: Node, count: number): Node {
  return rewrite(store, root, (node, depth) => {
    if (count === 0 || store.loose(node) <= depth) return node;
    return store.head(node) === Tag.Bound ? store.bound(store.payload(node) + count) : 0;
  });
}

/** The body of a binder for `variable`, made from a node that has no loose index. */
export function abstract(store: Store, root: Node, variable: Node): Node {
  return rewrite(store, root, (node, depth) => {
    if (node === variable) return store.bound(depth);
    return store.youngest(node) < variable || store.arity(node) === 0 ? node : 0;
  });
}

/** Whether the body of a binder uses its variable. */
export function usesBinder(store: Store, body: Node): boolean {
  const todo = new Set([body]);
  for (const key of todo) {
    const [node, depth] = [key % 2 ** 31, Math.floor(key / 2 ** 31)];
    if (store.loose(node) === depth + 1) return true;
    for (let i = store.loose(node) > depth ? store.arity(node) - 1 : -1; i >= 0; i--)
      todo.add((depth + bindersAbove(store.head(node), i)) * 2 ** 31 + store.arg(node, i));
  }
  return false;
}
