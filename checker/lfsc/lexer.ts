import { type Place, rejection } from "../errors.js";
import { type Limits, pastLimit } from "../limits.js";
import { type Rational, parseInteger, ratio } from "../rational.js";
import { type Name, type Names, wordHash } from "./names.js";

/** A text in pieces of any size. A piece must stay as it is until the next one is asked for. */
export interface Source {
  readonly file: string;
  readonly chunks: Iterable<Uint8Array>;
}

/** The tokens that are not names. Those have numbers from 0. */
export const enum Token {
  Open = -1,
  Close = -2,
  End = -3,
  Hole = -4,
  Integer = -5,
  Rational = -6,
  Pi = -7,
  Lambda = -8,
  Assume = -9,
  TypedLambda = -10,
  Let = -11,
  Ascribe = -12,
  Run = -13,
  Minus = -14,
  Arrow = -15,
}

const enum Letter {
  /** Continues a word, and can start one. */
  Word,
  Digit,
  /** Continues a word, but is a token by itself at the start of one. */
  Operator,
  Blank,
  Bracket,
  Comment,
}

const letters = new Uint8Array(256);
const operators = new Int8Array(256);
for (const [text, letter] of [
  ["0123456789", Letter.Digit],
  [" \t\n\r\f", Letter.Blank],
  ["()", Letter.Bracket],
  [";", Letter.Comment],
] as const) {
  for (const character of text) letters[character.charCodeAt(0)] = letter;
}
const spellings = {
  "!": Token.Pi,
  "\\": Token.Lambda,
  "%": Token.Assume,
  "@": Token.Let,
  ":": Token.Ascribe,
  "^": Token.Run,
  "~": Token.Minus,
};
for (const [character, token] of Object.entries(spellings)) {
  letters[character.charCodeAt(0)] = Letter.Operator;
  operators[character.charCodeAt(0)] = token;
}

/** Words that are operators right after an opening bracket, and names anywhere else. */
const headWords = {
  "#": Token.TypedLambda,
  "->": Token.Arrow,
  pi: Token.Pi,
  lam: Token.Lambda,
  let: Token.Let,
  provided: Token.Run,
};

const LONGEST_WORD = 1 << 24;

/** Splits LFSC text into tokens. */
export class Lexer {
  /** The value of the last number read. */
  number: Rational = 0;
  /** Where the last token starts. */
  line = 1;
  column = 1;
  readonly file: string;
  readonly #chunks: Iterator<Uint8Array>;
  #bytes: Uint8Array = new Uint8Array(0);
  #at = 0;
  /** Where the current line starts, relative to `#bytes`. */
  #lineStart = 0;
  #afterReturn = -1;
  #pushedBack: number[] = [];
  /** By name. The first lexer of a kernel gives them small numbers. */
  readonly #heads: (Token | undefined)[] = [];

  constructor(
    source: Source,
    readonly names: Names,
    readonly limits: Limits,
  ) {
    this.file = source.file;
    this.#chunks = source.chunks[Symbol.iterator]();
    for (const [word, token] of Object.entries(headWords)) this.#heads[names.of(word)] = token;
  }

  get place(): Place {
    return { file: this.file, line: this.line, column: this.column };
  }

  /** Makes `token` the next one. */
  pushBack(token: number): void {
    this.#pushedBack.push(token);
  }

  /** The next token, which follows an opening bracket. */
  nextHead(): number {
    const token = this.next();
    return token >= 0 && token < this.#heads.length ? (this.#heads[token] ?? token) : token;
  }

  next(): number {
    if (this.#pushedBack.length > 0) return this.#pushedBack.pop() ?? Token.End;
    let inComment = false;
    do {
      const bytes = this.#bytes;
      for (let at = this.#at; at < bytes.length; at++) {
        const byte = bytes[at];
        const letter = letters[byte];
        if (byte === 32) continue;
        if (byte === 10 || byte === 13) {
          if (byte === 13 || at !== this.#afterReturn) this.line++;
          if (byte === 13) this.#afterReturn = at + 1;
          this.#lineStart = at + 1;
          inComment = false;
        } else if (letter === Letter.Comment) {
          inComment = true;
        } else if (!inComment && letter !== Letter.Blank) {
          this.column = at - this.#lineStart + 1;
          this.#at = at + 1;
          if (letter === Letter.Bracket) return byte === 40 ? Token.Open : Token.Close;
          if (byte === 95 && at + 1 < bytes.length && bytes[at + 1] === 32) return Token.Hole;
          return letter === Letter.Operator ? operators[byte] : this.#word(at);
        }
      }
    } while (this.#refill(this.#bytes.length));
    this.column = 1 - this.#lineStart;
    return Token.End;
  }

  expect(token: Token.Open | Token.Close): void {
    const found = this.next();
    if (found !== token) throw this.unexpected(found, token === Token.Open ? '"("' : '")"');
  }

  name(): Name {
    return this.asName(this.next());
  }

  /** Where a name is to be bound, `_` is one that nothing can refer to. */
  asName(token: number): Name {
    if (token < 0 && token !== Token.Hole) throw this.unexpected(token, "a name");
    return token < 0 ? this.names.of("_") : token;
  }

  unexpected(token: number, wanted: string): Error {
    if (token === Token.End) return rejection("truncated", `the text ends where ${wanted} should follow`);
    const found = token >= 0 ? `, found ${this.names.text(token).slice(0, 80)}` : "";
    return rejection("syntax", `expected ${wanted}${found}`);
  }

  #word(first: number): number {
    let start = first;
    let end = first;
    let hash = 0;
    for (let more = true; more;) {
      const bytes = this.#bytes;
      while (end < bytes.length && letters[bytes[end]] < Letter.Blank) hash = wordHash(hash, bytes[end++]);
      if (end < bytes.length) break;
      if (end - start > LONGEST_WORD) throw rejection("syntax", `a word is longer than ${LONGEST_WORD} bytes`);
      more = this.#refill(start);
      end -= start;
      start = 0;
    }
    this.#at = end;
    const bytes = this.#bytes;
    if (end - start === 1 && bytes[start] === 95) return Token.Hole;
    return letters[bytes[start]] === Letter.Digit
      ? this.#numeral(start, end)
      : this.names.intern(bytes, start, end, hash);
  }

  #numeral(start: number, end: number): Token {
    if (end - start > this.limits.numeralLength) throw pastLimit(this.limits, "numeralLength");
    const bytes = this.#bytes;
    let [at, small] = [start, 0];
    for (; at < end && letters[bytes[at]] === Letter.Digit; at++) small = 10 * small + bytes[at] - 48;
    // Nearly all numbers are short, and whole even if they are written over 1.
    if (at - start < 16 && (at === end || (at === end - 2 && bytes[at] === 47 && bytes[at + 1] === 49))) {
      this.number = small;
      return at === end ? Token.Integer : Token.Rational;
    }
    let text = "";
    for (at = start; at < end; at++) text += String.fromCharCode(bytes[at]);
    const parts = /^(\d+)(?:\/(\d+))?$/.exec(text);
    if (parts === null) throw rejection("syntax", `${text.slice(0, 80)} is not a number`);
    const below = parts.at(2);
    const divisor = parseInteger(below ?? "1");
    if (divisor === 0) throw rejection("zero-denominator", "a rational has the denominator 0");
    this.number = ratio(parseInteger(parts[1]), divisor);
    return below === undefined ? Token.Integer : Token.Rational;
  }

  /** Drops the bytes before `keep` and appends the next chunk. Returns whether there was one. */
  #refill(keep: number): boolean {
    this.limits.poll();
    const kept = Uint8Array.from(this.#bytes.subarray(keep));
    const chunk = this.#chunks.next();
    this.#lineStart -= keep;
    this.#afterReturn -= keep;
    this.#at = 0;
    this.#bytes = kept;
    if (chunk.done === true) return false;
    this.#bytes = new Uint8Array(kept.length + chunk.value.length);
    this.#bytes.set(kept);
    this.#bytes.set(chunk.value, kept.length);
    return true;
  }
}
