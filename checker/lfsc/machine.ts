import { rejection } from "../errors.js";
import { pastLimit } from "../limits.js";
import { type Rational, add, divide, floor, multiply, negate, sign } from "../rational.js";
import { finish, type Task } from "../trampoline.js";
import { DRAFTS_END, type Node, type Store, Tag, Word } from "./store.js";
import { apply } from "./substitution.js";

/** A side-condition program as JavaScript statements. They hold only numbers and fixed text, never a user's word. */
export interface Routine {
  readonly arity: number;
  readonly variables: number;
  /** Whether results are remembered during a run, as for LFSC's `function`. */
  readonly cached: boolean;
  /** Uses x0, x1, ... for variables and `CALL n(arguments)` to call routine n. */
  readonly body: string;
}

/** About how many words of the JavaScript stack routines may take. Deeper recursion runs as generators. */
const STACK = 30_000;

/** How many steps are taken between looks at the limits. */
const TANK = 1 << 16;

/** `depth` is the words of stack that are taken, and for a generator the calls that are pending. */
type Native = (depth: number, ...args: Node[]) => Node;
type Suspendable = (depth: number, ...args: Node[]) => Task<Node>;

/** Runs side conditions. The methods that take nodes are the primitives that routines use. */
export class Machine {
  readonly routines: Routine[] = [];
  readonly native: Native[] = [];
  readonly suspendable: Suspendable[] = [];
  readonly cache = new Map<string, Node>();
  readonly #indexes = new Map<string, number>();
  fuel = 0;
  #spent = 0;
  /** The top of the store when the run began. */
  #top = 0;

  constructor(readonly store: Store) {}

  /** Sets routine `index`, which is compiled when it is first called. */
  define(index: number, routine: Routine): void {
    this.routines[index] = routine;
    this.#indexes.set(`${routine.arity} ${routine.body}`, index);
    this.native[index] = (...args) => (this.native[index] = this.#compile(index, false) as Native)(...args);
    this.suspendable[index] = (...args) =>
      (this.suspendable[index] = this.#compile(index, true) as Suspendable)(...args);
  }

  /** The index of a routine, which is the same for the same code, so that equal types are equal nodes. */
  share(routine: Routine): number {
    const index = this.#indexes.get(`${routine.arity} ${routine.body}`) ?? this.routines.length;
    if (index === this.routines.length) this.define(index, routine);
    return index;
  }

  run(index: number, args: Node[]): Node {
    this.store.dropDrafts();
    if (this.cache.size > 0) this.cache.clear();
    this.#spent = 0;
    this.#top = this.store.top;
    this.fuel = Math.min(this.store.limits.steps, TANK);
    return this.store.settle(this.native[index](0, ...args));
  }

  #compile(index: number, suspendable: boolean): unknown {
    const { arity, variables, cached, body } = this.routines[index];
    const names = Array.from({ length: variables }, (_, i) => `x${i}`);
    const parameters = names.slice(0, arity).join();
    const overflow = suspendable
      ? "m.requireDepth(d);"
      : `if (d > ${STACK}) return m.deeper(${index}, [${parameters}]);`;
    // A routine can call only itself and older ones, so a generator can lend the others a little more of the stack.
    const call = (_: string, callee: string): string => {
      if (!suspendable) return `routines[${callee}](d + ${variables + 16}, `;
      return Number(callee) === index
        ? `yield m.suspendable[${index}](d + 1, `
        : `routines[${callee}](${STACK - 3000}, `;
    };
    const recall = `const key = m.key(${index}, [${parameters}]); if (m.cache.has(key)) return m.cache.get(key);`;
    const source = `return function${suspendable ? "*" : ""} (d, ${parameters}) {
      let ${["result = 0", ...names.slice(arity).map((name) => `${name} = 0`)].join()};
      ${overflow} ${cached ? recall : ""}
      again: for (;;) {
        if (--m.fuel < 0) m.refuel();
        ${body.replace(/CALL (\d+)\(/g, call)}
        break;
      }
      ${cached ? "m.cache.set(key, result);" : ""} return result;
    }`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the source is made of numbers and fixed text
    const link = new Function("m", "s", "args", "routines", source) as (...context: unknown[]) => unknown;
    return link(this, this.store, this.store.args, this.native);
  }

  deeper(index: number, args: Node[]): Node {
    return finish(this.suspendable[index](0, ...args));
  }

  requireDepth(depth: number): void {
    if (depth > this.store.limits.nesting) throw pastLimit(this.store.limits, "nesting");
  }

  /** Counts the steps that have used up the fuel. New terms count too, as making one takes as long as several calls. */
  refuel(): void {
    const { limits, top } = this.store;
    this.#spent += Math.min(limits.steps, TANK) - this.fuel;
    if (this.#spent + 4 * (top - this.#top) > limits.steps) throw pastLimit(limits, "steps");
    this.fuel = Math.min(limits.steps, TANK);
    limits.poll();
  }

  key(index: number, args: Node[]): string {
    this.fuel -= 32;
    return `${index} ${args.map((arg) => this.store.settle(arg)).join()}`;
  }

  fail(): never {
    throw rejection("side-condition-failed", "its side condition failed");
  }

  apply(target: Node, args: Node[]): Node {
    const { store } = this;
    this.fuel -= 256;
    return apply(
      store,
      store.settle(target),
      args.map((arg) => store.settle(arg)),
    );
  }

  /** The address of the marks of a variable or a constant. */
  marks(node: Node): number {
    const head = this.store.head(node);
    return node >= DRAFTS_END && (head === Tag.Variable || head === node) ? node + Word.Extra : this.fail();
  }

  sign(node: Node): number {
    return sign(this.#value(node));
  }

  add(a: Node, b: Node): Node {
    return this.#like(a, b, add(this.#value(a), this.#value(b)));
  }

  multiply(a: Node, b: Node): Node {
    return this.#like(a, b, multiply(this.#value(a), this.#value(b)));
  }

  divide(a: Node, b: Node): Node {
    const exact = this.sign(b) === 0 ? this.fail() : divide(this.#value(a), this.#value(b));
    return this.#like(a, b, this.store.head(a) === Tag.Integer ? floor(exact) : exact);
  }

  negate(a: Node): Node {
    return this.#like(a, a, negate(this.#value(a)));
  }

  rational(a: Node): Node {
    return this.store.number(Tag.Rational, this.#value(a));
  }

  #value(node: Node): Rational {
    const head = this.store.head(node);
    return head === Tag.Integer || head === Tag.Rational ? this.store.value(node) : this.fail();
  }

  /** The result of an operation on two numbers, which costs about the square of their length. */
  #like(model: Node, other: Node, value: Rational): Node {
    const bulk = this.store.bulk(model) + this.store.bulk(other);
    this.fuel -= Math.min(4 + 16 * bulk + Math.floor((bulk * bulk) / 32), 2 ** 29);
    return this.store.number(this.store.head(model) === Tag.Integer ? Tag.Integer : Tag.Rational, value);
  }
}
