import { type CraigcertError, type Place, badInput } from "../../../checker/errors.js";

/** The bytes of a file. */
export interface Bytes {
  readonly file: string;
  readonly bytes: Uint8Array;
}

const [NEWLINE, RETURN, SPACE, MINUS, ZERO] = [..."\n\r -0"].map((letter) => letter.charCodeAt(0));
const LARGEST = 2 ** 31 - 1;

/** Whether a proof is binary: its lines start with `a` or `d`, and end in a zero byte, which no text has. */
export function isBinary(bytes: Uint8Array): boolean {
  return bytes[0] === 0x61 || (bytes[0] === 0x64 && bytes.includes(0));
}

/** Reads the letters and the signed numbers of DIMACS, DRAT and LRAT, as text or in the variable-length encoding. */
export class Scanner {
  at = 0;

  constructor(
    readonly source: Bytes,
    readonly binary = false,
  ) {}

  /** The first character of the next token, after blanks and comments, or the empty string at the end. */
  peek(): string {
    const { bytes } = this.source;
    while (!this.binary && this.at < bytes.length) {
      if (bytes[this.at] <= SPACE) this.at++;
      else if (bytes[this.at] === 0x63) this.skipLine();
      else break;
    }
    return this.at < bytes.length ? String.fromCharCode(bytes[this.at]) : "";
  }

  /** Passes the letter, if it is next. */
  accept(letter: string): boolean {
    const found = this.peek() === letter;
    if (found) this.at++;
    return found;
  }

  /** Passes the rest of the line, and returns where it began. */
  skipLine(): number {
    const { bytes } = this.source;
    const start = this.at;
    while (this.at < bytes.length && bytes[this.at] !== NEWLINE && bytes[this.at] !== RETURN) this.at++;
    return start;
  }

  number(): number {
    const { bytes } = this.source;
    if (this.peek() === "") throw this.fault("the file ends before the 0 that ends its last line");
    const start = this.at;
    let value = 0;
    let negative: boolean;
    if (this.binary) {
      for (let weight = 1, more = true; more && value <= 2 * LARGEST; weight *= 128) {
        if (this.at === bytes.length || weight > LARGEST) throw this.fault("this number is cut short, or too long");
        more = bytes[this.at] >= 128;
        value += (bytes[this.at++] & 127) * weight;
      }
      [value, negative] = [Math.floor(value / 2), value % 2 === 1];
    } else {
      negative = bytes[this.at] === MINUS;
      const digits = negative ? ++this.at : this.at;
      for (; bytes[this.at] >= ZERO && bytes[this.at] <= ZERO + 9; this.at++)
        value = 10 * value + bytes[this.at] - ZERO;
      if (this.at === digits || bytes[this.at] > SPACE) throw this.fault("expected a number", start);
    }
    if (value > LARGEST) throw this.fault("this number is too large", start);
    return negative && value > 0 ? -value : value;
  }

  /** The numbers up to the next 0. */
  numbers(): number[] {
    const list: number[] = [];
    for (let value; (value = this.number()) !== 0;) list.push(value);
    return list;
  }

  fault(reason: string, offset = this.at): CraigcertError {
    return badInput("syntax", reason, this.place(offset));
  }

  /** A binary file is one line, whose columns are its bytes. */
  place(offset: number): Place {
    const { file, bytes } = this.source;
    let [line, start] = [1, 0];
    for (let i = 0; !this.binary && i < offset; i++)
      if (bytes[i] === NEWLINE || (bytes[i] === RETURN && bytes[i + 1] !== NEWLINE)) [line, start] = [line + 1, i + 1];
    return { file, line, column: offset - start + 1 };
  }
}
