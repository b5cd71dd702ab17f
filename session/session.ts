import type { CertificateWriter } from "../certificates/writer.js";
import { type Certified, reply } from "../checker/certify.js";
import { CraigcertError, badInput } from "../checker/errors.js";
import type { Limits } from "../checker/limits.js";
import { Elaborator } from "../checker/smt/elaborator.js";
import { Printer } from "../checker/smt/printer.js";
import { type Query, isQuery, isUniform, readQuery, wholeQuery } from "../checker/smt/query.js";
import { type Form, fault, headOf, itemsOf, symbolOf } from "../checker/smt/reader.js";
import { type Checkpoint, Script, changesStack } from "../checker/smt/script.js";
import { explained } from "./failures.js";
import type { Inbox } from "./inbox.js";
import { type Decision, Prover, type ProverOptions } from "./prover.js";
import { ABOUT_RESULT, type Result, describe, noAnswer, noInterpolant } from "./results.js";
import { FIXED_INFO, Settings, keywordOf } from "./settings.js";
import { spellError, spellString } from "./spelling.js";
import { Statistics } from "./statistics.js";
import { uniformInterpolant } from "./uniform.js";

export interface SessionOptions extends ProverOptions {
  readonly limits: Limits;
  /** Is given an entry for each well-formed query. Not for the fast path. */
  readonly writer?: CertificateWriter;
  readonly statistics?: Statistics;
}

/** What one command led to. */
export interface Reply {
  readonly command: Form;
  /** What a solver prints, if anything. */
  readonly text?: string;
  /** Why the command failed, or why its status is `unknown`. */
  readonly error?: CraigcertError;
  /** For `check-sat`. */
  readonly status?: Decision["status"];
  /** For a query that was answered. */
  readonly interpolants?: readonly string[];
  readonly certified?: Certified;
}

type Outcome = Omit<Reply, "command"> | string | undefined;

/** The commands that leave the stack, the last result and the certificate as they are. */
const PASSIVE = /^(echo|set-(info|option|logic)|get-(info|option|assertions|assignment))$/;

/** Carries out SMT-LIB commands as a solver does. It does no input or output of its own. */
export class Session {
  readonly statistics: Statistics;
  /** Whether `exit` has been carried out. */
  exited = false;
  readonly #script: Script;
  readonly #prover: Prover;
  readonly #writer: CertificateWriter | undefined;
  #settings = new Settings();
  /** The oldest command on the stack that was refused and may have been an assertion, and its level. */
  #refused: { readonly line: number; readonly depth: number } | undefined;
  /** The state before the terms of the last result were made. */
  #beforeResult: Checkpoint | undefined;
  #result: Result | undefined;
  /** A query that `check-sat` has decided in advance, or has failed to. If it is refuted, its entry is written. */
  #ahead: { readonly command: Form; readonly decision: Decision | CraigcertError } | undefined;

  constructor(options: SessionOptions) {
    this.statistics = options.statistics ?? new Statistics();
    this.#script = this.statistics.phase("read", () => new Script(options.limits));
    this.#prover = new Prover(this.statistics, options);
    this.#writer = options.writer;
  }

  /** Carries out the commands in the inbox, one for each reply that is asked for. */
  *replies(inbox: Inbox): Generator<Reply> {
    for (let command; !this.exited && (command = this.statistics.phase("read", () => inbox.take()));)
      yield this.execute(command, inbox.upcoming());
  }

  /**
   * A faulty command gets a reply. It throws only when the stack or the certificate would no longer be the script's.
   * `upcoming` are commands that will be carried out next, whatever this one's reply is.
   */
  execute(command: Form, upcoming: Iterable<Form> = []): Reply {
    const printed = this.#settings.printSuccess;
    try {
      const outcome = this.#carryOut(command, upcoming);
      if (outcome !== undefined) return { command, ...(typeof outcome === "string" ? { text: outcome } : outcome) };
      const confirms = this.#settings.printSuccess || (printed && headOf(command) === "reset");
      return { command, text: confirms ? "success" : undefined };
    } catch (thrown) {
      const error = explained(thrown).at(command);
      if (mayAssert(command)) {
        this.#forget();
        this.#refused ??= { line: command.line, depth: this.#script.depth };
      }
      if (error.code === "file" || (error.kind !== "input" && changesStack(command))) throw error;
      return { command, text: spellError(error), error };
    }
  }

  #carryOut(command: Form, upcoming: Iterable<Form>): Outcome {
    const word = headOf(command);
    if (changesStack(command)) return this.#change(command);
    if (isQuery(command)) return this.#interpolate(command);
    if (ABOUT_RESULT.test(word)) return describe(command, this.#result, this.#script, this.#prover);
    switch (word) {
      case "check-sat":
        itemsOf(command, "(check-sat)", 1);
        return this.#checkSat(command, [], upcoming);
      case "check-sat-assuming": {
        const [, list] = itemsOf(command, "(check-sat-assuming (formulas))", 2);
        return this.#checkSat(command, itemsOf(list, "a list of formulas", 0, Infinity), upcoming);
      }
      case "exit":
        this.exited = true;
        return undefined;
      case "echo": {
        const [, text] = itemsOf(command, '(echo "text")', 2);
        if (text.kind !== "string") throw fault(text, "syntax", "expected a string");
        return spellString(text.text);
      }
      case "set-logic":
        return void symbolOf(itemsOf(command, "(set-logic name)", 2)[1]);
      case "set-info":
        return void keywordOf(command, "(set-info :name value)", 3);
      case "set-option":
        return this.#settings.set(command);
      case "get-option":
        return this.#settings.get(command);
      case "get-info": {
        const name = keywordOf(command, "(get-info :name)");
        const value = this.#info(name);
        return value === undefined ? "unsupported" : `(${name} ${value})`;
      }
      case "get-assertions": {
        const printer = new Printer(this.#script.scope);
        return `(${this.#script.assertions.map(({ formula }) => printer.print(formula)).join(" ")})`;
      }
      case "get-assignment":
        return "unsupported";
      default:
        throw fault(command, "syntax", word === "" ? "expected a command" : `${word} is not a known command`);
    }
  }

  #change(command: Form): undefined {
    this.#forget();
    this.statistics.phase("read", () => this.#script.run(command));
    if (headOf(command) === "reset") this.#settings = new Settings();
    if (headOf(command).startsWith("reset") || this.#script.depth < (this.#refused?.depth ?? 0))
      this.#refused = undefined;
  }

  /** Drops the last result, and frees its terms. */
  #forget(): void {
    if (this.#beforeResult !== undefined) this.#script.restore(this.#beforeResult);
    this.#beforeResult = this.#result = undefined;
  }

  #checkSat(command: Form, forms: readonly Form[], upcoming: Iterable<Form>): Outcome {
    const script = this.#script;
    this.#forget();
    this.#beforeResult = script.checkpoint();
    const elaborator = new Elaborator(script.scope);
    const assumptions = forms.map((form) => ({
      form,
      formula: elaborator.term(form, script.terms.op.Bool, "the assumption"),
    }));
    let decision = forms.length === 0 ? this.#decideAhead(upcoming) : undefined;
    // A search that failed to keep the partitions apart may still succeed without them.
    if (decision === undefined || (decision.status === "unknown" && decision.error.code === "incomplete")) {
      const formulas = [...script.assertions, ...assumptions].map(({ formula }) => formula);
      decision = this.#decide(wholeQuery(script, formulas));
    }
    this.#result = { decision, assumptions };
    const { status } = decision;
    return { text: status, status, error: status === "unknown" ? decision.error.at(command) : undefined };
  }

  /** Decides the next `get-interpolants`, if that is about the present assertions, so that one search serves both. */
  #decideAhead(upcoming: Iterable<Form>): Decision | undefined {
    for (const command of upcoming) {
      const word = headOf(command);
      if (PASSIVE.test(word) || ABOUT_RESULT.test(word)) continue;
      if (word !== "get-interpolants") break;
      let query: Query | undefined;
      try {
        query = readQuery(this.#script, command);
        const decision = this.#decide(query, this.#writer);
        this.#ahead = { command, decision };
        return decision;
      } catch (thrown) {
        const error = explained(thrown);
        if (query !== undefined) this.#ahead = { command, decision: error };
        // A fault in the query is reported in its turn.
        if (error.kind !== "input" || error.code === "file") throw error;
        break;
      }
    }
    return undefined;
  }

  #decide(query: Query, writer?: CertificateWriter): Decision {
    const decision = this.#prover.decide(query, writer);
    if (decision.status !== "sat" || this.#refused === undefined) return decision;
    const reason = `the command on line ${this.#refused.line} was refused, and the rest is satisfiable`;
    return { status: "unknown", error: badInput("refused-assertion", reason) };
  }

  #interpolate(command: Form): Outcome {
    const script = this.#script;
    const word = headOf(command);
    const ahead = this.#ahead?.command === command ? this.#ahead.decision : undefined;
    this.#ahead = undefined;
    // A conclusion must not see the names that assumptions or the terms of `get-value` gave.
    if (word === "get-interpolant") this.#forget();
    const before = script.checkpoint();
    let query: Query | undefined;
    try {
      query = readQuery(script, command);
      if (isUniform(query)) {
        const answer = uniformInterpolant(query, this.#prover, this.#writer);
        return { text: reply(query, answer.interpolants), ...answer };
      }
      if (ahead instanceof CraigcertError) throw ahead;
      const known = this.#result?.decision.status === "sat" ? this.#result.decision : undefined;
      const decision = ahead ?? known ?? this.#decide(query, this.#writer);
      if (decision.status === "unknown") throw noAnswer(word, decision.error);
      if (decision.status === "sat") throw noInterpolant(query);
      const { interpolants, certified } = decision;
      return { text: reply(query, interpolants), interpolants, certified };
    } catch (error) {
      // Only a fault in the query itself makes it ill formed. Time may run out while a good one is read.
      if (query !== undefined || explained(error).kind !== "input") this.#writer?.unanswered();
      throw error;
    } finally {
      script.restore(before);
    }
  }

  #info(name: string): string | undefined {
    if (name === ":assertion-stack-levels") return String(this.#script.depth);
    if (name === ":all-statistics")
      return `(${[...this.statistics.counts].map(([key, count]) => `:${key.replaceAll(" ", "-")} ${count}`).join(" ")})`;
    if (name !== ":reason-unknown") return FIXED_INFO.get(name);
    const decision = this.#result?.decision;
    if (decision?.status !== "unknown") throw badInput("no-result", "the last check-sat did not say unknown");
    const { code } = decision.error;
    return code === "timeout" ? "timeout" : /memory/i.test(code) ? "memout" : "incomplete";
  }
}

/** Whether a refused command may have been meant to constrain the models, or has swallowed one that was. */
function mayAssert(command: Form): boolean {
  const word = headOf(command);
  const harmless = changesStack(command) ? !/^assert$|-rec$/.test(word) : /^(get-|set-|check-sat|echo$)/.test(word);
  return !harmless || command.items.some((item) => headOf(item) === "assert");
}
