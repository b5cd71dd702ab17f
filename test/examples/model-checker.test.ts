import { Solver } from "craigcert";
import { expect, test } from "vitest";
import { verify } from "../../examples/model-checker.js";
import { peterson } from "../../examples/peterson.js";

test("Peterson's lock is proved safe by an inductive invariant", () => {
  const system = peterson(["want", "yield"]);
  const { safe, invariant } = verify(system);
  expect(safe).toBe(true);
  const names = Object.keys(system.variables);
  const [now, next] = ["", "_next"].map((mark) => Object.fromEntries(names.map((name) => [name, name + mark])));
  const solver = new Solver();
  solver.run(names.map((name) => `(declare-const ${now[name]} Bool)(declare-const ${next[name]} Bool)`).join(""));
  const afterwards = `(let (${names.map((name) => `(${name} ${next[name]})`).join(" ")}) ${invariant})`;
  expect(solver.checkSat([system.initial(now), `(not ${invariant})`])).toBe("unsat");
  expect(solver.checkSat([invariant, system.step(now, next), `(not ${afterwards})`])).toBe("unsat");
  expect(solver.checkSat([invariant, system.bad(now)])).toBe("unsat");
});

test("with its first two steps swapped, a real race is found", () => {
  const system = peterson(["yield", "want"]);
  const { safe, trace } = verify(system);
  // Each process needs three steps to get inside.
  expect([safe, trace.length]).toEqual([false, 7]);
  const steps = trace.slice(1).map((next, time) => system.step(trace[time], next));
  expect(new Solver().checkSat([system.initial(trace[0]), ...steps, system.bad(trace[6])])).toBe("sat");
});
