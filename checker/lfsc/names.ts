import type { Node } from "./store.js";

/** A word of LFSC text, by number. */
export type Name = number;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function grown(array: Int32Array, size: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(Math.max(size, array.length * 2));
  larger.set(array);
  return larger;
}

/** Numbers the words that are read, and says what each stands for now. Bindings nest, and are undone in reverse. */
export class Names {
  /** By name: the term, which is 0 for an unbound name, and its type. */
  values = new Int32Array(1024);
  types = new Int32Array(1024);
  #letters = new Uint8Array(8192);
  #starts = new Int32Array(1025);
  #count = 0;
  /** Pairs of a hash and a name plus one. */
  #table = new Int32Array(8192);
  #shadowed = new Int32Array(768);
  #depth = 0;

  /** The name of the word `bytes[start..end)`, whose `wordHash` is `hash`. */
  intern(bytes: Uint8Array, start: number, end: number, hash: number): Name {
    const table = this.#table;
    const length = end - start;
    let slot = firstSlot(hash, table);
    for (; table[slot + 1] !== 0; slot = (slot + 2) & (table.length - 1)) {
      const name = table[slot + 1] - 1;
      if (table[slot] !== hash || this.#starts[name + 1] - this.#starts[name] !== length) continue;
      const offset = this.#starts[name] - start;
      let at = start;
      while (at < end && this.#letters[offset + at] === bytes[at]) at++;
      if (at === end) return name;
    }
    table[slot] = hash;
    table[slot + 1] = this.#count + 1;
    return this.#add(bytes, start, end);
  }

  of(word: string): Name {
    const bytes = encoder.encode(word);
    return this.intern(bytes, 0, bytes.length, bytes.reduce(wordHash, 0));
  }

  text(name: Name): string {
    return decoder.decode(this.#letters.subarray(this.#starts[name], this.#starts[name + 1]));
  }

  /** How many words have a name. */
  get count(): number {
    return this.#count;
  }

  /** How many bindings are in force; `unbindTo` returns to that state. */
  get depth(): number {
    return this.#depth;
  }

  bind(name: Name, value: Node, type: Node): void {
    const at = 3 * this.#depth++;
    if (at + 3 > this.#shadowed.length) this.#shadowed = grown(this.#shadowed, at + 3);
    this.#shadowed[at] = name;
    this.#shadowed[at + 1] = this.values[name];
    this.#shadowed[at + 2] = this.types[name];
    this.values[name] = value;
    this.types[name] = type;
  }

  unbindTo(depth: number): void {
    while (this.#depth > depth) {
      const at = 3 * --this.#depth;
      this.values[this.#shadowed[at]] = this.#shadowed[at + 1];
      this.types[this.#shadowed[at]] = this.#shadowed[at + 2];
    }
  }

  #add(bytes: Uint8Array, start: number, end: number): Name {
    const name = this.#count++;
    const from = this.#starts[name];
    if (this.#count === this.values.length) {
      this.values = grown(this.values, 0);
      this.types = grown(this.types, 0);
      this.#starts = grown(this.#starts, 0);
    }
    if (from + end - start > this.#letters.length) {
      const larger = new Uint8Array(2 * (from + end - start));
      larger.set(this.#letters);
      this.#letters = larger;
    }
    for (let at = start; at < end; at++) this.#letters[from + at - start] = bytes[at];
    this.#starts[name + 1] = from + end - start;
    if (this.#count * 4 > this.#table.length) this.#rehash();
    return name;
  }

  #rehash(): void {
    const old = this.#table;
    const table = (this.#table = new Int32Array(old.length * 2));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = firstSlot(old[from], table);
      while (table[slot + 1] !== 0) slot = (slot + 2) & (table.length - 1);
      table[slot] = old[from];
      table[slot + 1] = old[from + 1];
    }
  }
}

export function wordHash(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

function firstSlot(hash: number, table: Int32Array): number {
  return ((hash ^ (hash >>> 15)) << 1) & (table.length - 1);
}
