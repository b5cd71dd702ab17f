import { SeededDice } from "./meaning/domains.js";
import { type Domain, Symbolic, type Term, UNDECIDED, type Value, keyOf, smt, smtText } from "./meaning/values.js";

let stamps = 0;

/** A number that no model and no test has had. */
export function newStamp(): number {
  return ++stamps;
}

/** Gives values to symbols, and to what the theory leaves unspecified. */
export interface Model {
  readonly stamp: number;
  symbol(symbol: Term, domain: () => Domain): Value;
  unspecified(name: string, args: Value[], domain: Domain): Value;
}

/** A random small model, filled in as it is asked. */
export class SmallModel implements Model {
  readonly stamp = newStamp();
  readonly symbols = new Map<Term, Value>();
  readonly points = new Map<string, Value>();
  readonly #dice: SeededDice;

  constructor(seed: number) {
    this.#dice = new SeededDice(seed);
  }

  symbol(symbol: Term, domain: () => Domain): Value {
    let value = this.symbols.get(symbol);
    if (value === undefined) this.symbols.set(symbol, (value = domain().sample(this.#dice)));
    return value;
  }

  unspecified(name: string, args: Value[], domain: Domain): Value {
    const key = `${name}(${args.map(keyOf).join(", ")})`;
    let value = this.points.get(key);
    if (value === undefined) this.points.set(key, (value = domain.sample(this.#dice)));
    return value;
  }
}

/** A model that differs from another in one symbol. */
export function varied(model: Model, changed: Term, value: Value): Model {
  return {
    stamp: newStamp(),
    symbol: (symbol, domain) => (symbol === changed ? value : model.symbol(symbol, domain)),
    unspecified: (name, args, domain) => model.unspecified(name, args, domain),
  };
}

/** Any model at all: evaluation in it writes SMT-LIB. */
export class UnknownModel implements Model {
  readonly stamp = newStamp();
  readonly #names = new Map<Term | string, string>();
  readonly #sorts = new Map<string, string>();
  readonly #declarations: string[] = [];

  symbol(symbol: Term, domain: () => Domain): Value {
    const { sort } = domain();
    return this.#sorted(new Symbolic(this.#declare(symbol, [], sort)), sort);
  }

  unspecified(name: string, args: Value[], { sort }: Domain): Value {
    const sorts = args.map((arg) => this.#sortOf(arg));
    const word = this.#declare(`${name} ${sorts.join()} ${sort}`, sorts, sort);
    return this.#sorted(args.length === 0 ? new Symbolic(word) : smt(word, ...args), sort);
  }

  /** A script that is unsatisfiable when the formula is valid. */
  denial(formula: Value): string {
    return `(declare-sort Element 0)${this.#declarations.join("")}(assert (not ${smtText(formula)}))`;
  }

  #sorted(value: Symbolic, sort: string | undefined): Symbolic {
    if (sort !== undefined) this.#sorts.set(value.text, sort);
    return value;
  }

  /** Sorts are known for symbols and unspecified values only, which is what uninterpreted functions mostly take. */
  #sortOf(value: Value): string {
    const sort = typeof value === "boolean" ? "Bool" : this.#sorts.get(smtText(value));
    if (sort === undefined) throw UNDECIDED;
    return sort;
  }

  #declare(key: Term | string, args: readonly string[], sort: string | undefined): string {
    if (sort === undefined) throw UNDECIDED;
    let name = this.#names.get(key);
    if (name === undefined) {
      this.#names.set(key, (name = `s${this.#names.size}`));
      this.#declarations.push(`(declare-fun ${name} (${args.join(" ")}) ${sort})`);
    }
    return name;
  }
}
