import { CraigcertError } from "../checker/errors.js";
import { type Node, type Store, Tag, Word, bindersAbove } from "../checker/lfsc/store.js";
import { Term, type Value } from "./meaning/values.js";
import { type Slots, instantiate, match } from "./patterns.js";
import type { Constant, Signature } from "./signature.js";

/** Thrown when the random choices so far lead to no term. One object serves, as it is thrown often. */
export const DEAD_END = new Error("no term fits");

/** Builds well-typed terms of a signature, over made-up symbols and evidence. All of them last until `clear`. */
export class Terms {
  readonly store: Store;
  readonly #start: Node;
  readonly #terms = new Map<Node, Term>();
  readonly #evidence = new Map<Node, Node>();
  readonly #pools = new Map<Node, Term[]>();
  /** The constants and the symbols, on which side conditions can leave marks. */
  readonly #markable: Node[];

  constructor(
    readonly signature: Signature,
    readonly isJudgement: (family: Node) => boolean,
  ) {
    this.store = signature.store;
    this.#start = this.store.top;
    this.#markable = [...signature.constants.keys()];
  }

  /** How many words of the store the terms take. */
  get load(): number {
    return this.store.top - this.#start;
  }

  clear(): void {
    this.store.release(this.#start);
    for (const map of [this.#terms, this.#evidence, this.#pools]) map.clear();
    this.#markable.length = this.signature.constants.size;
  }

  /** A node as meanings see it: a numeral is its number. */
  wrap(node: Node): Value {
    return this.isNumeral(node) ? this.store.value(node) : this.term(node);
  }

  isNumeral(node: Node): boolean {
    return this.store.head(node) === Tag.Integer || this.store.head(node) === Tag.Rational;
  }

  term(node: Node): Term {
    let term = this.#terms.get(node);
    if (term === undefined) {
      const args = this.store.argsOf(node).map((arg) => this.wrap(arg));
      const constant = this.signature.constants.get(this.store.head(node));
      this.#terms.set(node, (term = new Term(node, "compound", constant?.name ?? "", constant, args)));
    }
    return term;
  }

  typeOf(node: Node): Node {
    if (this.isNumeral(node)) return this.signature.kernel.numeralType(node);
    const term = this.term(node);
    if (term.type === 0 && term.constant !== undefined)
      term.type = this.resultOf(term.constant, this.slotsOf(term.constant, this.store.argsOf(node)));
    return term.type;
  }

  /** A new uninterpreted symbol. */
  symbol(name: string, type: Node): Term {
    const term = this.#atom("symbol", name, type);
    this.#markable.push(term.node);
    return term;
  }

  /** The symbols that random terms of a type are made of. */
  pool(type: Node, names: () => string[]): Term[] {
    let pool = this.#pools.get(type);
    if (pool === undefined) this.#pools.set(type, (pool = names().map((name) => this.symbol(name, type))));
    return pool;
  }

  /** The constant that stands for an assumed proof of a judgement. */
  evidence(type: Node): Node {
    let node = this.#evidence.get(type);
    if (node === undefined) this.#evidence.set(type, (node = this.#atom("evidence", "_", type).node));
    return node;
  }

  #atom(kind: Term["kind"], name: string, type: Node): Term {
    const term = new Term(this.store.constant(0), kind, name, undefined, []);
    term.type = type;
    this.#terms.set(term.node, term);
    return term;
  }

  /** Spreads a constant's arguments over its binders. */
  slotsOf(constant: Constant, args: readonly Node[] = []): Slots {
    let next = 0;
    return constant.binders.map(({ isRun }) => (isRun ? 0 : (args[next++] ?? 0)));
  }

  argsOf(constant: Constant, slots: Slots): Node[] {
    return slots.filter((_, i) => !constant.binders[i].isRun);
  }

  make(constant: Constant, slots: Slots): Node {
    return constant.arity === 0 ? constant.node : this.store.make(constant.node, ...this.argsOf(constant, slots));
  }

  resultOf(constant: Constant, slots: Slots): Node {
    return instantiate(this.store, constant.result, slots, slots.length);
  }

  /** Whether the filled slots have their binders' types. Fills the slots that those types determine. */
  fits({ binders }: Constant, slots: Slots): boolean {
    for (let i = slots.length - 1; i >= 0; i--)
      if (slots[i] !== 0 && !match(this.store, binders[i].type, slots, i, this.typeOf(slots[i]))) return false;
    return true;
  }

  /** Fills the open slots: by the side conditions, with assumed evidence, or else with `fill`. May throw DEAD_END. */
  complete(constant: Constant, slots: Slots, fill: (type: Node) => Node): void {
    const need = (i: number): void => {
      if (slots[i] !== 0) return;
      const { type, isRun, family, needs, computedBy } = constant.binders[i];
      if (computedBy >= 0) return need(computedBy);
      needs.forEach(need);
      if (isRun) slots[i] = this.#run(type, slots, i);
      else if (this.isJudgement(family)) slots[i] = this.evidence(instantiate(this.store, type, slots, i));
      else slots[i] = fill(instantiate(this.store, type, slots, i));
    };
    for (let i = 0; i < slots.length; i++) if (constant.binders[i].computedBy < 0) need(i);
  }

  #run(run: Node, slots: Slots, count: number): Node {
    const { store } = this;
    const [expected, routine, ...inputs] = store.argsOf(run);
    const args = inputs.map((input) => instantiate(store, input, slots, count));
    let result: Node;
    try {
      result = this.signature.kernel.machine.run(Number(store.value(routine)), args);
    } catch (error) {
      throw error instanceof CraigcertError ? DEAD_END : error;
    }
    if (!match(store, expected, slots, count, result)) throw DEAD_END;
    return result;
  }

  /** The marks that are set, by node. */
  get marks(): [Node, number][] {
    const { heap } = this.store;
    const marks: [Node, number][] = [];
    for (const node of this.#markable) if (heap[node + Word.Extra] !== 0) marks.push([node, heap[node + Word.Extra]]);
    return marks;
  }

  set marks(marks: readonly (readonly [Node, number])[]) {
    const { heap } = this.store;
    for (const node of this.#markable) heap[node + Word.Extra] = 0;
    for (const [node, bits] of marks) heap[node + Word.Extra] |= bits;
  }

  /** The terms and the numerals under the roots, each once. */
  under(roots: readonly Node[]): Node[] {
    const { store } = this;
    const seen = new Set(roots);
    for (const node of seen) for (let i = 0; i < store.arity(node); i++) seen.add(store.arg(node, i));
    return [...seen];
  }

  /** The symbol or the evidence that a node is, if it is one. */
  atomAt(node: Node, kind: Term["kind"]): Term | undefined {
    const term = this.store.head(node) === node ? this.#terms.get(node) : undefined;
    return term?.kind === kind ? term : undefined;
  }

  /** LFSC text, with `_` for evidence. */
  show(node: Node, nameOf = (symbol: Term): string => symbol.name, depth = 0): string {
    const { store } = this;
    const head = store.head(node);
    if (head === Tag.Bound) return `x${depth - 1 - store.payload(node)}`;
    const symbol = this.atomAt(node, "symbol");
    if (symbol !== undefined) return nameOf(symbol);
    if (store.arity(node) === 0) return this.atomAt(node, "evidence")?.name ?? this.signature.kernel.show(node);
    const abbreviation = this.signature.abbreviations.get(node);
    if (abbreviation !== undefined) return abbreviation;
    const args = store.argsOf(node).map((arg, i) => this.show(arg, nameOf, depth + bindersAbove(head, i)));
    return `(${head === Tag.Pi ? `! x${depth}` : this.signature.kernel.show(head)} ${args.join(" ")})`;
  }
}
