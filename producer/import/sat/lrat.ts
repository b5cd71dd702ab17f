import { refusal, unfinished } from "../inference.js";
import { type Database, Derivation, Lists } from "./database.js";
import { type Bytes, Scanner, isBinary } from "./scanner.js";

/** Stands for a hint that names no clause, or a deleted one. A clause's hint is its index, or for a RAT step its complement. */
const MISSING = 2 ** 31 - 1;

/** Checks the lemmas that an LRAT proof needs, by their hints (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp 2017). */
export function readLrat(proof: Bytes, database: Database, poll: () => void): Derivation {
  const scanner = new Scanner(proof, isBinary(proof.bytes));
  const originals = database.count;
  const hints = new Lists();
  /** By lemma: its number in the file, and where it is there. */
  const [numbers, offsets]: number[][] = [[], []];
  const present = new Map(Array.from({ length: originals }, (_, clause) => [clause + 1, clause]));
  /** By clause: the first lemma that came after it was deleted. */
  const deleted = new Map<number, number>();
  for (let count = 0, done = false; !done; count++) {
    if (scanner.peek() === "") throw unfinished(scanner.place(scanner.at));
    if (count % 4096 === 0) poll();
    const offset = scanner.at;
    const number = !scanner.binary || scanner.accept("a") ? scanner.number() : undefined;
    if ((number === undefined || !scanner.binary) && scanner.accept("d")) {
      for (const gone of scanner.numbers()) {
        deleted.set(present.get(gone) ?? MISSING, database.count);
        present.delete(gone);
      }
      continue;
    }
    if (number === undefined) throw scanner.fault("expected the byte for a or d");
    if (number <= 0 || present.has(number)) throw scanner.fault(`${number} is no new number for a clause`, offset);
    const literals = database.literals(scanner.numbers());
    hints.add(
      scanner.numbers().map((hint) => {
        const clause = present.get(Math.abs(hint));
        return clause === undefined ? MISSING : hint < 0 ? ~clause : clause;
      }),
    );
    present.set(number, database.add(literals));
    numbers.push(number);
    offsets.push(offset);
    done = literals.length === 0;
  }
  const needed = new Uint8Array(database.count).fill(1, -1);
  for (let lemma = database.count - 1; lemma >= originals; lemma--)
    if (needed[lemma] === 1) for (const hint of hints.get(lemma - originals)) needed[hint < 0 ? ~hint : hint] = 1;
  const checker = new HintChecker(database, deleted);
  const { derivation } = checker;
  derivation.root = database.count - 1;
  derivation.lemmas = numbers.length;
  for (let i = 0; i < numbers.length; i++) {
    if (needed[originals + i] === 0) continue;
    if (++derivation.needed % 1024 === 0) poll();
    const missing = hints.get(i).includes(MISSING);
    if (!missing && checker.check(originals + i, hints.get(i))) continue;
    const fault = missing ? "cites a clause that is not there" : "does not follow from its hints";
    const reason = `lemma ${numbers[i]} (${database.spell(originals + i)}) ${fault}`;
    throw refusal("false-step", reason, scanner.place(offsets[i]));
  }
  return derivation;
}

class HintChecker {
  readonly derivation = new Derivation();
  /** By literal: whether it is false. */
  readonly #false: Uint8Array;
  readonly #trail: number[] = [];

  constructor(
    readonly database: Database,
    readonly deleted: ReadonlyMap<number, number>,
  ) {
    this.#false = new Uint8Array(2 * database.variables.length);
  }

  check(lemma: number, hints: Int32Array): boolean {
    const { derivation } = this;
    const fired: number[] = [];
    const implied = this.#deny(this.database.get(lemma)) || this.#propagate(hints, fired);
    const holds = implied || this.#isRedundant(lemma, hints);
    this.#undo(0);
    derivation.justify(lemma, implied ? fired : Array.from(hints, (hint) => (hint < 0 ? ~hint : hint)));
    if (!implied) derivation.redundant.add(lemma);
    return holds;
  }

  /** Each clause with the opposite of the first literal must have hints of its own, unless the resolvent is true already. */
  #isRedundant(lemma: number, hints: Int32Array): boolean {
    const { database } = this;
    const pivot = database.get(lemma).at(0);
    const size = this.#trail.length;
    for (let clause = 0; pivot !== undefined && clause < lemma; clause++) {
      const literals = database.get(clause);
      if ((this.deleted.get(clause) ?? Infinity) <= lemma || !literals.includes(pivot ^ 1)) continue;
      const start = hints.indexOf(~clause);
      const refuted =
        this.#deny(literals.filter((literal) => literal !== (pivot ^ 1))) ||
        (start >= 0 && this.#propagate(hints.subarray(start + 1), []));
      this.#undo(size);
      if (!refuted) return false;
    }
    return pivot !== undefined;
  }

  /** Makes literals false, and returns whether one of them was true. */
  #deny(literals: Iterable<number>): boolean {
    for (const literal of literals) {
      if (this.#false[literal ^ 1] === 1) return true;
      if (this.#false[literal] === 0) this.#trail.push(literal);
      this.#false[literal] = 1;
    }
    return false;
  }

  /** Follows hints up to the first negative one, and returns whether they reach a conflict. */
  #propagate(hints: Int32Array, fired: number[]): boolean {
    for (const hint of hints) {
      if (hint < 0) break;
      const open = this.database.get(hint).filter((literal) => this.#false[literal] === 0);
      if (open.length > 1 || (open.length === 1 && this.#false[open[0] ^ 1] === 1)) continue;
      fired.push(hint);
      if (open.length === 0) return true;
      this.#deny([open[0] ^ 1]);
    }
    return false;
  }

  #undo(size: number): void {
    for (const literal of this.#trail.splice(size)) this.#false[literal] = 0;
  }
}
