import type { Place } from "../../checker/errors.js";
import type { Value } from "./values.js";

/** A word of the calculus, where a meaning file mentions it. */
export interface Mention {
  readonly word: string;
  readonly at: Place;
}

/** A constant with a variable for each of its arguments. */
export interface Pattern extends Mention {
  readonly variables: readonly string[];
}

export type Expr = { readonly at: Place } & Readonly<
  | { kind: "literal"; value: Value }
  | { kind: "name"; name: string }
  | { kind: "list"; items: Expr[] }
  | { kind: "call"; target: Expr; args: Expr[] }
  | { kind: "binary"; operator: string; left: Expr; right: Expr }
  | { kind: "if"; test: Expr; yes: Expr; no: Expr }
  | { kind: "let"; name: string; bound: Expr; body: Expr }
  | { kind: "lambda"; name: string; body: Expr }
  | { kind: "quantifier"; all: boolean; name: string; range: Expr; body: Expr }
  | { kind: "values"; all: boolean; symbols: Expr; body: Expr }
  | { kind: "comprehension"; name: string; range: Expr; filter: Expr | undefined; body: Expr }
  | { kind: "match"; subject: Expr; cases: { pattern: Pattern; body: Expr }[] }
  | { kind: "quote"; word: string; args: Expr[] }
>;

export type Item = { readonly at: Place } & Readonly<
  | { kind: "extends" | "data" | "refutation"; words: Mention[] }
  | { kind: "symbols"; pattern: Pattern; names: Expr; range: { fixed: boolean; body: Expr } | undefined }
  | { kind: "value" | "generate" | "given"; pattern: Pattern; body: Expr }
  | { kind: "judgement"; pattern: Pattern; conditions: { label: string; body: Expr }[] }
  | { kind: "let" | "choose"; name: string; parameters: string[] | undefined; body: Expr }
  | { kind: "mark"; mark: number; body: Expr }
  | { kind: "sound"; mutants: string[]; reason: string }
>;
