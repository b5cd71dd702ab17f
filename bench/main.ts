import { constants } from "node:os";
import { Arguments } from "../cli/command.js";
import { exitCodeOf } from "../cli/exit.js";
import { optionsHelp } from "../cli/help.js";
import { print, report } from "../cli/terminal.js";
import { explained } from "../session/failures.js";
import { command } from "./command.js";

// npm runs a script in the package's folder, but the paths are meant from where the user stands.
if (process.env.npm_lifecycle_event === "bench") process.chdir(process.env.INIT_CWD ?? ".");
// The tools have process groups of their own, which the terminal's signals miss. Leaving by `exit` ends them.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
  process.on(signal, () => process.exit(128 + constants.signals[signal]));

try {
  const line = process.argv.slice(2);
  if (line.includes("--help"))
    print(`Usage: npm run bench -- ${command.operands} [OPTIONS]\n\n${optionsHelp(command)}`);
  else await command.run(new Arguments(command, line));
} catch (thrown) {
  const error = explained(thrown);
  report(error, error.code === "usage" ? "see npm run bench -- --help" : undefined);
  process.exit(exitCodeOf(error));
}
