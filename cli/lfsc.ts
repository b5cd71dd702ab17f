import { checkLfsc, spellTally } from "../certificates/lfsc.js";
import { rejection } from "../checker/errors.js";
import { type Command, usageError } from "./command.js";
import { Exit } from "./exit.js";
import { openSource } from "./input.js";
import { limitOptions, limitsOf } from "./limits.js";
import { note, print } from "./terminal.js";

export const command: Command = {
  operands: "FILE...",
  options: {
    strict: { help: "reject a proof that uses a trust rule, and files that hold no proof" },
    ...limitOptions,
  },
  examples: [
    "craigcert lfsc exported.plf",
    "cvc5 --dump-proofs --proof-format-mode=lfsc problem.smt2 | craigcert lfsc signatures.plf - --strict",
  ],
  run(args) {
    const paths = args.operands;
    if (paths.indexOf("-") !== paths.lastIndexOf("-")) throw usageError("only one input can be standard input");
    const limits = limitsOf(args);
    const strict = args.flag("strict");
    const sources = paths.map((path) => openSource(path, limits));
    let checks = 0;
    checkLfsc(sources, { limits, strict }, (outcome) => {
      if (outcome.command === "run") return print(outcome.result ?? "fail");
      checks++;
      for (const term of outcome.inferred) print(term);
      print(outcome.trusted.size === 0 ? "success" : `holey: ${spellTally(outcome.trusted)}`);
    });
    if (checks === 0 && strict) throw rejection("no-proof", "the files hold no check command");
    if (checks === 0) note("craigcert: the declarations are well formed, but there is no check command");
    return Exit.Done;
  },
};
