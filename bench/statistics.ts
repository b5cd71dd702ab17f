import { type Entry, type Outcome, ofKind } from "./records.js";
import { CHECK, LFSC, LFSCC, OPENSMT, OURS, SMTINTERPOL } from "./tools.js";

/** Below this a run is mostly start-up. */
export const SLOW_SECONDS = 1;

/** One ratio for each file that a comparison covers. */
export type Ratios = { readonly file: string; readonly ratio: number }[];
/** The outcomes on one file, by tool. */
export type Row = Partial<Record<string, Outcome>>;

export function geometricMean(values: readonly number[]): number | undefined {
  return values.length === 0 ? undefined : Math.exp(sum(values.map(Math.log)) / values.length);
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function rowsOf(entries: readonly Entry[]): Map<string, Row> {
  const rows = new Map<string, Row>();
  for (const entry of [...ofKind(entries, "run"), ...ofKind(entries, "check")])
    rows.set(entry.file, { ...rows.get(entry.file), [entry.tool]: entry });
  return rows;
}

export function answered(outcome: Outcome | undefined): outcome is Outcome & { status: "answered" } {
  return outcome?.status === "answered";
}

/** The time that a run is charged. Giving up early is no better than running out of time. */
function charged({ status, wall }: Outcome, limit: number): number {
  return status === "answered" ? wall : 2 * limit;
}

export interface Comparisons {
  /** On the files that it answers. */
  readonly smtinterpol: Ratios;
  /** On the files that it answers, and that take it or us a second or more. */
  readonly opensmt: Ratios;
  /** `craigcert check` over the certified run, on the files that take that run over a second. */
  readonly check: Ratios;
  /** The checking phase over the whole of the same certified run, on those files. */
  readonly checkPhase: Ratios;
  /** On the exported proofs that lfscc accepts or runs out of time on. It is then charged only its limit. */
  readonly lfscc: Ratios;
}

/** The ratios of wall times that the targets speak of. A file that one side has not yet run is left out. */
export function compare(entries: readonly Entry[], tool = OURS): Comparisons {
  const [{ timeout, checkerTimeout }] = ofKind(entries, "setup");
  const rows = [...rowsOf(entries)];
  const ratios = (ratioOf: (ours: Outcome, row: Row) => number | false | undefined): Ratios =>
    rows.flatMap(([file, row]) => {
      const ratio = row[tool] && ratioOf(row[tool], row);
      return typeof ratio === "number" ? [{ file, ratio }] : [];
    });
  const against = (peer: string, least: number): Ratios =>
    ratios((ours, { [peer]: theirs }) => {
      const time = charged(ours, timeout);
      return answered(theirs) && Math.max(time, theirs.wall) >= least && time / theirs.wall;
    });
  const slow = (ours: Outcome): boolean => answered(ours) && ours.wall > SLOW_SECONDS;
  return {
    smtinterpol: against(SMTINTERPOL, 0),
    opensmt: against(OPENSMT, SLOW_SECONDS),
    check: ratios((ours, { [CHECK]: check }) => slow(ours) && check && charged(check, checkerTimeout) / ours.wall),
    checkPhase: ratios((ours) => slow(ours) && ours.measurements && ours.measurements.seconds.check / ours.wall),
    lfscc: ratios(
      (_, { [LFSC]: ours, [LFSCC]: theirs }) =>
        ours && theirs && theirs.status !== "failed" && charged(ours, checkerTimeout) / theirs.wall,
    ),
  };
}

/** The run with the median time, or one that gave no answer if there is one. */
export function typical<T extends Outcome>(runs: readonly T[]): T | undefined {
  return (
    runs.find(({ status }) => status !== "answered") ?? runs.toSorted((a, b) => a.wall - b.wall).at(runs.length >> 1)
  );
}
