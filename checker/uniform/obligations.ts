// What must be refuted for a formula to be a uniform interpolant. docs/uniform-interpolants.md has the argument.
import { CraigcertError, rejection } from "../errors.js";
import type { Node } from "../lfsc/store.js";
import { type Rational, add, multiply, negate, sign, spell } from "../rational.js";
import { type Query, type UniformQuery, wholeQuery } from "../smt/query.js";
import type { Term, Terms } from "../smt/terms.js";
import { type Task, finish } from "../trampoline.js";

/**
 * A value in the extension of a model. At level 0 it is the model's value of `term`. At level n it is that number plus
 * n times a huge integer, or, in an uninterpreted sort, a new element: copy n of that one. Bool has only level 0.
 */
export interface Witness {
  readonly term: Term;
  readonly level: Rational;
}

/** A way to make `formula` true, by giving values to some of its constants and applications. */
export interface Case {
  readonly formula: Term;
  readonly witnesses: ReadonlyMap<Term, Witness>;
}

/** The claim that `result` and the formula before it have the same consequences over the kept symbols. */
export interface Elimination {
  readonly result: Term;
  readonly cases: readonly Case[];
}

/** Nested multiples multiply levels, and every comparison computes with them. */
const LONGEST_LEVEL = 1000;

/** For each step: its premise implies its result, that implies that some case works, and each case implies the premise. */
export function obligations({ script, partitions, eliminated }: UniformQuery, steps: readonly Elimination[]): Query[] {
  const { terms } = script;
  const { limits } = terms.store;
  return steps.flatMap(({ result, cases }, i) => {
    // Cases share terms and witnesses meet in pairs, so a short step can be much work. A term counts as 16 calls.
    let spent = 0;
    const spend = (count: number): void => {
      if (spent % 4096 === 0 || (spent % 4096) + count > 4096) limits.poll();
      if ((spent += count) * 16 > limits.steps)
        throw new CraigcertError("limit", "steps", `the cases of one elimination take more than ${limits.steps} steps`);
    };
    const premise = i === 0 ? partitions[0].formula : steps[i - 1].result;
    return [
      [premise, result],
      [result, terms.or(cases.map((one) => translate(terms, eliminated, one, spend)))],
      [terms.or([...new Set(cases.map(({ formula }) => formula))]), premise],
    ]
      .filter(([given, goal]) => given !== goal)
      .map(([given, goal]) => wholeQuery(script, [given, terms.not(goal)]));
  });
}

/** A formula that holds in a model only if the witnesses extend that model to one of the case's formula. */
function translate(
  terms: Terms,
  eliminated: ReadonlySet<Term>,
  { formula, witnesses }: Case,
  spend: (count: number) => void,
): Term {
  const { store, op } = terms;
  const redefined = new Set([...witnesses.keys()].map((term) => terms.spine(term).target));
  const values = new Map<Node, Witness>();
  const order = (a: Witness, b: Witness): number => sign(add(a.level, negate(b.level)));
  const same = (a: Witness, b: Witness): Term => (order(a, b) === 0 ? terms.equal(a.term, b.term) : op.false);
  /** By function and levels of the arguments: the points at which the function is given a value. */
  const tables = new Map<string, { args: Witness[]; value: Witness }[]>();
  const conditions: Term[] = [];

  const application = (node: Term, target: Term, args: Witness[]): Witness => {
    const free = (eliminated.has(target) && redefined.has(target)) || args.some(({ level }) => sign(level) !== 0);
    const old = args.map(({ term }) => term);
    if (!free) return { term: terms.apply(target, old), level: 0 };
    const value = witnesses.get(node);
    if (value === undefined) throw rejection("witness", `a case gives no value to ${terms.kernel.show(node, 80)}`);
    const key = `${target} ${args.map(({ level }) => spell(level)).join()}`;
    const table = tables.get(key) ?? [];
    spend(table.length * (args.length + 1));
    for (const other of table) {
      const meet = terms.and(args.map((arg, i) => same(arg, other.args[i])));
      conditions.push(terms.or([terms.not(meet), same(value, other.value)]));
    }
    tables.set(key, table);
    table.push({ args, value });
    return value;
  };

  const operation = (node: Term, head: Node, args: Witness[]): Witness => {
    const [, a, b] = args;
    const term = store.make(head, ...args.map((arg) => arg.term));
    if (head === op["="]) return { term: same(a, b), level: 0 };
    if (head === op["<="]) return { term: order(a, b) === 0 ? term : order(a, b) < 0 ? op.true : op.false, level: 0 };
    if (head === op["+"]) return { term, level: add(a.level, b.level) };
    if (head === op.int_times || head === op.real_times)
      return { term, level: multiply(store.value(args[0].term), a.level) };
    if (args.every(({ level }) => sign(level) === 0)) return { term, level: 0 };
    throw rejection("witness", `an operand of ${terms.kernel.show(node, 80)} has a level other than 0`);
  };

  // Left to right, so that the order of the conditions depends on the formula alone. Sorts and numbers stay as they are.
  function* valueOf(node: Node): Task<Witness> {
    const { target, args: operands } = terms.spine(node);
    const isApplication = (terms.declared.get(target)?.sort ?? 0) !== 0;
    if (!isApplication && store.arity(node) === 0) return { term: node, level: 0 };
    spend(1 + (isApplication ? operands.length : store.arity(node)));
    const args: Witness[] = [];
    for (const arg of isApplication ? operands : store.argsOf(node)) args.push(values.get(arg) ?? (yield valueOf(arg)));
    const value = isApplication ? application(node, target, args) : operation(node, store.head(node), args);
    if (spell(value.level).length > LONGEST_LEVEL)
      throw new CraigcertError("limit", "level", `a witness leads to a level of more than ${LONGEST_LEVEL} characters`);
    values.set(node, value);
    return value;
  }
  return terms.and([finish(valueOf(formula)).term, ...conditions]);
}
