import { type Checked, certify } from "./certify.js";
import { CraigcertError, rejection } from "./errors.js";
import { type Lexer, type Source, Token } from "./lfsc/lexer.js";
import { type Query, isQuery, isUniform, readQuery } from "./smt/query.js";
import { type Form, Reader, fault, headOf } from "./smt/reader.js";
import { type Script, changesStack } from "./smt/script.js";

/** The first form of a certificate file is `(craigcert-certificate 1)`. */
export const FORMAT = { name: "craigcert-certificate", version: 1 } as const;

/** A script, decoded. */
export interface Text {
  readonly file: string;
  readonly text: string;
}

/** What became of one command. Its nodes last until the next step is asked for. */
export interface Step {
  readonly command: Form;
  /** Why the command had no effect. */
  readonly error?: CraigcertError;
  /** Present if the command is a well-formed query, and so has an entry in a certificate. */
  readonly query?: Query;
  /** Present if that entry holds a proof, which has been accepted. */
  readonly checked?: Checked;
}

/** Follows a script's declarations and assertions, and stops at each command. Like a solver, it outlives faulty ones. */
export function* replay(script: Script, { file, text }: Text): Generator<Step> {
  const reader = new Reader(file, script.terms.store.limits);
  reader.feed(text);
  reader.end();
  for (let command; (command = reader.next()) !== undefined && headOf(command) !== "exit";) {
    const before = script.checkpoint();
    let step: Step = { command };
    try {
      if (changesStack(command)) script.run(command);
      else if (isQuery(command)) step = { command, query: readQuery(script, command) };
      else if (headOf(command) === "") throw fault(command, "syntax", "expected a command");
    } catch (error) {
      if (!(error instanceof CraigcertError) || error.kind !== "input") throw error;
      step = { command, error };
    }
    yield step;
    if (isQuery(command)) script.restore(before);
  }
}

/** Replays a script, and checks the certificate's next entry at each query. The file is accepted if this returns. */
export function* checkScript(script: Script, problem: Text, certificate: Source): Generator<Step> {
  const lexer = script.terms.kernel.open(certificate);
  try {
    if (lexer.next() !== Token.Open || lexer.next() !== lexer.names.of(FORMAT.name))
      throw rejection("format", `this is no certificate: it does not start with (${FORMAT.name} ${FORMAT.version})`);
    if (lexer.next() !== Token.Integer || lexer.number !== FORMAT.version)
      throw rejection("format", `only version ${FORMAT.version} of the certificate format is known`);
    lexer.expect(Token.Close);
    for (const step of replay(script, problem))
      yield step.query === undefined ? step : { ...step, checked: readEntry(step.query, step.command, lexer) };
    if (lexer.next() !== Token.End) throw rejection("surplus-entry", "the certificate goes on after the last query");
  } catch (error) {
    throw error instanceof CraigcertError && error.kind === "rejected" ? error.at(lexer.place) : error;
  }
}

/** Why a query whose step has nothing `checked` has no answer. */
export function unanswered(command: Form): CraigcertError {
  return new CraigcertError("limit", "unanswered", "the certificate holds no proof for this query", command);
}

/** The word that opens an entry which answers the query. */
export function entryKind(query: Query): string {
  return isUniform(query) ? "uniform" : "interpolants";
}

function readEntry(query: Query, command: Form, lexer: Lexer): Checked | undefined {
  const token = lexer.next();
  if (token === Token.End) throw rejection("missing-entry", `there is no entry for the query on line ${command.line}`);
  if (token !== Token.Open) throw lexer.unexpected(token, "an entry");
  const kind = lexer.name();
  const answered = kind === lexer.names.of(entryKind(query));
  if (!answered && kind !== lexer.names.of("unanswered"))
    throw lexer.unexpected(kind, `${entryKind(query)} or unanswered`);
  const checked = answered ? certify(query, lexer) : undefined;
  lexer.expect(Token.Close);
  return checked;
}
