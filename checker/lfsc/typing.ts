import { CraigcertError, rejection } from "../errors.js";
import { pastLimit } from "../limits.js";
import { negate } from "../rational.js";
import { Compiler } from "./compiler.js";
import type { Kernel } from "./kernel.js";
import { type Lexer, Token } from "./lexer.js";
import type { Name, Names } from "./names.js";
import { type Node, type Store, Tag } from "./store.js";
import { apply, usesBinder } from "./substitution.js";
import type { Unifier } from "./unifier.js";

/**
 * What a term may hold. A `proof` has only names, numbers, holes, applications of names, lambdas and `@`: it cannot
 * write a type or a side condition. A `check` is like a `signature`, but nobody asks for its type.
 */
export type Dialect = "proof" | "signature" | "check";

/** What a frame is waiting for. */
const enum Step {
  Function,
  Argument,
  LambdaBody,
  LetValue,
  LetBody,
  Domain,
  BinderBody,
  AscribedType,
  AscribedTerm,
  RunResult,
  ArrowItem,
  ArrowRange,
}

/** An open bracket. */
class Frame {
  step = Step.Function;
  /** The type that the form must have, as a pattern over the slots below `env`; 0 if it is to be inferred. */
  expected: Node = 0;
  env = 0;
  /** Whether the term is needed. Proofs are mostly checked and forgotten. */
  wanted = false;
  /** The height of the slots, and the number of bindings, at the bracket. */
  base = 0;
  scope = 0;
  /** The function's name, the bound name, or the binder's token. */
  name: Name = -1;
  /** The function, or the bound variable. */
  term: Node = 0;
  /** What is left of the function's type, or the type of the bound variable. */
  type: Node = 0;
  line = 0;
  column = 0;
}

/** What the slot of a side condition holds. Such a slot is no argument. */
const NO_ARGUMENT = 0;

/** Checks one LFSC term as it is read, bidirectionally, on an explicit stack. */
export class Typing {
  readonly #store: Store;
  readonly #names: Names;
  readonly #unifier: Unifier;
  readonly #frames: Frame[] = [];
  #depth = 0;
  #opened = 0;
  readonly #dependent = new Map<Node, boolean>();
  /** The binders that are open in `!`, `%`, `#` and `->` forms: a token, then a variable and its type for each. */
  readonly #binders: number[][] = [];
  // What the term that is read next must be, as in a frame.
  #expected: Node = 0;
  #env = 0;
  #wanted = false;
  // The term that was finished last, if it was wanted, and its type, if that was inferred.
  #term: Node = 0;
  #type: Node = 0;
  /** The holes written in ascribed types. */
  readonly #askedFor: Node[] = [];
  #ascribing = 0;
  /** How many frames, from the bottom, are typed lambdas or `@` forms that have reached their bodies. */
  #outermost = 0;

  constructor(
    readonly kernel: Kernel,
    readonly lexer: Lexer,
    readonly dialect: Dialect,
  ) {
    this.#store = kernel.store;
    this.#names = kernel.names;
    this.#unifier = kernel.unifier;
  }

  /** What was inferred for the holes in ascriptions. */
  get inferred(): Node[] {
    return this.#askedFor.map((hole) => this.#unifier.resolve(hole));
  }

  /**
   * Reads a term of the type `expected`, a pattern over the current slots, or infers its type if that is 0.
   * The result is sound once `Unifier.requireAllSolved` has passed.
   */
  read(expected: Node, wanted: boolean): { term: Node; type: Node } {
    const scope = this.#names.depth;
    try {
      let finished: boolean = this.#ask(expected, wanted);
      do {
        finished = finished ? this.#resume(this.#frames[this.#depth - 1]) : this.#start(this.lexer.next());
      } while (!finished || this.#depth > 0);
      return {
        term: wanted ? this.#unifier.resolve(this.#term) : 0,
        type: this.#type && this.#unifier.resolve(this.#type),
      };
    } catch (error) {
      throw error instanceof CraigcertError ? this.#locate(error) : error;
    } finally {
      this.#names.unbindTo(scope);
    }
  }

  /** Names the innermost rule that was being applied. */
  #locate(error: CraigcertError): CraigcertError {
    let depth = this.#depth - 1;
    while (depth >= 0 && (this.#frames[depth].step !== Step.Argument || this.#frames[depth].name < 0)) depth--;
    if (depth < 0 || error.place !== undefined || error.kind !== "rejected") return error.at(this.lexer.place);
    const { name, line, column } = this.#frames[depth];
    const place = error.code === "side-condition-failed" ? { file: this.lexer.file, line, column } : this.lexer.place;
    return new CraigcertError(error.kind, error.code, `in ${this.#names.text(name)}: ${error.reason}`, place);
  }

  // The methods below return true when a term is finished, and false when they have asked for a subterm.

  #ask(expected: Node, wanted: boolean, env = this.#unifier.height): false {
    this.#expected = expected;
    this.#env = env;
    this.#wanted = wanted;
    return false;
  }

  #require(expected: Node, env: number, type: Node, rule: Name = -1): void {
    if (expected === 0 || this.#unifier.match(expected, env, type)) return;
    const wanted = this.kernel.show(this.#unifier.instantiate(expected, env));
    const origin = rule < 0 ? "" : `, from ${this.#names.text(rule)}`;
    throw rejection("type-mismatch", `expected ${wanted}, found ${this.kernel.show(type)}${origin}`);
  }

  #atom(term: Node, type: Node): true {
    this.#require(this.#expected, this.#env, type);
    this.#term = term;
    this.#type = type;
    return true;
  }

  #start(token: number): boolean {
    const { lexer, kernel } = this;
    if (token >= 0) return this.#atom(kernel.lookUp(token), this.#names.types[token]);
    if (token === Token.Integer || token === Token.Rational) {
      const numeral = kernel.numeral(token, lexer.number);
      return this.#atom(numeral, kernel.numeralType(numeral));
    }
    if (token !== Token.Open) throw lexer.unexpected(token, token === Token.Hole ? "a term, not a hole" : "a term");
    const frame = this.#push();
    const head = lexer.nextHead();
    if (head >= 0) {
      frame.term = kernel.lookUp(head);
      frame.type = this.#names.types[head];
      frame.name = head;
      frame.step = Step.Argument;
      return this.#arguments(frame);
    }
    if (head === Token.Lambda) return this.#lambda(frame);
    if (head === Token.Let) {
      frame.name = lexer.name();
      frame.step = Step.LetValue;
      return this.#ask(0, true);
    }
    return head === Token.Minus ? this.#negative(frame) : this.#signatureForm(frame, head);
  }

  #push(): Frame {
    const { limits } = this.#store;
    if (++this.#opened % 65536 === 0) limits.poll();
    if (this.#depth >= 4 * limits.nesting) throw pastLimit(limits, "nesting");
    if (this.#depth === this.#frames.length) this.#frames.push(new Frame());
    const frame = this.#frames[this.#depth++];
    frame.step = Step.Function;
    frame.expected = this.#expected;
    frame.env = this.#env;
    frame.wanted = this.#wanted;
    frame.base = this.#unifier.height;
    frame.scope = this.#names.depth;
    frame.name = -1;
    frame.line = this.lexer.line;
    frame.column = this.lexer.column;
    return frame;
  }

  /** Ends a form, whose type is still to be compared with the expected one unless it is 0. */
  #pop(frame: Frame, term: Node, type: Node): true {
    if (type !== 0) this.#require(frame.expected, frame.env, type);
    this.#unifier.height = frame.base;
    this.#names.unbindTo(frame.scope);
    this.#depth--;
    this.#term = term;
    this.#type = type;
    return true;
  }

  #close(frame: Frame, term: Node, type: Node): true {
    this.lexer.expect(Token.Close);
    return this.#pop(frame, term, type);
  }

  #resume(frame: Frame): boolean {
    switch (frame.step) {
      case Step.Argument:
        // An argument that was not wanted is in no type, so any value will do for its slot.
        this.#unifier.push(this.#term || this.kernel.kind);
        frame.type = this.#store.arg(frame.type, 1);
        return this.#arguments(frame);
      case Step.LambdaBody:
        return this.#close(frame, frame.wanted ? this.#abstraction(frame.term) : 0, 0);
      case Step.LetValue:
        this.#names.bind(frame.name, this.#term, this.#type);
        frame.step = Step.LetBody;
        if (this.#outermost === this.#depth - 1) this.#outermost++;
        return this.#ask(frame.expected, frame.wanted, frame.env);
      case Step.LetBody:
        return this.#close(frame, this.#term, frame.expected === 0 ? this.#type : 0);
      default:
        return this.#resumeSignatureForm(frame);
    }
  }

  #arguments(frame: Frame): boolean {
    const store = this.#store;
    const unifier = this.#unifier;
    for (; ; frame.type = store.arg(frame.type, 1)) {
      const domain = store.head(frame.type) === Tag.Pi ? store.arg(frame.type, 0) : 0;
      if (domain !== 0 && store.head(domain) === Tag.Run) {
        this.#sideCondition(domain);
        unifier.push(NO_ARGUMENT);
        continue;
      }
      const token = this.lexer.next();
      if (token === Token.Close) return this.#applied(frame);
      if (domain === 0) {
        throw token === Token.End ? this.lexer.unexpected(token, '")"') : rejection("arity", "too many arguments");
      }
      if (token === Token.Hole) {
        unifier.push(-store.top);
        if (this.#ascribing > 0) this.#askedFor.push(unifier.slot(unifier.height - 1));
      } else if (token >= 0) {
        const value = this.kernel.lookUp(token);
        this.#require(domain, unifier.height, this.#names.types[token]);
        unifier.push(value);
      } else {
        this.lexer.pushBack(token);
        return this.#ask(domain, frame.wanted || this.#isDependent(frame.type));
      }
    }
  }

  #isDependent(pi: Node): boolean {
    let dependent = this.#dependent.get(pi);
    if (dependent === undefined) this.#dependent.set(pi, (dependent = usesBinder(this.#store, this.#store.arg(pi, 1))));
    return dependent;
  }

  #sideCondition(run: Node): void {
    const store = this.#store;
    const unifier = this.#unifier;
    const args = new Array<Node>(store.arity(run) - 2);
    for (let i = 0; i < args.length; i++) {
      args[i] = unifier.instantiate(store.arg(run, i + 2), unifier.height);
      if (store.hasHole(args[i]))
        throw rejection("unsolved-hole", "its side condition needs a hole that is not yet solved");
    }
    const result = this.kernel.machine.run(store.value(store.arg(run, 1)) as number, args);
    if (unifier.match(store.arg(run, 0), unifier.height, result)) return;
    const stated = this.kernel.show(unifier.instantiate(store.arg(run, 0), unifier.height));
    throw rejection("side-condition-failed", `its side condition gives ${this.kernel.show(result)}, not ${stated}`);
  }

  #applied(frame: Frame): true {
    const store = this.#store;
    const unifier = this.#unifier;
    if (this.dialect === "proof" && store.head(frame.type) === Tag.Pi)
      throw rejection("arity", "arguments are missing");
    const { observer } = this.kernel;
    // Most types are only compared with the expected one, and need never be built.
    const compared =
      observer === undefined && this.#depth > 1 && unifier.matchArguments(frame.expected, frame.env, frame.type);
    const type = compared ? 0 : unifier.instantiate(frame.type, unifier.height);
    if (!compared) {
      // A wrong conclusion is reported for the rule that was to use it.
      frame.step = Step.Function;
      this.#require(frame.expected, frame.env, type, frame.name);
      frame.step = Step.Argument;
    }
    for (let i = frame.base; i < unifier.height; i++)
      if (unifier.slots[i] < 0) throw rejection("unsolved-hole", "a hole is not determined by any type");
    if (frame.name >= 0) observer?.(frame.name, type, frame.line, frame.column);
    this.#pop(frame, frame.wanted ? this.#application(frame) : 0, 0);
    this.#type = type;
    return true;
  }

  #application({ term, base }: Frame): Node {
    const store = this.#store;
    const { slots, height } = this.#unifier;
    let count = 0;
    for (let i = base; i < height; i++)
      if (slots[i] !== NO_ARGUMENT) slots[base + count++] = this.#unifier.resolve(slots[i]);
    if (store.head(term) !== term || count === 0 || count > store.args.length)
      return apply(store, term, Array.from(slots.subarray(base, base + count)));
    for (let i = 0; i < count; i++) store.args[i] = slots[base + i];
    return store.build(term, count);
  }

  #lambda(frame: Frame): false {
    const store = this.#store;
    const unifier = this.#unifier;
    if (store.head(frame.expected) !== Tag.Pi || store.head(store.arg(frame.expected, 0)) === Tag.Run) {
      const found = frame.expected === 0 ? "no type" : this.kernel.show(unifier.instantiate(frame.expected, frame.env));
      throw rejection("type-mismatch", `a lambda stands where ${found} is expected`);
    }
    // The pattern's slots end at the top of the stack, so the range finds the variable just above them.
    const domain = unifier.instantiate(store.arg(frame.expected, 0), frame.env);
    frame.term = this.#bindVariable(this.lexer.name(), domain);
    unifier.push(frame.term);
    frame.step = Step.LambdaBody;
    return this.#ask(store.arg(frame.expected, 1), frame.wanted);
  }

  #bindVariable(name: Name, type: Node): Node {
    const variable = this.#store.variable(Math.max(name, 0));
    if (name >= 0) this.#names.bind(name, variable, type);
    return variable;
  }

  #abstraction(variable: Node): Node {
    return this.#store.make(Tag.Lambda, this.#unifier.close(this.#term, variable));
  }

  #negative(frame: Frame): true {
    const token = this.lexer.next();
    if (token !== Token.Integer && token !== Token.Rational) throw this.lexer.unexpected(token, "a number");
    const numeral = this.kernel.numeral(token, negate(this.lexer.number));
    return this.#close(frame, numeral, this.kernel.numeralType(numeral));
  }

  // The forms that a certificate may not use.

  #signatureForm(frame: Frame, head: number): boolean {
    const { lexer, kernel } = this;
    if (head === Token.End || head === Token.Close || (head <= Token.Hole && head >= Token.Rational)) {
      throw lexer.unexpected(head, "a function");
    }
    if (this.dialect === "proof") throw rejection("forbidden", "a certificate cannot declare, assume or state a type");
    if (head === Token.Open) {
      lexer.pushBack(head);
      return this.#ask(0, frame.wanted);
    }
    if (head === Token.Ascribe) {
      frame.step = Step.AscribedType;
      this.#ascribing++;
      return this.#ask(kernel.type, true);
    }
    if (head === Token.Run) return this.#run(frame);
    this.#binders.push([head === Token.Arrow ? Token.Pi : head]);
    if (head === Token.Arrow) {
      lexer.expect(Token.Open);
      return this.#arrowItem(frame);
    }
    frame.name = lexer.name();
    frame.step = Step.Domain;
    return this.#ask(kernel.type, true);
  }

  #run(frame: Frame): false {
    const { kernel } = this;
    const step = this.#depth > 1 ? this.#frames[this.#depth - 2].step : undefined;
    if ((step !== Step.Domain && step !== Step.ArrowItem) || this.#binders[this.#binders.length - 1][0] !== Token.Pi) {
      throw rejection("syntax", "a side condition can only be the domain of a function type");
    }
    const compiler = new Compiler(kernel, this.lexer);
    const { routine, type } = compiler.compile([]);
    const index = kernel.machine.share(routine);
    frame.term = this.#store.make(Tag.Run, kernel.kind, kernel.numeral(Token.Integer, index), ...compiler.captured);
    frame.step = Step.RunResult;
    return this.#ask(type, true);
  }

  /** Reads the start of the next item of `(-> (items) range)`: a type, or `(: name type)`. */
  #arrowItem(frame: Frame): false {
    const { lexer } = this;
    const token = lexer.next();
    if (token === Token.Close) {
      frame.step = Step.ArrowRange;
      return this.#ask(0, true);
    }
    frame.step = Step.ArrowItem;
    frame.name = itemName(lexer, token);
    return this.#ask(this.kernel.type, true);
  }

  #resumeSignatureForm(frame: Frame): boolean {
    const store = this.#store;
    const binders = this.#binders[this.#binders.length - 1];
    switch (frame.step) {
      case Step.Function:
        frame.term = this.#term;
        frame.type = this.#unifier.resolve(this.#type);
        frame.step = Step.Argument;
        return this.#arguments(frame);
      case Step.AscribedType:
        this.#ascribing--;
        frame.type = this.#term;
        this.#require(frame.expected, frame.env, frame.type);
        frame.step = Step.AscribedTerm;
        return this.#ask(frame.type, frame.wanted);
      case Step.AscribedTerm:
        return this.#close(frame, this.#term, frame.type);
      case Step.RunResult:
        return this.#close(
          frame,
          store.make(Tag.Run, this.#term, ...store.argsOf(frame.term).slice(1)),
          this.kernel.type,
        );
      case Step.ArrowItem:
        binders.push(this.#bindVariable(frame.name, this.#term), this.#term);
        if (frame.name >= 0) this.lexer.expect(Token.Close);
        return this.#arrowItem(frame);
      case Step.Domain:
        binders.push(this.#bindVariable(frame.name, this.#term), this.#term);
        frame.step = Step.BinderBody;
        return binders[0] === Token.Pi ? this.#ask(0, true) : this.#typedLambdaBody(frame, binders[1]);
      default:
        this.#binders.pop();
        return binders[0] === Token.Pi ? this.#pi(frame, binders) : this.#typedLambda(frame, binders[1], binders[2]);
    }
  }

  #pi(frame: Frame, binders: readonly number[]): true {
    const { kernel } = this;
    if (this.#type !== kernel.type && this.#type !== kernel.kind) {
      throw rejection("type-mismatch", `the range ${kernel.show(this.#term)} is neither a type nor a kind`);
    }
    let pi = this.#term;
    for (let i = binders.length - 2; i > 0; i -= 2) pi = this.#piOver(binders[i], binders[i + 1], pi);
    return this.#close(frame, pi, this.#type);
  }

  #piOver(variable: Node, domain: Node, range: Node): Node {
    const body = this.#unifier.close(range, variable);
    if (this.#store.head(domain) === Tag.Run && usesBinder(this.#store, body)) {
      throw rejection("type-mismatch", "the name of a side condition is not a term");
    }
    return this.#store.make(Tag.Pi, domain, body);
  }

  #typedLambdaBody(frame: Frame, variable: Node): false {
    const store = this.#store;
    if (this.#outermost === this.#depth - 1) this.#outermost++;
    if (store.head(frame.expected) !== Tag.Pi) return this.#ask(0, frame.wanted);
    this.#require(store.arg(frame.expected, 0), frame.env, this.#term);
    this.#unifier.push(variable);
    return this.#ask(store.arg(frame.expected, 1), frame.wanted);
  }

  #typedLambda(frame: Frame, variable: Node, domain: Node): true {
    const term = frame.wanted ? this.#abstraction(variable) : 0;
    if (this.#store.head(frame.expected) === Tag.Pi) return this.#close(frame, term, 0);
    if (this.#type === this.kernel.kind) throw rejection("type-mismatch", "a lambda cannot return a kind");
    // Nobody reads the type of a check's outermost binders, and building it would take quadratic time.
    const outermost = this.dialect === "check" && this.#depth <= this.#outermost;
    return this.#close(frame, term, outermost ? this.#type : this.#piOver(variable, domain, this.#type));
  }
}

/** After the first token of an item in a list of binders: its name if it is `(: name type)`, and otherwise -1. */
export function itemName(lexer: Lexer, first: number): Name {
  if (first === Token.Open) {
    const { line, column } = lexer;
    const second = lexer.next();
    if (second === Token.Ascribe) return lexer.name();
    lexer.pushBack(second);
    Object.assign(lexer, { line, column });
  }
  lexer.pushBack(first);
  return -1;
}
