import { badInput } from "../../checker/errors.js";
import type { Node } from "../../checker/lfsc/store.js";
import { Fraction, type Rational, denominator, negate, numerator, sign, spell } from "../../checker/rational.js";
import type { Constant } from "../signature.js";

/** What an expression of a meaning file can be. */
export type Value = boolean | string | Rational | Term | Table | Domain | Symbolic | Value[] | Closure;
export type Closure = (argument: Value) => Value;

/** A piece of LFSC syntax. Equal terms are one object. */
export class Term {
  /** Filled in on demand. */
  type: Node = 0;
  /** Its last value, which is good in the model with this stamp, or in all models of the test with this stamp. */
  value: Value = false;
  stamp = 0;

  constructor(
    readonly node: Node,
    readonly kind: "compound" | "symbol" | "evidence",
    readonly name: string,
    readonly constant: Constant | undefined,
    readonly args: Value[],
  ) {}
}

/** A list that stays a fair choice when items are taken out. */
export const shortenable = new WeakSet<Value[]>();

/** A value in an unknown model, as an SMT-LIB term. */
export class Symbolic {
  constructor(readonly text: string) {}
}

/** Random numbers for one model. A low `spread` keeps to a domain's first values, so that equations are often true. */
export interface Dice {
  below(bound: number): number;
  readonly spread: number;
}

/** The values that a symbol can have. */
export class Domain {
  constructor(
    /** Its simplest value. A recursive domain cannot know it while it is being made. */
    readonly first: () => Value,
    readonly sample: (dice: Dice) => Value,
    /** All of its values, if they are few. */
    readonly members: Value[] | undefined,
    /** Its SMT-LIB sort, if it has one. */
    readonly sort: string | undefined,
  ) {}
}

/** A function with one result for all but a few arguments. */
export class Table {
  #key: string | undefined;

  constructor(
    readonly domain: Domain,
    readonly entries: ReadonlyMap<string, readonly [argument: Value, result: Value]>,
    readonly otherwise: Value,
  ) {}

  at(argument: Value): Value {
    return this.entries.get(keyOf(argument))?.[1] ?? this.otherwise;
  }

  with(argument: Value, result: Value): Table {
    return new Table(this.domain, new Map(this.entries).set(keyOf(argument), [argument, result]), this.otherwise);
  }

  get key(): string {
    if (this.#key !== undefined) return this.#key;
    const rows = this.domain.members?.map((member) => `${keyOf(member)} -> ${keyOf(this.at(member))}`) ?? [
      ...[...this.entries]
        .filter(([, [, result]]) => !same(result, this.otherwise))
        .map(([key, [, result]]) => `${key} -> ${keyOf(result)}`)
        .sort(),
      `else ${keyOf(this.otherwise)}`,
    ];
    return (this.#key = `{${rows.join(", ")}}`);
  }
}

/** Thrown where evaluation cannot tell, as when two functions given by lambdas are compared. The model is passed over. */
export const UNDECIDED = new Error("evaluation cannot decide this");

/** A text that differs for different values. For the values of a model it is also how they are shown. */
export function keyOf(value: Value): string {
  if (typeof value === "function" || value instanceof Symbolic || value instanceof Domain) throw UNDECIDED;
  if (typeof value !== "object") return String(value);
  if (value instanceof Table) return value.key;
  if (value instanceof Term) return `#${value.node}`;
  return Array.isArray(value) ? `[${value.map(keyOf).join(", ")}]` : spell(value);
}

export function same(a: Value, b: Value): boolean {
  if (a === b) return true;
  if ((typeof a !== "object" && typeof a !== "function") || a instanceof Term) return false;
  return keyOf(a) === keyOf(b);
}

export function smt(operator: string, ...operands: Value[]): Symbolic {
  return new Symbolic(`(${operator} ${operands.map(smtText).join(" ")})`);
}

export function smtText(value: Value): string {
  if (value instanceof Symbolic) return value.text;
  if (typeof value === "boolean") return String(value);
  if (!isNumber(value)) throw UNDECIDED;
  if (sign(value) < 0) return `(- ${smtText(negate(value))})`;
  return value instanceof Fraction ? `(/ ${numerator(value)} ${denominator(value)})` : String(value);
}

export function isNumber(value: Value): value is Rational {
  return typeof value === "number" || typeof value === "bigint" || value instanceof Fraction;
}

/** A fault in a meaning file that shows when it is evaluated. The expression that meets it adds the place. */
export function misuse(wanted: string, found: Value): Error {
  return found instanceof Symbolic ? UNDECIDED : badInput("meaning", `expected ${wanted}, found ${kindOf(found)}`);
}

function kindOf(value: Value): string {
  if (isNumber(value)) return `the number ${spell(value)}`;
  if (value instanceof Term) return `a term (${value.name})`;
  if (value instanceof Domain) return "a domain";
  if (Array.isArray(value)) return "a list";
  return typeof value === "boolean" ? "a truth value" : typeof value === "string" ? "a text" : "a function";
}

function expecting<T extends Value>(wanted: string, test: (value: Value) => value is T): (value: Value) => T {
  return (value) => {
    if (test(value)) return value;
    throw misuse(wanted, value);
  };
}

export const asTruth = expecting("true or false", (value) => typeof value === "boolean");
export const asNumber = expecting("a number", isNumber);
export const asCount = expecting(
  "a whole number from 0 to 10000",
  (value): value is number => typeof value === "number" && value >= 0 && value <= 10_000,
);
export const asText = expecting("a text", (value) => typeof value === "string");
export const asList = expecting("a list", (value) => Array.isArray(value));
export const asTerm = expecting("a term", (value) => value instanceof Term);
export const asDomain = expecting("a domain", (value) => value instanceof Domain);
export const asTable = expecting("a function from a model", (value) => value instanceof Table);

export function call(target: Value, argument: Value): Value {
  if (typeof target === "function") return target(argument);
  if (target instanceof Symbolic) return smt("select", target, argument);
  if (target instanceof Table) return target.at(argument);
  throw misuse("a function", target);
}
