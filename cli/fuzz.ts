import type { FuzzOptions } from "../fuzzer/options.js";
import { type Arguments, type Command, usageError } from "./command.js";
import { Exit } from "./exit.js";
import { OutputFile } from "./output.js";
import { isTerminal, print, showStatus } from "./terminal.js";

export const command: Command = {
  operands: "",
  options: {
    calculus: { value: "FILE", help: "fuzz the rules of an LFSC file, and not the shipped calculi" },
    meaning: { value: "FILE", help: "its meaning file (default: the calculus's name with .meaning)" },
    seed: { value: "N", help: "fixes every random choice (default 1)" },
    runs: { value: "N", help: "cases for each rule, and more for one with side conditions (default 200)" },
    rule: { value: "NAME", help: "fuzz this rule only" },
    json: { value: "OUT.json", help: "also write the report as JSON; - prints it in place of the text" },
    junit: { value: "OUT.xml", help: "also write the report as JUnit XML; - prints it in place of the text" },
    mutate: { help: "change the rules mechanically, and report the changes that go unnoticed" },
    sample: { value: "N", help: "with --mutate, try only N of the changes" },
  },
  examples: [
    "craigcert fuzz",
    "craigcert fuzz --calculus rules.plf --runs 2000 --junit fuzz.xml",
    "craigcert fuzz --mutate --sample 50",
  ],
  async run(args) {
    const options = {
      calculus: args.text("calculus"),
      meaning: args.text("meaning"),
      seed: args.integer("seed", -Infinity),
      runs: args.integer("runs"),
      rule: args.text("rule"),
      onProgress: isTerminal(2) ? showStatus : undefined,
    };
    if (args.flag("sample") && !args.flag("mutate")) throw usageError("--sample needs --mutate");
    if (args.flag("json") && args.text("json") === args.text("junit"))
      throw usageError("--json and --junit need different files");
    const { meaningPathOf } = await import("../fuzzer/calculus.js");
    const { calculus, meaning } = options;
    const inputs = calculus === undefined ? [] : [calculus, meaning ?? meaningPathOf(calculus)];
    const outputs = (["json", "junit"] as const).flatMap((format) => {
      const path = args.text(format);
      return path === undefined ? [] : { format, file: path === "-" ? undefined : new OutputFile(path, inputs) };
    });
    const result = await reports(args, options);
    for (const { format, file } of outputs) {
      file?.write(result[format]);
      file?.commit();
    }
    print(result[outputs.find(({ file }) => file === undefined)?.format ?? "text"].trimEnd());
    return result.ok ? Exit.Done : Exit.Rejected;
  },
};

async function reports(
  args: Arguments,
  options: FuzzOptions,
): Promise<{ ok: boolean; text: string; json: string; junit: string }> {
  const formats = await import("../fuzzer/formats.js");
  const json = (report: object): string => `${JSON.stringify(report, undefined, 2)}\n`;
  if (args.flag("mutate")) {
    const report = await (await import("../fuzzer/mutate.js")).mutate({ ...options, sample: args.integer("sample") });
    const [text, junit] = [formats.mutationsToText(report), formats.mutationsToJUnit(report)];
    return { ok: report.ok, text, json: json(report), junit };
  }
  const report = await (await import("../fuzzer/fuzz.js")).fuzz(options);
  return { ok: report.ok, text: formats.toText(report), json: json(report), junit: formats.toJUnit(report) };
}
