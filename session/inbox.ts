import { CraigcertError } from "../checker/errors.js";
import type { Limits } from "../checker/limits.js";
import { type Form, Reader } from "../checker/smt/reader.js";

/** The commands that have arrived and are not yet carried out. */
export class Inbox {
  readonly #reader: Reader;
  readonly #peeked: Form[] = [];
  #taken = 0;
  #held = "";

  constructor(file: string, limits: Limits) {
    this.#reader = new Reader(file, limits);
  }

  feed(text: string): void {
    // No command ends without a bracket, and the reader would scan a long token again for each of its pieces.
    this.#held += text;
    if (!text.includes(")") && this.#held.length > 1 << 16) return;
    this.#reader.feed(this.#held);
    this.#held = "";
  }

  end(): void {
    this.#reader.feed(this.#held);
    this.#reader.end();
  }

  take(): Form | undefined {
    if (this.#taken < this.#peeked.length) return this.#peeked[this.#taken++];
    this.#taken = this.#peeked.length = 0;
    return this.#reader.next();
  }

  /** The commands that `take` will give, as far as they have arrived and can be read. It never waits. */
  *upcoming(): Generator<Form> {
    for (let i = this.#taken; i < this.#peeked.length || this.#peek(); i++) yield this.#peeked[i];
  }

  #peek(): boolean {
    try {
      const command = this.#reader.next();
      return command !== undefined && this.#peeked.push(command) > 0;
    } catch (error) {
      // The reader stays where it is, so `take` meets the same limit in its turn.
      if (error instanceof CraigcertError) return false;
      throw error;
    }
  }
}
