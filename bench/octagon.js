// Times the certified elimination of 15 of 30 variables from 300 random, satisfiable octagon constraints.
// Usage: npm run build && node bench/octagon.js [SEEDS]. It exits 1 if a run fails or takes 5 s or more.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const [VARIABLES, CONSTRAINTS, TARGET_SECONDS] = [30, 300, 5];
const main = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

/** Each constraint holds at one hidden point, with a slack from `least` to `most`. Close slacks leave few implied. */
function problem(seed, sort, least, most) {
  let state = seed;
  const below = (bound) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
  const point = Array.from({ length: VARIABLES }, () => below(101) - 50);
  const constraints = Array.from({ length: CONSTRAINTS }, () => {
    const first = below(VARIABLES);
    const sides = [first, (first + 1 + below(VARIABLES - 1)) % VARIABLES].map((i) =>
      below(2) === 0 ? [`x${i}`, point[i]] : [`(- x${i})`, -point[i]],
    );
    const bound = sides[0][1] + sides[1][1] + least + below(most - least + 1);
    return `(<= (+ ${sides[0][0]} ${sides[1][0]}) ${bound < 0 ? `(- ${-bound})` : bound})`;
  });
  const names = point.map((_, i) => `x${i}`);
  return `${names.map((name) => `(declare-const ${name} ${sort})`).join("\n")}
(assert (! (and ${constraints.join("\n")}) :named A))
(get-uniform-interpolant A (${names.slice(0, VARIABLES / 2).join(" ")}))`;
}

const seeds = Number(process.argv[2] ?? 3);
console.log("sort\tslack\tseed\tconstraints\tseconds");
for (const sort of ["Int", "Real"]) {
  for (const [least, most] of [
    [0, 20],
    [10, 20],
  ]) {
    for (let seed = 1; seed <= seeds; seed++) {
      const start = performance.now();
      const run = spawnSync(process.execPath, [main], { input: problem(seed, sort, least, most), encoding: "utf8" });
      const seconds = (performance.now() - start) / 1000;
      const outcome = run.status === 0 ? run.stdout.split("(<=").length - 1 : `exit ${run.status}`;
      console.log([sort, `${least}-${most}`, seed, outcome, seconds.toFixed(2)].join("\t"));
      if (run.status !== 0 || seconds >= TARGET_SECONDS) process.exitCode = 1;
    }
  }
}
