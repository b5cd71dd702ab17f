import { type Grammar, type Node as Tree, grammar } from "ohm-js";
import { type Place, badInput } from "../../checker/errors.js";
import { parseInteger } from "../../checker/rational.js";
import { type Text, locator } from "../outline.js";
import { GRAMMAR } from "./grammar.js";
import type { Expr, Item, Mention, Pattern } from "./syntax.js";

let notation: Grammar | undefined;

/** The items of a meaning file. Its words are not looked up yet. */
export function parseMeaning(source: Text): Item[] {
  const placeOf = locator(source);
  notation ??= grammar(GRAMMAR);
  try {
    const result = notation.match(source.text);
    if (result.failed()) {
      const reason = (result.shortMessage ?? "").replace(/^Line \d+, col \d+: /, "");
      throw badInput("syntax", reason, placeOf(result.getInterval().startIdx));
    }
    const file = notation.createSemantics()(result) as unknown as Tree;
    const reader = new Reader(placeOf);
    return file.child(0).children.map((item) => reader.item(item.child(0)));
  } catch (error) {
    throw error instanceof RangeError ? badInput("nesting", "an expression is nested too deeply", placeOf(0)) : error;
  }
}

const listOf = (tree: Tree): Tree[] => tree.asIteration().children;
const spelling = (tree: Tree): string => tree.sourceString;
const unquoted = (tree: Tree): string => tree.sourceString.slice(1, -1);

/** Turns Ohm's tree into items. */
class Reader {
  constructor(readonly placeOf: (offset: number) => Place) {}

  #at(tree: Tree): Place {
    return this.placeOf(tree.source.startIdx);
  }

  #mention(tree: Tree): Mention {
    return { word: tree.sourceString, at: this.#at(tree) };
  }

  #pattern(tree: Tree): Pattern {
    const parts = tree.child(0).children;
    if (parts.length === 1) return { ...this.#mention(parts[0]), variables: [] };
    return { ...this.#mention(parts[1]), variables: parts[2].children.map(spelling) };
  }

  item(tree: Tree): Item {
    const at = this.#at(tree);
    const parts = tree.children;
    const last = parts[parts.length - 1];
    const kind = spelling(parts[0]);
    switch (kind) {
      case "extends":
      case "data":
      case "refutation":
        return { at, kind, words: last.children.map((word) => this.#mention(word)) };
      case "symbols": {
        const [range] = last.children.map((part) => ({
          fixed: spelling(part.child(0)) === "=",
          body: this.#expr(part.child(1)),
        }));
        return { at, kind, pattern: this.#pattern(parts[1]), names: this.#expr(parts[3]), range };
      }
      case "value":
      case "generate":
        return { at, kind, pattern: this.#pattern(parts[1]), body: this.#expr(last) };
      case "given":
        return { at, kind, pattern: { ...this.#mention(parts[1]), variables: [] }, body: this.#expr(last) };
      case "judgement": {
        const conditions = last.isIteration()
          ? last.children.map((part) => ({ label: unquoted(part.child(0)), body: this.#expr(part.child(2)) }))
          : [{ label: spelling(last).replace(/#.*/g, "").replace(/\s+/g, " ").trim(), body: this.#expr(last) }];
        return { at, kind, pattern: this.#pattern(parts[1]), conditions };
      }
      case "let":
      case "choose": {
        const parameters = tree.ctorName === "Item_function" ? listOf(parts[3]).map(spelling) : undefined;
        return { at, kind, name: spelling(parts[1]), parameters, body: this.#expr(last) };
      }
      case "mark":
        return { at, kind, mark: Number(spelling(parts[1])), body: this.#expr(last) };
      default:
        return { at, kind: "sound", mutants: parts[1].children.map(unquoted), reason: unquoted(last) };
    }
  }

  #expr(tree: Tree): Expr {
    const at = this.#at(tree);
    const parts = tree.children;
    const sub = (i: number): Expr => this.#expr(parts[i]);
    const subs = (trees: Tree[]): Expr[] => trees.map((part) => this.#expr(part));
    const all = parts.length > 4 && spelling(parts[0]) === "forall";
    switch (tree.ctorName) {
      case "Expr_if":
        return { at, kind: "if", test: sub(1), yes: sub(3), no: sub(5) };
      case "Expr_let":
        return { at, kind: "let", name: spelling(parts[1]), bound: sub(3), body: sub(5) };
      case "Expr_values":
        return { at, kind: "values", all, symbols: sub(3), body: sub(5) };
      case "Expr_quantifier":
        return { at, kind: "quantifier", all, name: spelling(parts[1]), range: sub(3), body: sub(5) };
      case "Expr_lambda":
        return { at, kind: "lambda", name: spelling(parts[1]), body: sub(3) };
      case "Implication":
      case "Comparison":
      case "Chain":
        return parts[1].children.reduce<Expr>((left, operator, i) => {
          const right = this.#expr(parts[2].child(i));
          return { at: this.#at(operator), kind: "binary", operator: spelling(operator), left, right };
        }, sub(0));
      case "Negation_not":
        return { at, kind: "binary", operator: "=>", left: sub(1), right: { at, kind: "literal", value: false } };
      case "Signed_minus":
        return { at, kind: "binary", operator: "-", left: { at, kind: "literal", value: 0 }, right: sub(1) };
      case "Postfix":
        return parts[1].children.reduce<Expr>((target, suffix) => {
          const inner = suffix.child(0).child(1);
          return suffix.child(0).ctorName === "Suffix_call"
            ? { at, kind: "call", target, args: subs(listOf(inner)) }
            : { at, kind: "binary", operator: "[]", left: target, right: this.#expr(inner) };
        }, sub(0));
      case "Primary_name":
        return { at, kind: "name", name: spelling(tree) };
      case "Primary_number":
        return { at, kind: "literal", value: parseInteger(spelling(tree)) };
      case "Primary_truth":
        return { at, kind: "literal", value: spelling(tree) === "true" };
      case "Primary_text":
        return { at, kind: "literal", value: unquoted(tree) };
      case "Primary_list":
        return { at, kind: "list", items: subs(listOf(parts[1])) };
      case "Primary_comprehension": {
        const filter = subs(parts[7].children).at(0);
        return { at, kind: "comprehension", name: spelling(parts[3]), range: sub(5), filter, body: sub(1) };
      }
      case "Primary_match": {
        const cases = listOf(parts[3]).map((arm) => ({
          pattern: this.#pattern(arm.child(0)),
          body: this.#expr(arm.child(2)),
        }));
        return { at, kind: "match", subject: sub(1), cases };
      }
      case "Quoted_applied":
        return { at, kind: "quote", word: spelling(parts[1]), args: subs(parts[2].children) };
      case "Quoted_word":
        if (/^\d+$/.test(spelling(tree))) return { at, kind: "literal", value: parseInteger(spelling(tree)) };
        return { at, kind: "quote", word: spelling(tree), args: [] };
      default:
        // A rule that only passes on one expression, bare or after a bracket or a quote.
        return sub(Math.min(parts.length - 1, 1));
    }
  }
}
