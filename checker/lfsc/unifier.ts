import { rejection } from "../errors.js";
import { pastLimit } from "../limits.js";
import { grown } from "./names.js";
import { type Node, type Store, Tag, Word } from "./store.js";
import { abstract, rewrite, substituting } from "./substitution.js";

/** How many nodes of a pattern are walked as a tree, by recursion, before the general method takes over. */
const TREE_BUDGET = 400;

/**
 * Solves holes. The arguments of the applications being checked lie in slots on one stack. A part of a rule's type
 * is used as it stands, as a pattern, together with the height `env` of that stack: index i is slot `env - 1 - i`.
 * Most holes are never more than an open slot, which holds minus the address at which it was opened.
 */
export class Unifier {
  slots = new Int32Array(1024);
  height = 0;
  /** The slots that had to become nodes. All must be solved in the end. */
  readonly #holes: Node[] = [];
  /** Nodes whose holes are all unsolved. Without it, building a term above a hole would take quadratic time. */
  readonly #resolved = new Set<Node>();
  #budget = 0;

  constructor(readonly store: Store) {}

  reset(): void {
    this.height = 0;
    this.#holes.length = 0;
    this.#resolved.clear();
  }

  push(value: number): void {
    if (this.height === this.slots.length) this.slots = grown(this.slots, 0);
    this.slots[this.height++] = value;
  }

  requireAllSolved(): void {
    if (this.#holes.some((hole) => this.store.payload(hole) === 0)) {
      throw rejection("unsolved-hole", "a hole is not determined by any type");
    }
  }

  /** The value of a slot, which becomes a hole if it is open. */
  slot(index: number): Node {
    if (this.slots[index] < 0) {
      this.slots[index] = this.store.hole(-this.slots[index]);
      this.#holes.push(this.slots[index]);
    }
    return this.resolve(this.slots[index]);
  }

  instantiate(pattern: Node, env: number): Node {
    this.#budget = TREE_BUDGET;
    return this.#instantiate(pattern, env);
  }

  #instantiate(pattern: Node, env: number): Node {
    const { store } = this;
    if (store.loose(pattern) === 0) return this.resolve(pattern);
    const head = store.head(pattern);
    if (head === Tag.Bound) return this.slot(env - 1 - store.payload(pattern));
    if (head <= Tag.Apply || --this.#budget < 0) return this.#substitute(pattern, env);
    // The arguments wait on the stack of slots, above those in use.
    const base = this.height;
    const arity = store.arity(pattern);
    for (let i = 0; i < arity; i++) this.push(this.#instantiate(store.arg(pattern, i), env));
    for (let i = 0; i < arity; i++) store.args[i] = this.slots[base + i];
    this.height = base;
    return store.build(head, arity);
  }

  #substitute(pattern: Node, env: number): Node {
    const replace = substituting(this.store, env, (index) => this.slot(env - 1 - index));
    return this.resolve(rewrite(this.store, pattern, replace));
  }

  /** Makes a pattern equal to a node, if that can be done by solving slots and holes. */
  match(pattern: Node, env: number, node: Node): boolean {
    this.#budget = TREE_BUDGET;
    return this.#match(pattern, env, node);
  }

  /** Matches a pattern with one over all the slots, if both apply one constant, without building that application. */
  matchArguments(pattern: Node, env: number, other: Node): boolean {
    const { store } = this;
    const arity = store.arity(other);
    if (store.head(other) <= Tag.Rational || store.head(pattern) !== store.head(other)) return false;
    if (store.arity(pattern) !== arity) return false;
    this.#budget = TREE_BUDGET;
    for (let i = 0; i < arity; i++)
      if (!this.#match(store.arg(pattern, i), env, this.#instantiate(store.arg(other, i), this.height))) return false;
    return true;
  }

  #match(pattern: Node, env: number, node: Node): boolean {
    const { store } = this;
    if (store.loose(pattern) === 0) return pattern === node || this.#unify(pattern, node);
    const head = store.head(pattern);
    if (head === Tag.Bound) {
      const index = env - 1 - store.payload(pattern);
      if (this.slots[index] === node) return true;
      if (this.slots[index] < 0 && !store.hasHole(node) && store.youngest(node) < -this.slots[index]) {
        this.slots[index] = node;
        return true;
      }
    } else if (head > Tag.Rational && head === store.head(node) && --this.#budget >= 0) {
      const arity = store.arity(pattern);
      if (arity !== store.arity(node)) return false;
      for (let i = 0; i < arity; i++) if (!this.#match(store.arg(pattern, i), env, store.arg(node, i))) return false;
      return true;
    }
    return this.#unify(this.#instantiate(pattern, env), node);
  }

  /** A node with its solved holes filled in. */
  resolve(root: Node): Node {
    return this.store.hasHole(root) ? this.#resolve(root) : root;
  }

  #resolve(root: Node): Node {
    const { store } = this;
    // A solution may hold holes that were solved later, so one pass need not be enough.
    for (let before = root; ;) {
      const result = rewrite(store, before, (node) => {
        if (!store.hasHole(node) || this.#resolved.has(node)) return node;
        return store.head(node) === Tag.Hole ? this.#follow(node) : 0;
      });
      if (!store.hasHole(result)) return result;
      if (result === before) {
        this.#resolved.add(result);
        return result;
      }
      before = result;
    }
  }

  /** Binds `variable` in a node. The holes that are left in it can no longer be solved with that variable. */
  close(node: Node, variable: Node): Node {
    const body = this.resolve(node);
    this.#confine(body, variable, 0);
    return abstract(this.store, body, variable);
  }

  #follow(hole: Node): Node {
    const { store } = this;
    let end = hole;
    while (store.head(end) === Tag.Hole && store.payload(end) !== 0) end = store.payload(end);
    for (let node = hole, next; node !== end; node = next) {
      next = store.payload(node);
      store.heap[node + Word.Payload] = end;
    }
    return end;
  }

  #unify(left: Node, right: Node): boolean {
    const { store } = this;
    const todo = [left, right];
    const seen = new Set<string>();
    while (todo.length > 0) {
      const [a, b] = todo.splice(-2).map((node) => this.#follow(node));
      if (a === b || seen.has(`${a} ${b}`)) continue;
      if (!store.hasHole(a) && !store.hasHole(b)) return false;
      // Two terms that share their parts in different ways can have quadratically many pairs.
      if (seen.add(`${a} ${b}`).size > store.limits.nesting) throw pastLimit(store.limits, "nesting");
      if (seen.size % 4096 === 0) store.limits.poll();
      if (store.head(a) === Tag.Hole || store.head(b) === Tag.Hole) {
        if (!(store.head(b) === Tag.Hole ? this.#solve(b, a) : this.#solve(a, b))) return false;
      } else if (store.head(a) === Tag.Apply || store.head(b) === Tag.Apply) {
        if (!this.#unifyApplications(a, b, todo)) return false;
      } else if (!this.#decompose(a, b, todo)) {
        return false;
      }
    }
    return true;
  }

  #decompose(a: Node, b: Node, todo: Node[]): boolean {
    const { store } = this;
    if (store.head(a) !== store.head(b) || store.arity(a) !== store.arity(b) || store.arity(a) === 0) return false;
    for (let i = store.arity(a) - 1; i >= 0; i--) todo.push(store.arg(a, i), store.arg(b, i));
    return true;
  }

  /** A hole applied to distinct variables is solved by abstracting them (Miller's patterns). */
  #unifyApplications(left: Node, right: Node, todo: Node[]): boolean {
    const { store } = this;
    const [a, b] = [this.resolve(left), this.resolve(right)];
    if (a !== left || b !== right) return todo.push(a, b) > 0;
    for (const [flexible, other] of [
      [a, b],
      [b, a],
    ]) {
      if (store.head(flexible) !== Tag.Apply || store.head(store.arg(flexible, 0)) !== Tag.Hole) continue;
      const [hole, ...variables] = store.argsOf(flexible);
      const birth = store.heap[hole + Word.Extra];
      const fresh = new Set(variables.filter((node) => store.head(node) === Tag.Variable && node >= birth));
      if (fresh.size < variables.length || store.loose(other) > 0) return false;
      const lambda = variables.reduceRight((body, node) => store.make(Tag.Lambda, abstract(store, body, node)), other);
      return this.#solve(hole, lambda);
    }
    return this.#decompose(a, b, todo);
  }

  #solve(hole: Node, node: Node): boolean {
    const { store } = this;
    const solution = this.resolve(node);
    const birth = store.heap[hole + Word.Extra];
    if (store.loose(solution) > 0 || store.youngest(solution) >= birth) return false;
    if (!this.#confine(solution, birth, hole)) return false;
    store.heap[hole + Word.Payload] = solution;
    this.#resolved.clear();
    return true;
  }

  /** Keeps the holes of a resolved node to the variables older than `birth`. Fails if `forbidden` is among them. */
  #confine(root: Node, birth: Node, forbidden: Node): boolean {
    const { store } = this;
    let absent = true;
    rewrite(store, root, (node) => {
      if (store.head(node) !== Tag.Hole) return store.hasHole(node) ? 0 : node;
      store.heap[node + Word.Extra] = Math.min(store.heap[node + Word.Extra], birth);
      absent &&= node !== forbidden;
      return node;
    });
    return absent;
  }
}
