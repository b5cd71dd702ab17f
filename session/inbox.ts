import { CraigcertError } from "../checker/errors.js";
import type { Limits } from "../checker/limits.js";
import { type Form, Reader } from "../checker/smt/reader.js";

/** What ends a string, a quoted symbol or a comment, by the character that opens it. */
const CLOSERS: Readonly<Record<string, RegExp>> = { '"': /"/g, "|": /\|/g, ";": /(?=[\r\n])/g };
const OPENER = /["|;]/g;

/** The commands that have arrived and are not yet carried out. */
export class Inbox {
  readonly #reader: Reader;
  readonly #peeked: Form[] = [];
  #taken = 0;
  /** Pieces in which no token ends. The reader would scan a long token again for each of them. */
  #held = "";
  /** Set while the text so far ends inside a string, a quoted symbol or a comment. */
  #closer: RegExp | undefined;

  constructor(file: string, limits: Limits) {
    this.#reader = new Reader(file, limits);
  }

  feed(text: string): void {
    this.#held += text;
    if (!this.#separates(text)) return;
    this.#reader.feed(this.#held);
    this.#held = "";
  }

  /** Says that nothing will come after `text`. */
  end(text = ""): void {
    this.#reader.feed(this.#held + text);
    this.#held = "";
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

  /** Whether the next piece has a blank or a bracket outside all tokens. */
  #separates(text: string): boolean {
    let found = false;
    for (let at = 0; ;) {
      const pattern = this.#closer ?? OPENER;
      pattern.lastIndex = at;
      const end = pattern.test(text) ? pattern.lastIndex : undefined;
      if (pattern === OPENER) found ||= /[ \t\r\n\f()]/.test(text.slice(at, end));
      if (end === undefined) return found;
      this.#closer = pattern === OPENER ? CLOSERS[text[end - 1]] : undefined;
      at = end;
    }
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
