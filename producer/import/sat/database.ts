import { grown } from "../../../checker/lfsc/names.js";

/** Lists of integers, numbered from 0 and stored end to end. */
export class Lists {
  count = 0;
  words: Int32Array = new Int32Array(1024);
  /** List n is from `starts[n]` to `starts[n + 1]`. */
  starts: Int32Array = new Int32Array(1024);

  add(list: readonly number[]): number {
    const start = this.starts[this.count];
    if (start + list.length > this.words.length) this.words = grown(this.words, start + list.length);
    if (this.count + 2 > this.starts.length) this.starts = grown(this.starts, this.count + 2);
    this.words.set(list, start);
    this.starts[this.count + 1] = start + list.length;
    return this.count++;
  }

  /** A view, which is good until the next list is added. */
  get(index: number): Int32Array {
    return this.words.subarray(this.starts[index], this.starts[index + 1]);
  }
}

/** The clauses of a problem, and after them the lemmas of its proof. A literal is twice a variable's index, plus one if negated. */
export class Database extends Lists {
  /** By index: the number that the files give the variable. */
  readonly variables: number[] = [];
  readonly #indexes = new Map<number, number>();

  /** The distinct literals of a clause of a file. */
  literals(numbers: readonly number[]): number[] {
    const literals = numbers.map((number) => {
      let index = this.#indexes.get(Math.abs(number));
      if (index === undefined) this.#indexes.set(Math.abs(number), (index = this.variables.push(Math.abs(number)) - 1));
      return 2 * index + Number(number < 0);
    });
    return [...new Set(literals)];
  }

  /** A clause as the files write it. */
  spell(clause: number): string {
    const words = Array.from(this.get(clause), (literal) => (literal & 1 ? "-" : "") + this.variables[literal >> 1]);
    return [...(words.length > 12 ? [...words.slice(0, 12), "..."] : words), 0].join(" ");
  }
}

/** The part of a clausal proof that its empty clause needs. */
export class Derivation {
  /** The lemmas that are only resolution asymmetric tautologies. They keep satisfiability, but need not be implied. */
  readonly redundant = new Set<number>();
  readonly #hints = new Lists();
  readonly #positions = new Map<number, number>();
  /** The empty clause. */
  root = -1;
  /** How many lemmas the file has up to that one, and how many of them are needed. */
  lemmas = 0;
  needed = 0;

  /** Unless the lemma is redundant, these clauses refute its denial by unit propagation in this order, and all take part. */
  justify(lemma: number, hints: readonly number[]): void {
    this.#positions.set(lemma, this.#hints.add(hints));
  }

  /** Nothing, for a clause of the problem. */
  hints(clause: number): Int32Array | undefined {
    const position = this.#positions.get(clause);
    return position === undefined ? undefined : this.#hints.get(position);
  }
}
