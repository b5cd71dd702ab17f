import { CraigcertError } from "../../checker/errors.js";
import type { UniformQuery } from "../../checker/smt/query.js";
import { type Elimination, obligations } from "../../checker/uniform/obligations.js";
import { Facts, spellNumber } from "../proof/facts.js";
import { solve } from "../solve.js";
import type { SolveOptions } from "../verdict.js";
import { octagonRefutation } from "./octagon-proofs.js";

/** Refutes the steps' obligations. Returns the body of the certificate's entry, which is made as it is asked for. */
export function uniformCertificate(
  query: UniformQuery,
  steps: readonly Elimination[],
  options: SolveOptions = {},
): Iterable<Uint8Array> {
  const encoder = new TextEncoder();
  const refutations = obligations(query, steps).map((obligation) => {
    const direct = octagonRefutation(obligation);
    if (direct !== undefined) {
      options.counts?.set("path proofs", (options.counts.get("path proofs") ?? 0) + 1);
      return [encoder.encode(direct)];
    }
    const verdict = solve(obligation, options);
    if (verdict.status === "sat") throw new Error("a step towards the uniform interpolant is wrong");
    if (verdict.status === "unknown") throw new CraigcertError("limit", "incomplete", verdict.reason);
    return verdict.refutation.certificate("strong");
  });
  return pieces(spellPlan(query, steps), refutations);
}

function* pieces(plan: string, refutations: readonly Iterable<Uint8Array>[]): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  yield encoder.encode(plan);
  for (const refutation of refutations) {
    yield encoder.encode("\n");
    yield* refutation;
  }
}

export function spellPlan({ script }: UniformQuery, steps: readonly Elimination[]): string {
  const facts = new Facts(script.terms, "strong");
  const items = steps.map(({ result, cases }) => {
    const spelled = cases.map(({ formula, witnesses }) => {
      const list = [...witnesses].map(
        ([key, { term, level }]) => ` (${facts.term(key)} ${facts.term(term)} ${spellNumber(level, true)})`,
      );
      return `\n  (${facts.term(formula)}${list.join("")})`;
    });
    const step = `(step ${facts.term(result)}${spelled.join("")})\n`;
    const definitions = facts.definitions.splice(0).map((definition) => `${definition.trimEnd()})\n`);
    return definitions.join("") + step;
  });
  return `(${items.join("")})`;
}
