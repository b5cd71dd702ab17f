import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { calculi } from "../checker/calculi.generated.js";
import { CraigcertError, badInput } from "../checker/errors.js";
import { decoded } from "../session/encoding.js";
import { sampleDatatypes } from "./datatypes.js";
import { Meaning, type MeaningFile } from "./meaning/meaning.js";
import { parseMeaning } from "./meaning/parser.js";
import type { Item } from "./meaning/syntax.js";
import { type Text, outline } from "./outline.js";
import { Signature } from "./signature.js";

/** A signature file with its meaning. */
export interface Part extends Text {
  readonly meanings: readonly MeaningFile[];
  /** Whether its rules are to be fuzzed. Those of the other parts only supply premises. */
  readonly fuzzed: boolean;
}

const LARGEST_FILE = 4 * 2 ** 20;

export function assemble(parts: readonly Part[]): Meaning {
  const meanings = parts.flatMap((part) => part.meanings);
  return new Meaning(new Signature(parts), meanings);
}

/** The checker's calculi, and the axioms that it makes for some sample datatypes. */
export function shippedParts(): Part[] {
  return [...shippedTexts(), sampleDatatypes()].map((text) => ({
    ...text,
    meanings: shippedMeaning(text),
    fuzzed: true,
  }));
}

export function meaningPathOf(calculus: string): string {
  return `${calculus.slice(0, calculus.length - extname(calculus).length)}.meaning`;
}

/** A user's file, alone or among the shipped ones: after those that it extends, or in place of those that it copies. */
export function userParts(path: string, meaningPath?: string): Part[] {
  const own = read(path);
  const beside = meaningPath ?? meaningPathOf(path);
  const items = meaningPath !== undefined || existsSync(beside) ? parseMeaning(read(beside)) : undefined;
  const meanings = items === undefined ? [] : [{ items, fallback: false }];
  const shipped = shippedTexts();
  const part = (text: Text, fuzzed: boolean): Part => ({ ...text, meanings: shippedMeaning(text), fuzzed });

  const bases = items && extended(items, shipped);
  if (bases !== undefined) return [...bases.map((text) => part(text, false)), { ...own, meanings, fuzzed: true }];

  const declared = new Set(namesIn(own));
  const copied = shipped.filter((text) => {
    const names = namesIn(text);
    const repeated = names.filter((name) => declared.has(name)).length;
    return repeated > (basename(text.file) === basename(path) ? 0 : names.length / 2);
  });
  if (!copied.includes(shipped[0]) && standsAlone(own, shipped)) {
    if (items !== undefined) return [{ ...own, meanings, fuzzed: true }];
    throw badInput("no-meaning", `the calculus needs a meaning file, ${beside}`, { file: path, line: 1, column: 1 });
  }
  const affected = new Set(copied);
  for (const [index, text] of shipped.entries())
    if (shipped.slice(0, index).some((base) => affected.has(base) && uses(text, base))) affected.add(text);
  const fallbacks = copied.flatMap(shippedMeaning).map((meaning) => ({ ...meaning, fallback: true }));
  return [
    ...shipped.filter((text) => !affected.has(text)).map((text) => part(text, false)),
    { ...own, meanings: [...fallbacks, ...meanings], fuzzed: true },
    ...shipped.filter((text) => affected.has(text) && !copied.includes(text)).map((text) => part(text, true)),
  ];
}

/** The shipped files that a meaning file names with `extends`, and those that they need. */
function extended(items: readonly Item[], shipped: readonly Text[]): Text[] | undefined {
  const headers = items.flatMap((item) => (item.kind === "extends" ? [item.words] : []));
  if (headers.length === 0) return undefined;
  const nameOf = ({ file }: Text): string => basename(file, ".plf");
  const needed = new Set(
    headers.flat().map(({ word, at }) => {
      const text = shipped.find((other) => nameOf(other) === word);
      if (text !== undefined) return text;
      throw badInput("undeclared", `${word} is not one of the calculi ${shipped.map(nameOf).join(", ")}`, at);
    }),
  );
  for (const text of needed)
    for (const base of shipped.slice(0, shipped.indexOf(text))) if (uses(text, base)) needed.add(base);
  return shipped.filter((text) => needed.has(text));
}

/** Whether a file needs no name of the shipped ones. Any other fault in it is thrown. */
function standsAlone(own: Text, shipped: readonly Text[]): boolean {
  try {
    new Signature([own]);
    return true;
  } catch (error) {
    const declared = namesIn(own);
    const missing = (name: string): boolean =>
      error instanceof CraigcertError &&
      ` ${error.reason}`.endsWith(` ${name} is not declared`) &&
      !declared.includes(name);
    if (shipped.flatMap(namesIn).some(missing)) return false;
    throw error;
  }
}

function namesIn(text: Text): string[] {
  return outline(text).map(({ name }) => name);
}

function uses(text: Text, base: Text): boolean {
  const names = new Set(namesIn(base));
  return outline(text).some(({ words }) => words.some((word) => names.has(word)));
}

/** The files are read from the package, so that a changed rule is fuzzed even before the next build. */
function shippedTexts(): Text[] {
  return calculi.map(([file]) => ({ ...read(join(packageRoot(), file)), file }));
}

const parsed = new Map<string, MeaningFile[]>();

function shippedMeaning({ file }: Text): MeaningFile[] {
  const name = meaningPathOf(file);
  const path = join(packageRoot(), name);
  // A calculus that only adds rules has nothing to explain.
  const meanings =
    parsed.get(name) ??
    (existsSync(path) ? [{ items: parseMeaning({ ...read(path), file: name }), fallback: false }] : []);
  parsed.set(name, meanings);
  return meanings;
}

/** This code runs from fuzzer/, or from some depth under dist/. */
function packageRoot(): string {
  for (let folder = dirname(fileURLToPath(import.meta.url)); ; folder = dirname(folder)) {
    if (existsSync(join(folder, calculi[0][0]))) return folder;
    if (folder === dirname(folder)) throw badInput("file", "the package's folder calculi/ is missing");
  }
}

function read(file: string): Text {
  let bytes: Uint8Array | undefined;
  try {
    const status = statSync(file);
    if (status.isFile() && status.size <= LARGEST_FILE) bytes = readFileSync(file);
  } catch (error) {
    const cause = /^\w+: ([^,]*)/.exec(error instanceof Error ? error.message : "")?.[1] ?? "it cannot be opened";
    throw badInput("file", `cannot read ${file}: ${cause}`);
  }
  if (bytes === undefined) throw badInput("file", `cannot read ${file}: it is not a file of at most 4 MB`);
  return { file, text: [...decoded(file, [bytes])].join("") };
}
