import * as t from "io-ts";
import type { Measurements } from "./report.js";

/** The file of `--stats-json`. io-ts is slow to load, so only what reads such JSON imports this file. */
export const measurementsCodec: t.Type<Measurements> = t.type({
  seconds: t.type({
    read: t.number,
    solve: t.number,
    localise: t.number,
    write: t.number,
    check: t.number,
    total: t.number,
  }),
  peakMegabytes: t.number,
  counts: t.record(t.string, t.number),
});
