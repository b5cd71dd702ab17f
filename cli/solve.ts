import { CertificateWriter } from "../certificates/writer.js";
import { Session } from "../session/session.js";
import { Statistics } from "../session/statistics.js";
import { type Arguments, type Command, usageError } from "./command.js";
import { Exit, exitCodeOf, worse } from "./exit.js";
import { isFile, nameOf, readText, streamText } from "./input.js";
import { limitOptions, limitsOf } from "./limits.js";
import { OutputFile } from "./output.js";
import { reportStatistics, statisticsOptions } from "./report.js";
import { proverOptions, proverOptionsOf } from "./prover-options.js";
import { note, print, report } from "./terminal.js";

export const command: Command = {
  operands: "[FILE]",
  options: {
    certificate: { value: "OUT", help: "keep the proofs, for craigcert check" },
    ...proverOptions,
    ...statisticsOptions,
    ...limitOptions,
  },
  examples: [
    "craigcert problem.smt2",
    "craigcert problem.smt2 --certificate problem.cert --strength weak --timeout 60",
    "cat problem.smt2 | craigcert",
  ],
  run(args) {
    const statistics = new Statistics();
    try {
      return solveScript(args, statistics);
    } finally {
      reportStatistics(args, statistics);
    }
  },
};

function solveScript(args: Arguments, statistics: Statistics): number {
  const path = args.operands.at(0) ?? "-";
  const options = proverOptionsOf(args);
  const limits = limitsOf(args, statistics);
  const target = args.text("certificate");
  if (options.fast && target !== undefined) throw usageError("--fast makes no certificate");
  const whole = isFile(path);
  const pieces = whole ? [statistics.phase("read", () => readText(path, limits).text)] : streamText(path);
  const output = target === undefined ? undefined : new OutputFile(target, [path]);
  const writer = output && new CertificateWriter(output);
  const session = new Session({ ...options, file: nameOf(path), limits, writer, statistics });
  if (options.fast) note("craigcert: with --fast, the answers are unchecked");
  let exit: number = Exit.Done;
  const answer = (): void => {
    // A client on a pipe may think for long between commands, so there each has the whole time limit.
    if (!whole) limits.restartClock();
    for (const { text, error } of session.replies()) {
      if (text !== undefined) print(text);
      if (error !== undefined) {
        report(error);
        exit = worse(exit, exitCodeOf(error));
      }
      if (!whole) limits.restartClock();
    }
  };
  for (const piece of pieces) {
    session.inbox.feed(piece);
    answer();
    if (session.exited) break;
  }
  session.inbox.end();
  answer();
  output?.commit();
  return exit;
}
