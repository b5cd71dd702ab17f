#!/usr/bin/env node
import manifest from "../package.json" with { type: "json" };
import { explained } from "../session/failures.js";
import { Arguments } from "./command.js";
import { solver, subcommands } from "./commands.js";
import { Exit, exitCodeOf } from "./exit.js";
import { print, report } from "./terminal.js";

async function main(line: string[]): Promise<number> {
  const name = Object.hasOwn(subcommands, line[0]) ? line[0] : "";
  const args = line.slice(name === "" ? 0 : 1);
  const options = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  try {
    if (options.includes("--version")) {
      print(`${manifest.name} ${manifest.version}`);
      return Exit.Done;
    }
    const { summary, load } = name === "" ? solver : subcommands[name];
    const { command } = await load();
    if (!options.includes("--help") && !options.includes("-h")) return await command.run(new Arguments(command, args));
    print((await import("./help.js")).help(name, summary, command));
    return Exit.Done;
  } catch (thrown) {
    const error = explained(thrown);
    report(error, error.code === "usage" ? `see craigcert ${name} --help`.replace("  ", " ") : undefined);
    return exitCodeOf(error);
  }
}

process.exitCode = await main(process.argv.slice(2));
