import type { Database } from "./database.js";

/** A clause is watched in the table of its state. A watcher that no longer fits is dropped when it is next seen. */
export const enum State {
  Absent,
  Present,
  /** Present, and known to be needed. These propagate first, so that fewer others come to be needed. */
  Core,
}

/** Unit propagation over a set of clauses that grows and shrinks. It reorders their literals. */
export class Propagator {
  /** By literal: 1, -1 or 0. */
  readonly values: Int8Array;
  /** By variable: the clause that implied it, or -1, and its position on the trail. */
  readonly reasons: Int32Array;
  readonly positions: Int32Array;
  readonly trail: Int32Array;
  size = 0;
  readonly states: Uint8Array;
  /** By state, then literal: pairs of a clause and another of its literals. */
  readonly #watches: number[][][];
  /** By state: how much of the trail it has seen. */
  readonly #heads = [0, 0, 0];

  constructor(readonly database: Database) {
    const { length } = database.variables;
    this.values = new Int8Array(2 * length);
    [this.reasons, this.positions, this.trail] = [0, 1, 2].map(() => new Int32Array(length));
    this.states = new Uint8Array(database.count);
    this.#watches = [0, 2, 2].map((signs) => Array.from({ length: signs * length }, () => []));
  }

  assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.reasons[literal >> 1] = reason;
    this.positions[literal >> 1] = this.size;
    this.trail[this.size++] = literal;
  }

  /** Goes back to a size at which nothing more followed. */
  undo(size: number): void {
    while (this.size > size) this.values[this.trail[--this.size]] = this.values[this.trail[this.size] ^ 1] = 0;
    this.#heads.fill(size);
  }

  /** Watches a clause by the two literals that are not false, or were the last to become so. */
  insert(clause: number, state: State): void {
    const literals = this.database.get(clause);
    const rank = (literal: number): number => (this.values[literal] < 0 ? this.positions[literal >> 1] : Infinity);
    for (let i = 0; i < 2; i++) {
      for (let j = i + 1; j < literals.length && rank(literals[i]) < Infinity; j++)
        if (rank(literals[j]) > rank(literals[i])) [literals[i], literals[j]] = [literals[j], literals[i]];
    }
    this.move(clause, state);
  }

  /** Changes a clause's state, and keeps its watched literals. */
  move(clause: number, state: State): void {
    this.states[clause] = state;
    const literals = this.database.get(clause);
    if (literals.length < 2 || state === State.Absent) return;
    this.#watches[state][literals[0]].push(clause, literals[1]);
    this.#watches[state][literals[1]].push(clause, literals[0]);
  }

  /** Returns a false clause, or -1 when nothing more follows. */
  propagate(): number {
    const heads = this.#heads;
    let conflict = -1;
    while (conflict < 0 && heads[State.Present] < this.size) {
      const state = heads[State.Core] < this.size ? State.Core : State.Present;
      conflict = this.#visit(this.trail[heads[state]++] ^ 1, state);
    }
    return conflict;
  }

  #visit(falsified: number, state: State): number {
    const { values, states } = this;
    const { words, starts } = this.database;
    const table = this.#watches[state];
    const watches = table[falsified];
    let conflict = -1;
    let kept = 0;
    for (let i = 0; i < watches.length; i += 2) {
      const clause = watches[i];
      let other = watches[i + 1];
      if (values[other] <= 0 && conflict < 0) {
        const first = starts[clause];
        if (states[clause] !== state || (words[first] !== falsified && words[first + 1] !== falsified)) continue;
        other = words[first] ^ words[first + 1] ^ falsified;
        if (values[other] <= 0) {
          const end = starts[clause + 1];
          let at = first + 2;
          while (at < end && values[words[at]] < 0) at++;
          if (at < end) {
            words[first] = other;
            table[(words[first + 1] = words[at])].push(clause, other);
            words[at] = falsified;
            continue;
          }
          if (values[other] < 0) conflict = clause;
          else this.assign(other, clause);
        }
      }
      watches[kept++] = clause;
      watches[kept++] = other;
    }
    if (kept < watches.length) watches.length = kept;
    return conflict;
  }
}
