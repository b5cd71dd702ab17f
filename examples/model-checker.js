// Unbounded model checking by interpolation (McMillan, "Interpolation and SAT-Based Model Checking", CAV 2003).
import { Solver } from "craigcert";

/**
 * A transition system. `variables` gives each state variable's SMT-LIB sort. The other three are functions from states,
 * which map each variable to an SMT-LIB symbol, to formulas.
 *
 * @typedef {Record<string, string>} State
 * @typedef {{ variables: Record<string, string>, initial: (now: State) => string,
 *   step: (now: State, next: State) => string, bad: (now: State) => string }} System
 */

/**
 * Decides whether a bad state can be reached. It always ends if the system is finite.
 *
 * @param {System} system
 * @returns {{ safe: true, depth: number, invariant: string } | { safe: false, trace: State[] }}
 *   An inductive invariant that excludes the bad states, or the values along a shortest path to one.
 */
export function verify(system, options = {}) {
  const solver = new Solver(options);
  const names = Object.keys(system.variables);
  const state = (time) => Object.fromEntries(names.map((name) => [name, `|${name}@${time}|`]));
  const declare = (symbols) =>
    solver.run(names.map((name) => `(declare-const ${symbols[name]} ${system.variables[name]})`).join(""));
  // An interpolant speaks of time 1. Binding those symbols makes it speak of any other state.
  const shifted = (formula, to) =>
    `(let (${names.map((name) => `(${state(1)[name]} ${to[name]})`).join(" ")}) ${formula})`;
  const covered = (images, now) =>
    `(or ${system.initial(now)} ${images.map((image) => shifted(image, now)).join(" ")})`;
  // A path from a time to a bad state, of at most so many steps. It may stop there, as a state need have no successor.
  const failing = (time, steps) =>
    steps === 0
      ? system.bad(state(time))
      : `(or ${system.bad(state(time))} (and ${system.step(state(time), state(time + 1))} ${failing(time + 1, steps - 1)}))`;

  declare(state(0));
  for (let depth = 0; ; depth++) {
    if (solver.checkSat([system.initial(state(0)), failing(0, depth)]) === "sat") {
      const trace = Array.from({ length: depth + 1 }, (_, time) => solver.values(Object.values(state(time))));
      return {
        safe: false,
        trace: trace.map((values) => Object.fromEntries(names.map((name, i) => [name, values[i]]))),
      };
    }
    declare(state(depth + 1));
    // Each image holds every successor of the one before, and no state that can fail within `depth` steps.
    for (const images = []; ;) {
      const frontier = images.length === 0 ? system.initial(state(0)) : shifted(images.at(-1), state(0));
      solver.push();
      solver.assert(`(and ${frontier} ${system.step(state(0), state(1))})`, "prefix");
      solver.assert(failing(1, depth), "suffix");
      const image = solver.interpolants(["prefix", "suffix"])?.interpolants[0];
      solver.pop();
      // The path may start in a state that only the approximation let in, so look deeper.
      if (image === undefined) break;
      if (solver.checkSat([image, `(not ${covered(images, state(1))})`]) === "unsat") {
        const plain = Object.fromEntries(names.map((name) => [name, `|${name}|`]));
        return { safe: true, depth, invariant: covered(images, plain) };
      }
      images.push(image);
    }
  }
}
