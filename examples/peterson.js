// Proves Peterson's lock safe, and finds the race in a version that gives way too early: node examples/peterson.js
import { fileURLToPath } from "node:url";
import { verify } from "./model-checker.js";

/** Two processes, a and b. Each takes two preparing steps in the given order, waits, enters, and leaves. */
export function peterson(order) {
  const flags = ["a", "b"].flatMap((me) => [`${me}_wants`, `${me}_yielded`, `${me}_inside`]);
  const names = [...flags, "turn_of_a"];
  const moves = (now, me, other) => {
    const [wants, yielded, inside] = [`${me}_wants`, `${me}_yielded`, `${me}_inside`];
    const prepare = { want: [wants, {}], yield: [yielded, { turn_of_a: String(me === "b") }] };
    const [[first, firstEffect], [second, secondEffect]] = order.map((word) => prepare[word]);
    const myTurn = me === "a" ? now.turn_of_a : `(not ${now.turn_of_a})`;
    return [
      [`(not ${now[first]})`, { [first]: "true", ...firstEffect }],
      [`(and ${now[first]} (not ${now[second]}))`, { [second]: "true", ...secondEffect }],
      [`(and ${now[second]} (or (not ${now[`${other}_wants`]}) ${myTurn}))`, { [inside]: "true" }],
      [now[inside], { [wants]: "false", [yielded]: "false", [inside]: "false" }],
    ];
  };
  return {
    variables: Object.fromEntries(names.map((name) => [name, "Bool"])),
    initial: (now) => `(not (or ${flags.map((name) => now[name]).join(" ")}))`,
    step: (now, next) => {
      const move = ([guard, changes]) =>
        `(and ${guard} ${names.map((name) => `(= ${next[name]} ${changes[name] ?? now[name]})`).join(" ")})`;
      return `(or ${[...moves(now, "a", "b"), ...moves(now, "b", "a")].map(move).join(" ")})`;
    },
    bad: (now) => `(and ${now.a_inside} ${now.b_inside})`,
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const order of [
    ["want", "yield"],
    ["yield", "want"],
  ]) {
    const result = verify(peterson(order));
    console.log(`${order.join(", then ")}: ${result.safe ? "safe" : "unsafe"}`);
    for (const values of result.trace ?? [])
      console.log(`  {${Object.keys(values).filter((name) => values[name] === "true")}}`);
  }
}
