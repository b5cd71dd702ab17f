import type { Failure, MutantResult, MutationReport, Report, RuleResult } from "./report.js";

const UNEXERCISED = "never exercised: no instance was found whose premises and side conditions hold";

/** The report as the command prints it. */
export function toText(report: Report): string {
  const { rules, derivations, failures } = report;
  const width = Math.max(4, ...rules.map(({ name }) => name.length));
  const row = (name: string, instances: string | number, nonVacuous: string | number, rest: string): string =>
    `${name.padEnd(width)}  ${String(instances).padStart(9)}  ${String(nonVacuous).padStart(11)}  ${rest}`;
  const count = (status: RuleResult["status"]): number => rules.filter((rule) => rule.status === status).length;
  const words = { passed: "ok", unsound: "UNSOUND", unexercised: "NEVER EXERCISED" };
  return printable([
    row("rule", "instances", "non-vacuous", "result"),
    ...rules.map(({ name, instances, nonVacuous, status, refutation }) =>
      row(name, instances, nonVacuous, `${words[status]}${refutation && status === "passed" ? " (refutation)" : ""}`),
    ),
    ...failures.flatMap((failure) => ["", ...describe(failure, report)]),
    ...rules.flatMap(({ name, file, line, status }) =>
      status === "unexercised" ? ["", `${file}:${line}: ${name} was ${UNEXERCISED}`] : [],
    ),
    "",
    `${count("passed")} passed, ${count("unsound")} unsound, ${count("unexercised")} never exercised; ` +
      `${derivations.count} derivations of ${derivations.steps} steps; seed ${report.seed}`,
  ]);
}

function describe(failure: Failure, { rules }: Report): string[] {
  const rule = rules.find(({ name }) => name === failure.rule);
  const equations = (bindings: Failure["arguments"]): string[] =>
    bindings.map(({ name, value }) => `${name} = ${value}`);
  const section = (title: string, lines: string[]): string[] =>
    lines.map((line, i) => `  ${(i === 0 ? title : "").padEnd(14)}${line}`);
  const at = failure.witnesses.length === 0 ? "" : `, at ${equations(failure.witnesses).join(", ")}`;
  return [
    `${rule === undefined ? "" : `${rule.file}:${rule.line}: `}${failure.rule} is unsound`,
    ...section("after", failure.earlier),
    ...section("instance", equations(failure.arguments)),
    ...section("premises", failure.premises),
    ...section("conclusion", [failure.conclusion]),
    ...section("broken", [`${failure.condition}${at}`]),
    ...section("countermodel", failure.countermodel.length === 0 ? ["any model"] : equations(failure.countermodel)),
    ...section("note", failure.confirmed ? [] : ["the premises were tested in small models only"]),
    ...section("replay", [failure.replay]),
  ];
}

/** The report as JUnit XML, with a test case for each rule. */
export function toJUnit(report: Report): string {
  const cases = report.rules.map(({ name, file, status, instances, nonVacuous }): TestCase => {
    const failure = report.failures.find(({ rule }) => rule === name);
    const fault = failure ? describe(failure, report).join("\n") : status === "passed" ? undefined : UNEXERCISED;
    return { name, file, status, fault, output: `${instances} instances, ${nonVacuous} non-vacuous` };
  });
  return junit("craigcert fuzz", cases);
}

export function mutationsToText({ mutants, stale, malformed, seed }: MutationReport): string {
  const count = (status: MutantResult["status"]): number => mutants.filter((mutant) => mutant.status === status).length;
  const caught = count("unsound") + count("unexercised");
  const fuzzed = mutants.length - count("weaker");
  const share = (total: number): string => (total === 0 ? "" : ` (${((100 * caught) / total).toFixed(1)}%)`);
  return printable([
    ...mutants.flatMap(({ name, file, line, status, detail }) => {
      if (status === "sound") return [`${file}:${line}: sound "${name}": ${detail}`];
      return status === "survived" ? [`${file}:${line}: SURVIVED "${name}"`] : [];
    }),
    ...stale.map((name) => `STALE "${name}" is listed as sound, but is unsound or no mutant`),
    `${caught} of ${fuzzed} mutants caught${share(fuzzed)}: ${count("unsound")} by a counterexample, ` +
      `${count("unexercised")} as never exercised`,
    `${count("sound")} sound, ${count("survived")} unexplained; seed ${seed}`,
    `not fuzzed: ${malformed} changes that do not load, and ${count("weaker")} that only weaken a rule; ` +
      `with the latter, ${caught} of ${mutants.length}${share(mutants.length)}`,
  ]);
}

export function mutationsToJUnit({ mutants, stale }: MutationReport): string {
  const cases = mutants.map(({ name, file, status, detail }): TestCase => {
    return { name, file, status, fault: status === "survived" ? "no rule failed" : undefined, output: detail };
  });
  const listed = stale.map((name) => ({
    name,
    file: "sound",
    status: "stale",
    fault: "unsound or no mutant",
    output: "",
  }));
  return junit("craigcert fuzz --mutate", [...cases, ...listed]);
}

interface TestCase {
  readonly name: string;
  readonly file: string;
  readonly status: string;
  readonly fault: string | undefined;
  readonly output: string;
}

function junit(suite: string, cases: readonly TestCase[]): string {
  const xml = (text: string): string =>
    printable(text.split("\n")).replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
  const totals = `name="${suite}" tests="${cases.length}" failures="${cases.filter(({ fault }) => fault).length}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals}>`,
    ...cases.flatMap(({ name, file, status, fault, output }) => [
      `    <testcase classname="${xml(file)}" name="${xml(name)}">`,
      ...(fault === undefined ? [] : [`      <failure message="${status}">${xml(fault)}</failure>`]),
      `      <system-out>${xml(output)}</system-out>`,
      "    </testcase>",
    ]),
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}

/** A calculus may have control characters in its names. They must reach neither a terminal nor XML. */
function printable(lines: readonly string[]): string {
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return lines.map((line) => line.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, escape)).join("\n");
}
