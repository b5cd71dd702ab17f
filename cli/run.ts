import manifest from "../package.json" with { type: "json" };
import { explained } from "../session/failures.js";
import { Arguments, type Command } from "./command.js";
import { Exit, exitCodeOf } from "./exit.js";
import { print, report } from "./terminal.js";

/** Runs a command, and reports whatever it throws. `name` is empty for solver mode. Returns the exit code. */
export async function run(name: string, command: Command, args: string[]): Promise<number> {
  return reporting(name, () => command.run(new Arguments(command, args)));
}

/** Prints the help text, or without one the version. */
export function inform(help = `${manifest.name} ${manifest.version}`): Promise<number> {
  return reporting("", () => (print(help), Exit.Done));
}

async function reporting(name: string, work: () => number | Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (thrown) {
    const error = explained(thrown);
    report(error, error.code === "usage" ? `see craigcert ${name} --help`.replace("  ", " ") : undefined);
    return exitCodeOf(error);
  }
}
