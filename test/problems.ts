/** A chain of equations, cut in two. Its only shared symbols are a and c. */
export const CHAIN_ASSERTIONS = `(declare-sort U 0)
(declare-const a U) (declare-const b U) (declare-const c U)
(assert (! (and (= a b) (= b c)) :named A))
(assert (! (not (= a c)) :named B))
`;
export const CHAIN = `${CHAIN_ASSERTIONS}(check-sat)\n(get-interpolants A B)\n`;

/** A proof for it, written by hand, and what the checker makes of that. */
export const CHAIN_PROOF = `(contra_B _ _ _ _ (to_B _ _ _ _ _ (trans_A _ _ _ _ _ _ _ _ ; one comment (
  (base_A _ _ _ (infer _ _ _ part0 (\\ h (and_left _ _ h))))
  (base_A _ _ _ (infer _ _ _ part0 (\\ h (and_right _ _ h)))))) part1)`;
export const CHAIN_INTERPOLANT = "(and true (or (not (and true true)) (= a c)))";
export const HEADER = "(craigcert-certificate 1)\n";
export const CHAIN_CERTIFICATE = `${HEADER}(interpolants ${CHAIN_PROOF})\n`;

/** One pigeon more than there are holes. With 14 holes no resolution proof is found in any test's lifetime. */
export function pigeons(holes: number): string {
  const range = (count: number) => Array.from({ length: count }, (_, i) => i);
  const sits = (pigeon: number, hole: number) => `p${pigeon}_${hole}`;
  const seats = range(holes + 1).map((pigeon) => range(holes).map((hole) => sits(pigeon, hole)));
  const clashes = range(holes).flatMap((hole) =>
    range(holes + 1).flatMap((one) => range(one).map((other) => `(not (and ${sits(one, hole)} ${sits(other, hole)}))`)),
  );
  return `${seats.flatMap((row) => row.map((seat) => `(declare-const ${seat} Bool)`)).join("")}
(assert (! (and ${seats.map((row) => `(or ${row.join(" ")})`).join(" ")}) :named A))
(assert (! (and ${clashes.join(" ")}) :named B))
(check-sat)
(get-interpolants A B)
`;
}
