import { ratio } from "../../checker/rational.js";
import { type Dice, Domain, Table, UNDECIDED, type Value, asDomain, asList, keyOf, same } from "./values.js";

/** A domain with more values than this is sampled, never listed. */
const MOST_MEMBERS = 16;

/** Marsaglia's xorshift. Models are many and cheap, so they do not draw from fast-check. */
export class SeededDice implements Dice {
  readonly spread: number;
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed ^ (seed >>> 15), 0x9e3779b1) | 1;
    this.spread = [2, 2, 3, 3, 4, 6, 16, 16][this.below(8)];
  }

  below(bound: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (Math.imul(this.#state, 0x85ebca6b) >>> 8) % bound;
  }
}

function listed(values: Value[], complete: boolean, sort: string): Domain {
  const sample = (dice: Dice): Value => values[dice.below(Math.min(values.length, dice.spread))];
  return new Domain(() => values[0], sample, complete ? values : undefined, sort);
}

export const booleans = listed([false, true], true, "Bool");
export const integers = listed([0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 7], false, "Int");
export const rationals = listed(
  [0, 1, ratio(1, 2), -1, 2, ratio(-1, 2), ratio(3, 2), -2, ratio(1, 3), 3],
  false,
  "Real",
);

/** An uninterpreted sort. Small models give it `size` elements; z3 gives it any number. */
export function elements(size: number): Domain {
  const values = Array.from({ length: Math.max(size, 1) }, (_, i) => `e${i}`);
  return listed(values, true, "Element");
}

/** With `agreeing`, all the functions have one result on all but a few arguments, unless `from` is small. */
export function functions(from: Domain, to: Domain, agreeing: boolean): Domain {
  const first = (): Table => new Table(from, new Map(), to.first());
  const sample = (dice: Dice): Value => {
    const points = from.members ?? Array.from({ length: dice.below(4) }, () => from.sample(dice));
    const entries = new Map(points.map((point) => [keyOf(point), [point, to.sample(dice)] as const]));
    return new Table(from, entries, agreeing ? to.first() : to.sample(dice));
  };
  const results = to.members ?? [];
  const members =
    to.members !== undefined && from.members !== undefined && results.length ** from.members.length <= MOST_MEMBERS
      ? from.members.reduce<Table[]>(
          (tables, point) => tables.flatMap((table) => results.map((result) => table.with(point, result))),
          [first()],
        )
      : undefined;
  const expressible = from.sort !== undefined && to.sort !== undefined && !agreeing;
  return new Domain(first, sample, members, expressible ? `(Array ${from.sort} ${to.sort})` : undefined);
}

/** Lists [tag, fields...]. A variant is a tag and the domains of its fields; the first must not lead back to itself. */
export function variants(describe: () => Value): Domain {
  const build = (variant: Value, field: (domain: Domain) => Value): Value =>
    asList(variant).map((item, i) => (i === 0 ? item : field(asDomain(item))));
  const sample = (dice: Dice): Value => {
    const all = asList(describe());
    const inner = { below: (bound: number) => dice.below(bound), spread: Math.max(Math.min(dice.spread, 4) - 1, 1) };
    return build(all[dice.spread === 1 ? 0 : dice.below(all.length)], (domain) => domain.sample(inner));
  };
  const first = (): Value => build(asList(describe())[0], (domain) => domain.first());
  return new Domain(first, sample, undefined, undefined);
}

/** Arguments at which two functions differ: all of them if they are finitely many, and otherwise at least one. */
export function differences(f: Table, g: Table): Value[] {
  const known = new Map([...f.entries, ...g.entries]);
  const points = f.domain.members ?? [...known.keys()].sort().map((key) => known.get(key)?.[0] ?? false);
  const found = points.filter((point) => !same(f.at(point), g.at(point)));
  if (found.length > 0 || same(f, g)) return found;
  for (let seed = 1; seed < 200; seed++) {
    const point = f.domain.sample(new SeededDice(seed));
    if (!known.has(keyOf(point))) return [point];
  }
  throw UNDECIDED;
}
