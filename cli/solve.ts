import { type Command, usageError } from "./command.js";
import { nameOf } from "./input.js";
import { limitOptions, limitsOf } from "./limits.js";
import { proverOptions, proverOptionsOf, uniformOptions } from "./prover-options.js";
import { statisticsOptions, withStatistics } from "./report.js";
import { runScript } from "./run-script.js";
import { note, print, report } from "./terminal.js";

export const command: Command = {
  operands: "[FILE]",
  options: {
    certificate: { value: "OUT", help: "keep the proofs, for craigcert check" },
    ...proverOptions,
    ...uniformOptions,
    ...statisticsOptions,
    ...limitOptions,
  },
  examples: [
    "craigcert problem.smt2",
    "craigcert problem.smt2 --certificate problem.cert --strength weak --timeout 60",
    "cat problem.smt2 | craigcert",
  ],
  surplus([first, second]) {
    if (/^[a-z]+$/.test(first)) return `${first} is not a command, or does not come before the options`;
    return `${second} is one operand too many: craigcert batch runs several files`;
  },
  run(args) {
    const path = args.operands.at(0) ?? "-";
    const options = { ...proverOptionsOf(args), certificate: args.text("certificate") };
    if (options.fast && options.certificate !== undefined) throw usageError("--fast makes no certificate");
    return withStatistics(args, [path], (statistics) => {
      const limits = limitsOf(args, statistics);
      if (options.fast) note("craigcert: with --fast, the answers are unchecked");
      let commands = 0;
      const exit = runScript(path, { ...options, limits, statistics }, ({ text, error }) => {
        commands++;
        if (text !== undefined) print(text);
        if (error !== undefined) report(error);
      });
      if (commands === 0) note(`craigcert: ${nameOf(path)} holds no command; see craigcert --help`);
      return exit;
    });
  },
};
