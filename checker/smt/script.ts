import { calculiImage } from "../calculi.generated.js";
import { CraigcertError } from "../errors.js";
import { type Image, revive } from "../lfsc/image.js";
import type { Node } from "../lfsc/store.js";
import type { Limits } from "../limits.js";
import { declareDatatypes } from "./datatypes.js";
import { Elaborator, namesOf } from "./elaborator.js";
import { type Form, fault, headOf, isReserved, itemsOf, symbolOf } from "./reader.js";
import { Scope } from "./scope.js";
import { readSort } from "./sorts.js";
import { type Sort, type Term, Terms } from "./terms.js";

export interface Assertion {
  readonly formula: Term;
  /** The names given to the formula as a whole. */
  readonly names: readonly string[];
}

/** A state of the script, to which it can return. */
export interface Checkpoint {
  readonly names: number;
  readonly assertions: number;
  readonly top: Node;
}

const STACK_COMMAND =
  /^(assert|push|pop|reset|reset-assertions|declare-(sort|fun|const|datatypes?)|define-(sort|fun|const|funs?-rec))$/;

/** Whether a command changes the declarations or the assertions. `Script.run` takes those, and no others. */
export function changesStack(command: Form): boolean {
  return STACK_COMMAND.test(headOf(command));
}

/** The assertion stack of an SMT-LIB script, over the shipped calculi. */
export class Script {
  readonly terms: Terms;
  readonly scope: Scope;
  readonly assertions: Assertion[] = [];
  /** How many levels are pushed. */
  depth = 0;
  /** Each `push`, with the depth that it started from. */
  readonly #pushes: (readonly [number, Checkpoint])[] = [];
  readonly #start: Checkpoint;

  constructor(limits: Limits) {
    this.terms = new Terms(revive(JSON.parse(calculiImage) as Image, limits));
    this.scope = new Scope(this.terms);
    this.#start = this.checkpoint();
  }

  checkpoint(): Checkpoint {
    return { names: this.scope.size, assertions: this.assertions.length, top: this.terms.store.top };
  }

  /** Drops every name, assertion and term that is younger than the checkpoint. */
  restore({ names, assertions, top }: Checkpoint): void {
    this.scope.shrinkTo(names);
    this.assertions.length = assertions;
    this.terms.store.release(top);
  }

  /** Carries out a command. If it is faulty, nothing changes. */
  run(command: Form): void {
    const before = this.checkpoint();
    try {
      this.#run(command);
    } catch (error) {
      this.restore(before);
      throw error instanceof CraigcertError ? error.at(command) : error;
    }
  }

  #run(command: Form): void {
    const { scope } = this;
    const word = headOf(command);
    switch (word) {
      case "assert":
        return this.#assert(itemsOf(command, "(assert formula)", 2)[1]);
      case "push":
      case "pop":
        return this.#move(word, count(itemsOf(command, `(${word} levels)`, 1, 2).at(1), 1), command);
      case "reset":
      case "reset-assertions":
        itemsOf(command, `(${word})`, 1);
        this.depth = this.#pushes.length = 0;
        return this.restore(this.#start);
      case "declare-sort": {
        const items = itemsOf(command, "(declare-sort name arity)", 2, 3);
        const [name, arity] = [scope.newName("sort", items[1]), count(items.at(2), 0, 100)];
        return scope.set(
          "sort",
          name,
          arity === 0 ? scope.create("sort", name, 0) : { parameters: Array<string>(arity).fill("") },
        );
      }
      case "define-sort": {
        const [, name, list, body] = itemsOf(command, "(define-sort name (parameters) sort)", 4);
        const parameters = itemsOf(list, "a list of parameters", 0, Infinity).map(symbolOf);
        const sort = readSort(scope, body, new Map(parameters.map((parameter) => [parameter, this.terms.op.Bool])));
        return scope.set("sort", scope.newName("sort", name), parameters.length === 0 ? sort : { parameters, body });
      }
      case "declare-const": {
        const [, name, sort] = itemsOf(command, "(declare-const name sort)", 3);
        return this.#declare(name, [], sort);
      }
      case "declare-fun": {
        const [, name, domains, range] = itemsOf(command, "(declare-fun name (sorts) sort)", 4);
        return this.#declare(name, itemsOf(domains, "a list of sorts", 0, Infinity), range);
      }
      case "define-const": {
        const [, name, sort, body] = itemsOf(command, "(define-const name sort term)", 4);
        return this.#define(name, [], readSort(scope, sort), body);
      }
      case "define-fun": {
        const [, name, parameters, range, body] = itemsOf(command, "(define-fun name (parameters) sort term)", 5);
        return this.#define(
          name,
          itemsOf(parameters, "a list of parameters", 0, Infinity),
          readSort(scope, range),
          body,
        );
      }
      case "declare-datatype": {
        const [, name, body] = itemsOf(command, "(declare-datatype name (constructors))", 3);
        return declareDatatypes(scope, [name], [body]);
      }
      case "declare-datatypes": {
        const [, list, bodies] = itemsOf(command, "(declare-datatypes (sorts) (datatypes))", 3);
        const names = itemsOf(list, "a list of (name 0), as in SMT-LIB 2.6", 1, Infinity).map((item) => {
          const [name, arity] = itemsOf(item, "(name 0)", 2);
          if (count(arity, 0) > 0) throw fault(item, "unsupported", "parametric datatypes are not supported");
          return name;
        });
        return declareDatatypes(scope, names, itemsOf(bodies, "one list of constructors for each sort", names.length));
      }
      default:
        throw fault(command, "unsupported", "recursive definitions are not supported");
    }
  }

  #assert(form: Form): void {
    const { scope } = this;
    const labels: Form[] = [];
    // A name under `let` still names the whole formula.
    for (let inner: Form | undefined = form; inner !== undefined;) {
      const annotated = isReserved(inner.items.at(0), "!");
      if (!annotated && !isReserved(inner.items.at(0), "let")) break;
      if (annotated) for (const name of namesOf(inner)) labels.push(name);
      inner = inner.items.at(annotated ? 1 : 2);
    }
    // As in Princess, assertions with one name form one partition. As a term, the name stays the first of them.
    const repeated = new Set(labels.filter((name) => scope.get("label", symbolOf(name)) !== undefined));
    const formula = new Elaborator(scope, repeated).term(form, this.terms.op.Bool, "the assertion");
    for (const name of labels) if (!repeated.has(name)) scope.set("label", name.text, formula);
    this.assertions.push({ formula, names: [...new Set(labels.map(({ text }) => text))] });
  }

  #move(word: "push" | "pop", levels: number, command: Form): void {
    if (word === "pop" && levels > this.depth)
      throw fault(command, "empty-stack", `cannot pop ${levels} of ${this.depth} levels`);
    if (levels === 0) return;
    if (word === "push") this.#pushes.push([this.depth, this.checkpoint()]);
    this.depth += word === "push" ? levels : -levels;
    if (word === "push") return;
    const index = this.#pushes.findLastIndex(([from]) => from <= this.depth);
    const [from, checkpoint] = this.#pushes[index];
    this.#pushes.length = from === this.depth ? index : index + 1;
    this.restore(checkpoint);
  }

  #declare(form: Form, domains: readonly Form[], range: Form): void {
    const { scope } = this;
    const sort = this.terms.arrow(
      domains.map((domain) => readSort(scope, domain)),
      readSort(scope, range),
    );
    const name = scope.newName("function", form);
    scope.set("function", name, scope.create("u", name, sort));
  }

  #define(form: Form, list: readonly Form[], range: Sort, body: Form): void {
    const { scope } = this;
    const elaborator = new Elaborator(scope);
    if (list.length === 0) {
      const term = elaborator.term(body, range, "the definition");
      return scope.set("function", scope.newName("function", form), term);
    }
    const pairs = list.map((parameter) => itemsOf(parameter, "(name sort)", 2));
    const macro = {
      parameters: pairs.map(([name]) => symbolOf(name)),
      domains: pairs.map(([, sort]) => readSort(scope, sort)),
      range,
      body,
    };
    if (new Set(macro.parameters).size < list.length)
      throw fault(form, "redeclared", "two parameters have the same name");
    const name = scope.newName("function", form);
    const before = this.checkpoint();
    try {
      elaborator.expand(
        name,
        macro,
        macro.domains.map((sort, i) => scope.create("parameter", macro.parameters[i], sort)),
      );
    } catch (error) {
      // A product of parameters is linear where one of them is a numeral, so only a use can be refused for it.
      if (!(error instanceof CraigcertError) || error.code !== "non-linear") throw error;
    }
    this.restore(before);
    scope.set("function", name, macro);
  }
}

function count(form: Form | undefined, fallback: number, most = 2 ** 31): number {
  if (form === undefined) return fallback;
  if (form.kind === "numeral" && Number(form.text) <= most) return Number(form.text);
  throw fault(form, "syntax", `expected a numeral of at most ${most}`);
}
