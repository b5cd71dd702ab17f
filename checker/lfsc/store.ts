import { CraigcertError } from "../errors.js";
import { type Limits, pastLimit } from "../limits.js";
import { type Rational, spell } from "../rational.js";

/** The address of a term, a type or a kind in a store. 0 is no node. */
export type Node = number;

/** Heads that are not declared constants. Bound variables are de Bruijn indexes. */
export const enum Tag {
  /** (domain, range) */
  Pi = 1,
  /** (body) */
  Lambda,
  /** (function, arguments...), where the function is a variable or a hole. */
  Apply,
  /** (result, name, arguments...): a side condition, as the domain of a Pi. */
  Run,
  Bound,
  Variable,
  Hole,
  Integer,
  Rational,
}

/** The words of a node. A node without arguments has two words of its own in their place. */
export const enum Word {
  Head,
  /** The arity, two flags that a node inherits from its arguments, and how many binders the node needs around it. */
  Shape,
  /** The youngest free variable. In a draft, the settled node once there is one. */
  Youngest,
  /** The oldest node whose latest argument is this one, or 0. Most nodes are found here, and never enter the table. */
  FirstUser,
  Args,
  /** A constant's or a variable's name, a number's position in `numbers`, or a hole's solution. */
  Payload = 4,
  /** A constant's or a variable's marks. For a hole, the first address that its solution may not use as a variable. */
  Extra,
  AtomSize,
}

export const enum Shape {
  Arity = 0x3ff,
  HasHole = 0x400,
  /** Holds a variable for which the proof itself may later put a term. */
  Unstable = 0x800,
  LooseShift = 12,
}

/** Addresses below this are drafts: nodes that a side condition has built, and that may not be needed. */
export const DRAFTS_END = 1 << 18;
const DRAFTS_START = 16;
/** A number lives outside the heap, but takes this much of it, and more for its digits, to count towards the limit. */
const NUMBER_WORDS = 16;

/**
 * Hash-consed nodes in one array, so that equal nodes have one address. A node's arguments are older than it.
 * An application of a constant has that constant as its head, and so has the constant itself.
 */
export class Store {
  heap = new Int32Array(DRAFTS_END * 2);
  /** The next free address. */
  top: Node = DRAFTS_END;
  readonly numbers: Rational[] = [];
  #table = new Int32Array(1 << 12);
  #entries = 0;
  #draftTop = DRAFTS_START;
  readonly #numberNodes = [new Map<number | string, Node>(), new Map<number | string, Node>()];
  readonly #bound: Node[] = [];
  readonly #pending: Node[] = [];
  /** The arguments of the node that `build` or `draft` is about to make. */
  readonly args = new Int32Array(Shape.Arity);

  constructor(public limits: Limits) {}

  head(node: Node): number {
    return this.heap[node];
  }

  arity(node: Node): number {
    return this.heap[node + Word.Shape] & Shape.Arity;
  }

  arg(node: Node, index: number): Node {
    return this.heap[node + Word.Args + index];
  }

  argsOf(node: Node): Node[] {
    const args: Node[] = [];
    for (let i = 0; i < this.arity(node); i++) args.push(this.arg(node, i));
    return args;
  }

  /** One more than the largest index that is not bound within the node. */
  loose(node: Node): number {
    return this.heap[node + Word.Shape] >> Shape.LooseShift;
  }

  hasHole(node: Node): boolean {
    return (this.heap[node + Word.Shape] & Shape.HasHole) !== 0;
  }

  isUnstable(node: Node): boolean {
    return (this.heap[node + Word.Shape] & Shape.Unstable) !== 0;
  }

  youngest(node: Node): Node {
    return this.heap[node + Word.Youngest];
  }

  payload(node: Node): number {
    return this.heap[node + Word.Payload];
  }

  value(node: Node): Rational {
    return this.numbers[this.payload(node)];
  }

  /** About half the number of a long number's digits, and 0 for a safe integer. */
  bulk(number: Node): number {
    return this.heap[number + Word.Extra] - NUMBER_WORDS;
  }

  /** A new constant, different from all others. */
  constant(name: number): Node {
    return this.#atom(this.top, 0, 0, name, 0);
  }

  variable(name: number, unstable = false): Node {
    return this.#atom(Tag.Variable, unstable ? Shape.Unstable : 0, this.top, name, 0);
  }

  /** A new hole, whose solution may use only the variables older than `birth`. */
  hole(birth: Node): Node {
    return this.#atom(Tag.Hole, Shape.HasHole, 0, 0, birth);
  }

  bound(index: number): Node {
    if (index >= 2 ** (31 - Shape.LooseShift) - 1) throw new CraigcertError("limit", "nesting", "too many binders");
    this.#bound[index] ||= this.#atom(Tag.Bound, (index + 1) << Shape.LooseShift, 0, index, 0);
    return this.#bound[index];
  }

  number(tag: Tag.Integer | Tag.Rational, value: Rational): Node {
    const key = keyOf(value);
    let node = this.#numberNodes[tag - Tag.Integer].get(key);
    if (node === undefined) {
      if (typeof key === "string" && key.length > this.limits.numeralLength)
        throw pastLimit(this.limits, "numeralLength");
      const extra = NUMBER_WORDS + (typeof key === "string" ? key.length >> 1 : 0);
      this.#reserve(Word.AtomSize + extra);
      node = this.#atom(tag, 0, 0, this.numbers.push(value) - 1, extra);
      this.#allocate(extra);
      this.#numberNodes[tag - Tag.Integer].set(key, node);
    }
    return node;
  }

  make(head: number, ...args: Node[]): Node {
    if (args.length > Shape.Arity) throw new CraigcertError("limit", "arity", `more than ${Shape.Arity} arguments`);
    for (let i = 0; i < args.length; i++) this.args[i] = args[i];
    return this.build(head, args.length);
  }

  /** The node with this head and the first `arity` of `args`, of which there is at least one. */
  build(head: number, arity: number): Node {
    const { args } = this;
    let { heap } = this;
    const table = this.#table;
    const latest = greatest(args, 0, arity);
    const first = heap[latest + Word.FirstUser];
    let slot = (hash(head, args, 0, arity) - 1) & (table.length - 1);
    for (let node = first; node !== 0; node = table[(slot = (slot + 1) & (table.length - 1))]) {
      // Age rules out most nodes without a look at them, which would miss the processor's cache.
      if (node <= latest || heap[node] !== head || (heap[node + Word.Shape] & Shape.Arity) !== arity) continue;
      let same = 0;
      while (same < arity && heap[node + Word.Args + same] === args[same]) same++;
      if (same === arity) return node;
    }
    const node = this.#allocate(Word.Args + arity);
    heap = this.heap;
    let flags = 0;
    let loose = 0;
    let youngest = 0;
    for (let i = 0; i < arity; i++) {
      const shape = heap[args[i] + Word.Shape];
      flags |= shape & (Shape.HasHole | Shape.Unstable);
      loose = Math.max(loose, (shape >> Shape.LooseShift) - bindersAbove(head, i));
      youngest = Math.max(youngest, heap[args[i] + Word.Youngest]);
      heap[node + Word.Args + i] = args[i];
    }
    heap[node] = head;
    heap[node + Word.Shape] = arity | flags | (loose << Shape.LooseShift);
    heap[node + Word.Youngest] = youngest;
    heap[node + Word.FirstUser] = 0;
    if (first === 0) return (heap[latest + Word.FirstUser] = node);
    table[slot] = node;
    if (++this.#entries * 8 > table.length * 5) this.#rehash(table.length * (table.length < 1 << 22 ? 4 : 2));
    return node;
  }

  /** Like `build`, but with no look-up. The result is good only until `dropDrafts`, unless it is settled. */
  draft(head: number, arity: number): Node {
    const { heap, args } = this;
    const node = this.#draftTop;
    if (node + Word.Args + arity > DRAFTS_END) return this.#spill(head, arity);
    this.#draftTop += Word.Args + arity;
    heap[node] = head;
    heap[node + Word.Shape] = arity;
    heap[node + Word.Youngest] = 0;
    for (let i = 0; i < arity; i++) heap[node + Word.Args + i] = args[i];
    return node;
  }

  #spill(head: number, arity: number): Node {
    const { args } = this;
    for (let i = 0; i < arity; i++) {
      // Settling overwrites `args`.
      if (args[i] < DRAFTS_END) args.set(args.slice(0, arity).map((arg) => this.settle(arg)));
    }
    return this.build(head, arity);
  }

  dropDrafts(): void {
    this.#draftTop = DRAFTS_START;
  }

  /** The hash-consed node that equals a node which may be a draft. */
  settle(root: Node): Node {
    if (root >= DRAFTS_END) return root;
    const pending = this.#pending;
    if (pending.length > 0) pending.length = 0;
    while (this.youngest(root) === 0) {
      const node = pending.pop() ?? root;
      const arity = this.arity(node);
      let i = 0;
      for (; i < arity; i++) {
        const arg = this.arg(node, i);
        this.args[i] = arg < DRAFTS_END ? this.youngest(arg) : arg;
        if (this.args[i] === 0) break;
      }
      if (i < arity) {
        pending.push(node, this.arg(node, i));
      } else {
        const settled = this.build(this.head(node), arity);
        this.heap[node + Word.Youngest] = settled;
      }
    }
    return this.youngest(root);
  }

  /** Equality of nodes that may be drafts. Most differences lie along one path, so that nothing need be settled. */
  same(left: Node, right: Node): boolean {
    const { heap } = this;
    for (let a = left, b = right; a !== b;) {
      if ((a >= DRAFTS_END && b >= DRAFTS_END) || heap[a] !== heap[b] || this.arity(a) !== this.arity(b)) return false;
      let i = 0;
      while (i < this.arity(a) - 1 && this.arg(a, i) === this.arg(b, i)) i++;
      a = this.arg(a, i);
      b = this.arg(b, i);
    }
    return this.settle(left) === this.settle(right);
  }

  /** Takes over the nodes and numbers of another store. Those of this one must be its first few constants. */
  adopt(words: readonly number[], numbers: readonly Rational[]): void {
    this.#allocate(DRAFTS_END + words.length - this.top);
    this.heap.set(words, DRAFTS_END);
    for (const value of numbers) this.numbers.push(value);
    this.#reindex();
  }

  /** Frees every node made since `top` had the value `mark`. Nothing may refer to them afterwards. */
  release(mark: Node): void {
    if (this.top - mark > mark - DRAFTS_END) {
      this.top = mark;
      return this.#reindex();
    }
    const freed: Node[] = [];
    for (let node = mark; node < this.top; node += this.#size(node)) freed.push(node);
    // Linear probing is restored exactly by removing entries in the reverse order of their insertion.
    for (const node of freed.reverse()) {
      const head = this.head(node);
      if (this.arity(node) > 0 && this.heap[this.#userWord(node)] === node) {
        this.heap[this.#userWord(node)] = 0;
      } else if (this.arity(node) > 0) {
        this.#table[this.#slotOf(node)] = 0;
        this.#entries--;
      } else if (head === Tag.Bound) {
        this.#bound[this.payload(node)] = 0;
      } else if (head === Tag.Integer || head === Tag.Rational) {
        this.#numberNodes[head - Tag.Integer].delete(keyOf(this.numbers.pop() ?? 0));
      }
    }
    this.top = mark;
  }

  #size(node: Node): number {
    if (this.arity(node) > 0) return Word.Args + this.arity(node);
    const isNumber = this.head(node) === Tag.Integer || this.head(node) === Tag.Rational;
    return Word.AtomSize + (isNumber ? this.heap[node + Word.Extra] : 0);
  }

  /** The address of the word that would name an application as a first user. */
  #userWord(node: Node): number {
    return greatest(this.heap, node + Word.Args, this.arity(node)) + Word.FirstUser;
  }

  #slotOf(node: Node): number {
    const mask = this.#table.length - 1;
    let slot = hash(this.head(node), this.heap, node + Word.Args, this.arity(node)) & mask;
    while (this.#table[slot] !== node) slot = (slot + 1) & mask;
    return slot;
  }

  /** Makes anew, from the heap, all that finds a node by its content. */
  #reindex(): void {
    this.#bound.length = 0;
    for (const nodes of this.#numberNodes) nodes.clear();
    let numbers = 0;
    this.#rehash(2 ** Math.ceil(Math.log2((this.top - DRAFTS_END) / 2 + 64)), (atom) => {
      const head = this.head(atom);
      if (head === Tag.Bound) this.#bound[this.payload(atom)] = atom;
      if (head === Tag.Integer || head === Tag.Rational)
        this.#numberNodes[head - Tag.Integer].set(keyOf(this.numbers[numbers++]), atom);
    });
    this.numbers.length = numbers;
  }

  #rehash(size: number, meet?: (atom: Node) => void): void {
    const { heap, top } = this;
    const table = (this.#table = new Int32Array(size));
    this.#entries = 0;
    for (let node = DRAFTS_END; node < top; node += this.#size(node)) {
      const arity = heap[node + Word.Shape] & Shape.Arity;
      if (heap[node + Word.FirstUser] >= top) heap[node + Word.FirstUser] = 0;
      if (arity === 0) meet?.(node);
      if (arity === 0 || heap[this.#userWord(node)] === node) continue;
      let slot = hash(heap[node], heap, node + Word.Args, arity) & (size - 1);
      while (table[slot] !== 0) slot = (slot + 1) & (size - 1);
      table[slot] = node;
      this.#entries++;
    }
  }

  #atom(head: number, shape: number, youngest: Node, payload: number, extra: number): Node {
    const node = this.#allocate(Word.AtomSize);
    const { heap } = this;
    heap[node] = head;
    heap[node + Word.Shape] = shape;
    heap[node + Word.Youngest] = youngest;
    heap[node + Word.FirstUser] = 0;
    heap[node + Word.Payload] = payload;
    heap[node + Word.Extra] = extra;
    return node;
  }

  #allocate(size: number): Node {
    const node = this.top;
    if (node + size > this.heap.length) this.#reserve(size);
    this.top += size;
    return node;
  }

  #reserve(size: number): void {
    const needed = this.top + size;
    if (needed <= this.heap.length) return;
    const most = Math.min(Math.floor(this.limits.termMemory * 2 ** 18), 2 ** 31 - 1);
    if (needed > most) throw pastLimit(this.limits, "termMemory");
    const larger = new Int32Array(Math.min(Math.max(this.heap.length * 4, needed), most));
    larger.set(this.heap.subarray(0, this.top));
    this.heap = larger;
  }
}

/** How many variables a node with this head binds in its argument `index`. */
export function bindersAbove(head: number, index: number): number {
  return head === Tag.Lambda || (head === Tag.Pi && index === 1) ? 1 : 0;
}

function keyOf(value: Rational): number | string {
  return typeof value === "number" ? value : spell(value);
}

function greatest(words: Int32Array, start: number, count: number): number {
  let most = 0;
  for (let i = 0; i < count; i++) if (words[start + i] > most) most = words[start + i];
  return most;
}

function hash(head: number, words: Int32Array, start: number, count: number): number {
  let h = Math.imul(head, 0x85ebca6b);
  for (let i = 0; i < count; i++) h = Math.imul(h ^ (h >>> 15) ^ words[start + i], 0x9e3779b1);
  return h ^ (h >>> 16);
}
