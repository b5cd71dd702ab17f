import { checkScript, replay } from "../../checker/check.js";
import { type Limits, defaultLimits } from "../../checker/limits.js";
import { Script } from "../../checker/smt/script.js";
import { source } from "../checker/lfsc/support.js";

/** A script that asks for the interpolants of a sequence of formulas. */
export function problem(declarations: string, ...formulas: string[]): string {
  const assertions = formulas.map((formula, i) => `(assert (! ${formula} :named P${i}))`);
  return `${declarations} ${assertions.join("")} (check-sat) (get-interpolants ${formulas.map((_, i) => `P${i}`).join(" ")})`;
}

export function queryOf(text: string) {
  for (const { query, error } of replay(new Script(defaultLimits), { file: "test.smt2", text })) {
    if (error !== undefined) throw error;
    if (query !== undefined) return query;
  }
  throw new Error("no query");
}

/** The interpolants of each answered query. */
export function checkFile(text: string, certificate: string | Uint8Array, limits: Partial<Limits> = {}) {
  const steps = checkScript(
    new Script({ ...defaultLimits, ...limits }),
    { file: "test.smt2", text },
    source(certificate),
  );
  return Array.from(steps).flatMap(({ checked }) => (checked === undefined ? [] : [checked.certified.interpolants]));
}

export function interpolantsOf(text: string, proof: string, limits: Partial<Limits> = {}) {
  return checkFile(text, `(craigcert-certificate 1) (interpolants ${proof})`, limits)[0];
}
