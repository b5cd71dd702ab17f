import { CraigcertError, badInput } from "../checker/errors.js";
import { Elaborator } from "../checker/smt/elaborator.js";
import { type Query, wholeQuery } from "../checker/smt/query.js";
import { type Form, headOf, itemsOf } from "../checker/smt/reader.js";
import { quote } from "../checker/smt/scope.js";
import type { Script } from "../checker/smt/script.js";
import type { Term } from "../checker/smt/terms.js";
import { bug } from "./failures.js";
import type { Decision, Prover } from "./prover.js";
import { spellForm } from "./spelling.js";

/** What the last `check-sat` found, and under which assumptions. */
export interface Result {
  readonly decision: Decision;
  readonly assumptions: readonly { readonly form: Form; readonly formula: Term }[];
}

/** The commands that ask about a result. */
export const ABOUT_RESULT = /^get-(model|value|proof|unsat-core|unsat-assumptions)$/;

/** The reply to such a command. */
export function describe(command: Form, result: Result | undefined, script: Script, prover: Prover): string {
  const word = headOf(command);
  const items = word === "get-value" ? itemsOf(command, "(get-value (terms))", 2) : itemsOf(command, `(${word})`, 1);
  if (result === undefined) throw badInput("no-result", `${word} needs a check-sat after the last change to the stack`);
  const { decision, assumptions } = result;
  if (decision.status === "unknown") throw noAnswer(word, decision.error);
  const wanted = word === "get-model" || word === "get-value" ? "sat" : "unsat";
  if (decision.status !== wanted) throw badInput("no-result", `${word} needs ${wanted}, but check-sat said otherwise`);
  if (decision.status === "sat") {
    const { model } = decision;
    if (word === "get-model") return ["(", ...model.definitions().map((line) => `  ${line}`), ")"].join("\n");
    const forms = itemsOf(items[1], "a list of terms", 1, Infinity);
    const elaborator = new Elaborator(script.scope);
    return `(${forms.map((form) => `(${spellForm(form)} ${model.valueOf(elaborator.term(form))})`).join(" ")})`;
  }
  if (word === "get-proof") return prover.proof(decision);
  const needed = ({ formula }: { formula: Term }): boolean => decision.refutation.uses(formula);
  const assertions = script.assertions.filter(
    (assertion) => word !== "get-unsat-core" || assertion.names.length === 0 || needed(assertion),
  );
  const assumed = word === "get-unsat-core" ? assumptions : assumptions.filter(needed);
  const core = [...assertions, ...assumed].map(({ formula }) => formula);
  // Which formulas a proof uses is the producer's word, so a smaller set is refuted on its own.
  if (prover.options.fast !== true && core.length < script.assertions.length + assumptions.length) {
    const again = prover.decide(wholeQuery(script, core));
    if (again.status === "unknown") throw noAnswer(word, again.error);
    if (again.status === "sat") throw bug("the solver's unsatisfiable core is satisfiable");
  }
  const names =
    word === "get-unsat-core"
      ? [...new Set(assertions.flatMap((assertion) => assertion.names.slice(0, 1)))].map(quote)
      : assumed.map(({ form }) => spellForm(form));
  return `(${names.join(" ")})`;
}

/** The error of a command that depends on a search which ended in `unknown`. */
export function noAnswer(word: string, cause: CraigcertError): CraigcertError {
  return new CraigcertError(cause.kind, cause.code, `${word} has no answer: ${cause.reason}`);
}

/** The error for a query whose formulas have a model. */
export function noInterpolant({ defines }: Query): CraigcertError {
  const cause = defines === undefined ? "are satisfiable" : "do not imply the conclusion";
  return badInput("satisfiable", `there is no interpolant: the assertions ${cause}`);
}
