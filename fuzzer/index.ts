// The entry point craigcert/fuzzer.
export { toJUnit, toText } from "./formats.js";
export { assertSound, fuzz } from "./fuzz.js";
export { type MutationOptions, mutate } from "./mutate.js";
export type { FuzzOptions } from "./options.js";
export { type Failure, type MutationReport, type Report, mutationReportCodec, reportCodec } from "./report.js";
