import { expect, test } from "vitest";
import { check } from "../../checker/index.js";
import { CHAIN, CHAIN_ASSERTIONS, CHAIN_CERTIFICATE, CHAIN_INTERPOLANT, CHAIN_PROOF, HEADER } from "../problems.js";

const ENTRY = `(interpolants ${CHAIN_PROOF})`;
const failure = (kind: string, code: string) => expect.objectContaining({ name: "CraigcertError", kind, code });

test("each query gets the interpolants of its own entry", () => {
  const results = check(`${CHAIN}(push)(get-interpolants A B)(exit)(get-interpolants B A)`, HEADER + ENTRY + ENTRY);
  expect(results.map(({ interpolants }) => interpolants)).toEqual([[CHAIN_INTERPOLANT], [CHAIN_INTERPOLANT]]);
});

test("a certificate may come a byte at a time", () => {
  const pieces = [...new TextEncoder().encode(CHAIN_CERTIFICATE)].map((byte) => Uint8Array.of(byte));
  expect(check(CHAIN, pieces)[0].interpolants).toEqual([CHAIN_INTERPOLANT]);
});

test.each([
  ["an empty file", "", "format"],
  ["no header", ENTRY, "format"],
  ["another version", `(craigcert-certificate 2)${ENTRY}`, "format"],
  ["no entry", HEADER, "missing-entry"],
  ["an entry too many", HEADER + ENTRY + "(unanswered)", "surplus-entry"],
  ["a bracket too many", `${HEADER}${ENTRY})`, "surplus-entry"],
  ["two proofs in an entry", `${HEADER}(interpolants ${CHAIN_PROOF} ${CHAIN_PROOF})`, "syntax"],
  ["a proof in an unanswered entry", `${HEADER}(unanswered ${CHAIN_PROOF})`, "syntax"],
  ["a declaration", `${HEADER}(declare cheat (proved empty (all false)))(interpolants cheat)`, "syntax"],
  ["an assumption", `${HEADER}(interpolants (% cheat (proved empty (all false)) cheat))`, "forbidden"],
  ["another partition", CHAIN_CERTIFICATE.replace("part0", "part1"), "type-mismatch"],
])("a certificate with %s is rejected", (_, certificate, code) => {
  expect(() => check(CHAIN, certificate)).toThrow(failure("rejected", code));
});

test("no part of a certificate is accepted", () => {
  for (let length = 0; length < CHAIN_CERTIFICATE.trim().length; length++)
    expect(() => check(CHAIN, CHAIN_CERTIFICATE.slice(0, length))).toThrow(
      expect.objectContaining({ kind: "rejected" }),
    );
});

test.each([
  ["the partitions swapped", `${CHAIN_ASSERTIONS}(get-interpolants B A)`],
  ["another assertion", CHAIN.replace("(not (= a c))", "(not (= a a))")],
])("a certificate does not fit a problem with %s", (_, problem) => {
  expect(() => check(problem, CHAIN_CERTIFICATE)).toThrow(failure("rejected", "type-mismatch"));
});

test("a proof whose formula holds a local symbol is rejected", () => {
  const link = (side: string) => `(to_B _ _ _ _ _ (base_A _ _ _ (infer _ _ _ part0 (\\ h (and_${side} _ _ h)))))`;
  const proof = `(contra_B _ _ _ _ (trans_B _ _ _ _ _ _ ${link("left")} ${link("right")}) part1)`;
  expect(() => check(CHAIN, `${HEADER}(interpolants ${proof})`)).toThrow(failure("rejected", "unshared-symbol"));
});

test("an unanswered query and a faulty script are no success", () => {
  expect(() => check(CHAIN, `${HEADER}(unanswered)`)).toThrow(failure("limit", "unanswered"));
  expect(() => check(`(assert q)${CHAIN}`, CHAIN_CERTIFICATE)).toThrow(failure("input", "undeclared"));
});

test("a certified result can be neither made nor changed", () => {
  const [result] = check(CHAIN, CHAIN_CERTIFICATE);
  expect(() => Reflect.construct(result.constructor, [Symbol("the checker"), ["false"]])).toThrow(TypeError);
  expect(() => Object.create(Object.getPrototypeOf(result)).interpolants).toThrow(TypeError);
  expect(() => (result.interpolants as string[]).push("false")).toThrow(TypeError);
});

test("a limit of the engine is a limit like any other", () => {
  // A set of more than 2^24 terms fails in the same way, but takes half a minute to fill.
  function* pieces() {
    yield new TextEncoder().encode(`${HEADER}(interpolants `);
    yield new Uint8Array(2 ** 52);
  }
  expect(() => check(CHAIN, pieces())).toThrow(failure("limit", "engine"));
});

test("the caller's own RangeError comes back as it is", () => {
  const error = new RangeError("mine");
  const chunks = {
    [Symbol.iterator]: (): Iterator<Uint8Array> => ({
      next() {
        throw error;
      },
    }),
  };
  expect(() => check(CHAIN, chunks)).toThrow(error);
});

test("what all certified results share cannot be changed", () => {
  const shared = Object.getPrototypeOf(check(CHAIN, CHAIN_CERTIFICATE)[0]);
  expect(() => Object.defineProperty(shared, "interpolants", { get: () => ["false"] })).toThrow(TypeError);
});
