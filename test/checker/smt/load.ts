import { replay } from "../../../checker/check.js";
import { type Limits, defaultLimits } from "../../../checker/limits.js";
import { Printer } from "../../../checker/smt/printer.js";
import { Script } from "../../../checker/smt/script.js";

/** Replays a script. Gives its errors as `line:column code: reason`, and its last assertions as they print. */
export function load(text: string, limits: Partial<Limits> = {}) {
  const script = new Script({ ...defaultLimits, ...limits });
  const errors: string[] = [];
  for (const { error } of replay(script, { file: "test", text }))
    if (error) errors.push(`${error.place?.line}:${error.place?.column} ${error.code}: ${error.reason}`);
  const printer = new Printer(script.scope);
  return { script, errors, printed: script.assertions.map(({ formula }) => printer.print(formula)) };
}
