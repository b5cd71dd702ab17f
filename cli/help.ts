import type { Command } from "./command.js";
import type { Entry } from "./commands.js";

/** The text of `--help`. `name` is empty for solver mode, whose help also lists the subcommands. */
export function help(
  name: string,
  summary: string,
  command: Command,
  subcommands: Readonly<Record<string, Entry>>,
): string {
  const commands = Object.entries(subcommands).map(([word, entry]) => [word, entry.summary]);
  return [
    ["Usage: craigcert", name, command.operands, "[OPTIONS]"].filter((word) => word !== "").join(" "),
    `${summary}.`,
    ...(name === "" ? [table("Other commands, each with its own --help", commands)] : []),
    optionsHelp(command, ["--version", "print the version"]),
    "Exit codes: 0 done, 1 rejected, 2 bad input or usage, 3 a limit was reached or the answer is unknown.",
  ].join("\n\n");
}

/** A command's options, with `more` rows after its own, and its examples. */
export function optionsHelp(command: Command, ...more: string[][]): string {
  const options = Object.entries(command.options).map(([option, { value, help }]) => [
    `--${option} ${value ?? ""}`,
    help,
  ]);
  const rows = [...options, ["--help", "print this text"], ...more];
  return `${table("Options", rows)}\n\n${["Examples:", ...command.examples].join("\n  ")}`;
}

function table(title: string, rows: readonly string[][]): string {
  const width = Math.max(...rows.map(([key]) => key.length)) + 2;
  return [`${title}:`, ...rows.map(([key, text]) => key.padEnd(width) + text)].join("\n  ");
}
