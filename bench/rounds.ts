import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { childEnvironment, statusMegabytes } from "./process.js";
import type { EntryOf } from "./records.js";
import { formsOf, interpolantsIn } from "./replies.js";

const [QUERY, END] = ["(get-interpolants A B)", "round-end"];
const PRELUDE = "(set-option :produce-interpolants true)(set-logic QF_UFLIA)(declare-fun f (Int) Int)\n";

/** Each round has its own symbols and numbers, so that nothing can be reused, and whatever is kept shows as memory. */
function round(k: number): string {
  return `(push 1)(declare-fun a${k} () Int)(declare-fun b${k} () Int)(declare-fun s${k} () Int)
(assert (! (and (= a${k} s${k}) (> (f a${k}) ${k})) :named A))
(assert (! (and (= b${k} s${k}) (< (f b${k}) ${k})) :named B))
(check-sat)${QUERY}(pop 1)(echo "${END}")\n`;
}

/** Asks small queries over one pipe, each only when the last has been answered, as a model checker does. */
export async function runRounds(
  command: readonly string[],
  asked: number,
  seconds: number,
): Promise<EntryOf<"rounds">> {
  const [query] = formsOf(QUERY);
  const start = performance.now();
  const child = spawn(command[0], command.slice(1), { stdio: ["pipe", "pipe", "ignore"], env: childEnvironment() });
  const limit = setTimeout(() => child.kill("SIGKILL"), Math.min(seconds * 1000, 2 ** 31 - 1));
  // A solver that has died shows as rounds without an answer.
  child.stdin.on("error", () => undefined);
  child.stdin.write(PRELUDE + round(0));
  const result: EntryOf<"rounds"> = { kind: "rounds", asked, answered: 0, wall: 0 };
  const memory = (): number | undefined => statusMegabytes(child.pid ?? 0, "VmRSS");
  let [done, output] = [0, ""];
  for await (const line of createInterface(child.stdout)) {
    output += `${line}\n`;
    if (!line.includes(END)) continue;
    if (formsOf(output).some((reply) => interpolantsIn(query, reply) !== undefined)) result.answered++;
    output = "";
    if (++done === 1) result.startMegabytes = memory();
    if (done === asked >> 1) result.middleMegabytes = memory();
    if (done === asked) break;
    child.stdin.write(round(done));
  }
  result.wall = (performance.now() - start) / 1000;
  result.endMegabytes = memory();
  clearTimeout(limit);
  child.kill("SIGKILL");
  return result;
}
