import {
  type Integer,
  type Rational,
  add,
  multiply,
  negate,
  numerator,
  ratio,
  sign,
  spell,
} from "../../checker/rational.js";
import type { Term } from "../../checker/smt/terms.js";
import type { Clausifier } from "../logic/clausifier.js";
import type { Literal } from "../proof/atoms.js";
import { Lemma, LemmaCache, type Step } from "../proof/steps.js";
import type { Theory, Trail } from "../sat/trail.js";
import { proveFarkasLemma } from "./lemma.js";
import { Linear, linearise } from "./linear.js";
import { compare, subtract } from "./numbers.js";
import { type Infeasible, type Limit, Simplex, compareLimits } from "./simplex.js";
import type { Entry, Row } from "./tableau.js";

/** What a literal says about a variable of the simplex. */
export class Bound implements Limit {
  opposite: Bound = this;
  /** The position of its atom among those of its variable. */
  index = 0;

  constructor(
    readonly variable: number,
    readonly isUpper: boolean,
    readonly value: Rational,
    readonly delta: number,
    readonly literal: Literal,
  ) {}
}

/** Longer rows seldom imply a bound, and give long explanations. */
const LONGEST_PROPAGATING_ROW = 24;

/** Linear arithmetic over the reals, as a theory of the search. Integrality is left to the final check. */
export class Arithmetic implements Theory {
  readonly simplex: Simplex<Bound>;
  /** By variable: its sum of unknown terms, whether that is of sort Int, and its atoms' upper bounds, tightest first. */
  readonly sums: Linear[] = [];
  readonly integral: boolean[] = [];
  readonly ladders: Bound[][] = [];
  /** The variable of each unknown term. */
  readonly unknowns = new Map<Term, number>();
  /** By literal. */
  readonly bounds: (Bound | undefined)[] = [];
  readonly #slacks = new Map<string, number>();
  readonly #trail: Trail;
  readonly #reason: number;
  /** By implied atom: the tighter bound, or the conflict that its opposite would cause. */
  readonly #causes: (Bound | Infeasible<Bound> | undefined)[] = [];
  readonly #touched: Row[] = [];
  readonly #levels: number[] = [];
  readonly #cache = new LemmaCache();
  #head = 0;

  constructor(
    readonly clausifier: Clausifier,
    readonly onUnknown: (term: Term) => void,
  ) {
    const { search } = clausifier;
    this.simplex = new Simplex(search.poll);
    this.#trail = search.trail;
    this.#reason = search.addTheory(this);
    // A decision that the current values satisfy costs no pivot.
    search.choosePhase = (literal) => {
      const bound = literal < this.bounds.length ? this.bounds[literal] : undefined;
      return bound !== undefined && this.simplex.breaks(bound) && !this.simplex.breaks(bound.opposite)
        ? literal ^ 1
        : literal;
    };
  }

  variableOf(unknown: Term): number {
    let variable = this.unknowns.get(unknown);
    if (variable === undefined) {
      this.unknowns.set(unknown, (variable = this.#addVariable(Linear.of(unknown), [])));
      this.onUnknown(unknown);
    }
    return variable;
  }

  #addVariable(sum: Linear, monomials: readonly (readonly [number, Integer])[]): number {
    const { terms } = this.clausifier;
    this.sums.push(sum);
    this.integral.push(terms.sortOf(sum.sorted()[0][0]) === terms.op.Int);
    this.ladders.push([]);
    return this.simplex.addVariable(monomials);
  }

  /** Takes on an atom `(<= a b)` in normal form. This may be done at any level. */
  addBound(literal: Literal): void {
    const { terms, atoms } = this.clausifier;
    const [, a, b] = terms.store.argsOf(atoms.formula(literal));
    const difference = linearise(terms, a, b);
    const isUpper = sign(difference.sorted()[0][1]) > 0;
    const sum = difference.scaled(isUpper ? 1 : -1);
    const value = negate(sum.constant);
    sum.constant = 0;
    const monomials = sum.sorted().map(([unknown, factor]) => [this.variableOf(unknown), numerator(factor)] as const);
    const key = monomials.map(([variable, factor]) => `${variable} ${spell(factor)}`).join();
    const variable =
      monomials.length === 1 ? monomials[0][0] : (this.#slacks.get(key) ?? this.#addVariable(sum, monomials));
    this.#slacks.set(key, variable);
    const step = isUpper ? 1 : -1;
    const bound = new Bound(variable, isUpper, value, 0, literal);
    const whole = this.integral[variable];
    bound.opposite = new Bound(variable, !isUpper, whole ? add(value, step) : value, whole ? 0 : step, literal ^ 1);
    bound.opposite.opposite = bound;
    while (this.bounds.length <= literal + 1) this.bounds.push(undefined);
    while (this.#causes.length <= literal >> 1) this.#causes.push(undefined);
    this.bounds[literal] = bound;
    this.bounds[literal ^ 1] = bound.opposite;
    const upper = isUpper ? bound : bound.opposite;
    const ladder = this.ladders[variable];
    let at = ladder.push(upper) - 1;
    for (; at > 0 && compareLimits(ladder[at - 1], upper) > 0; at--)
      (ladder[at] = ladder[at - 1]).index = ladder[at].opposite.index = at;
    (ladder[at] = upper).index = upper.opposite.index = at;
  }

  propagate(): Step | undefined {
    const { simplex } = this;
    const trail = this.#trail;
    while (this.#head < trail.size) {
      const literal = trail.literals[this.#head++];
      const bound = literal < this.bounds.length ? this.bounds[literal] : undefined;
      const outcome = bound === undefined ? false : simplex.tighten(bound);
      if (bound === undefined || outcome === false) continue;
      if (outcome !== true) return this.#lemma({ bounds: [bound, outcome], factors: [1, 1] });
      this.#implyWeaker(bound);
      for (const { row } of simplex.tableau.columns[bound.variable]) {
        if (row.touched || row.entries.length > LONGEST_PROPAGATING_ROW) continue;
        row.touched = true;
        this.#touched.push(row);
      }
    }
    const infeasible = simplex.check();
    if (infeasible !== undefined) return this.#lemma(infeasible);
    for (let row; (row = this.#touched.pop()) !== undefined;) {
      row.touched = false;
      this.#implyFromRow(row, 1);
      this.#implyFromRow(row, -1);
    }
    return undefined;
  }

  #implyWeaker(bound: Bound): void {
    const ladder = this.ladders[bound.variable];
    const step = bound.isUpper ? 1 : -1;
    const before = this.simplex.previous;
    const end = before === undefined ? (bound.isUpper ? ladder.length : -1) : before.index;
    for (let at = bound.index + step; at !== end; at += step) {
      const { literal } = bound.isUpper ? ladder[at] : ladder[at].opposite;
      if (this.#trail.values[literal] === 0) this.#imply(literal, bound);
    }
  }

  /** The terms of a row, times `direction`, sum to 0. So each is at most minus the sum of the others' floors. */
  #implyFromRow(row: Row, direction: number): void {
    const { simplex } = this;
    const { entries } = row;
    let free: Entry | undefined;
    for (let i = 0; i < entries.length; i++) {
      if (simplex.floorOf(entries[i], direction) !== undefined) continue;
      if (free !== undefined || this.ladders[entries[i].variable].length === 0) return;
      free = entries[i];
    }
    let total: Rational = 0;
    let strict = 0;
    for (let i = 0; i < entries.length; i++) {
      const floor = simplex.floorOf(entries[i], direction);
      if (floor === undefined) continue;
      total = add(total, multiply(entries[i].coefficient, floor.value));
      if (floor.delta !== 0) strict++;
    }
    if (free !== undefined) return this.#implyLimit(free, direction, total, strict);
    for (const entry of entries) {
      const floor = simplex.floorOf(entry, direction);
      if (floor === undefined || this.ladders[entry.variable].length < 2) continue;
      this.#implyLimit(
        entry,
        direction,
        subtract(total, multiply(entry.coefficient, floor.value)),
        strict - Math.abs(floor.delta),
      );
    }
  }

  #implyLimit(entry: Entry, direction: number, others: Rational, strict: number): void {
    const { variable, coefficient } = entry;
    const isUpper = coefficient > 0 === direction > 0;
    const value = multiply(others, coefficient === -1 ? 1 : ratio(-1, coefficient));
    const ladder = this.ladders[variable];
    const step = isUpper ? 1 : -1;
    // From the current bound inwards, for as long as the opposite of the next atom is ruled out.
    const current = (isUpper ? this.simplex.uppers : this.simplex.lowers)[variable];
    let implied: Bound | undefined;
    for (
      let at = (current?.index ?? (isUpper ? ladder.length : -1)) - step;
      at >= 0 && at < ladder.length;
      at -= step
    ) {
      const bound = isUpper ? ladder[at] : ladder[at].opposite;
      const order = step * compare(bound.opposite.value, value);
      if (order < 0 || (order === 0 && strict === 0 && bound.opposite.delta === 0)) break;
      implied = bound;
    }
    if (implied === undefined || this.#trail.values[implied.literal] !== 0) return;
    this.#imply(implied.literal, this.simplex.explain(entry.row, direction, entry, implied.opposite));
  }

  #imply(literal: Literal, cause: Bound | Infeasible<Bound>): void {
    this.#causes[literal >> 1] = cause;
    this.#trail.assign(literal, this.#reason);
  }

  explain(literal: Literal): Step {
    const [cause, denied] = [this.#causes[literal >> 1], this.bounds[literal ^ 1]];
    if (cause === undefined || denied === undefined) throw new Error("arithmetic did not imply this literal");
    return this.#lemma(cause instanceof Bound ? { bounds: [cause, denied], factors: [1, 1] } : cause);
  }

  #lemma({ bounds, factors }: Infeasible<Bound>): Step {
    const clause = bounds.map(({ literal }) => literal ^ 1);
    return (
      this.#cache.find(clause) ??
      this.#cache.add(new Lemma(clause, (facts) => proveFarkasLemma(this.clausifier.atoms, facts, clause, factors)))
    );
  }

  push(): void {
    this.#levels.push(this.simplex.mark);
  }

  backtrack(level: number): void {
    this.simplex.undoTo(this.#levels[level]);
    this.#levels.length = level;
    this.#head = Math.min(this.#head, this.#trail.size);
    for (let row; (row = this.#touched.pop()) !== undefined;) row.touched = false;
  }
}
