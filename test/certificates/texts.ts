import fc from "fast-check";
import { problem } from "../calculi/problems.js";

export const SIGNATURE = `
  (declare-type nat ()) (declare z nat) (declare s (-> (nat) nat)) (declare pair (! a nat (! b nat nat)))
  (declare lit (! n mpz nat)) (declare-type is (nat))`;

/** Between them, these commands hold every form of the language. Each needs only the signature. */
export const COMMANDS = [
  "(declare-rule next ((: n nat) (is n)) (is (s n))) (check-assuming ((: h (is z))) (is (s z)) (next _ h))",
  "(define twice (# f (pi x nat nat) (# x nat (f (f x))))) (check (twice (lam y (s y)) ((% _ nat z) z)))",
  "(define-const two ((: n nat)) (let m (s n) (@ k (lit (~ 3)) (pair m k)))) (opaque o (: nat (two z))) ) unsat",
  `(program size ((n nat)) mpz (match n (z 0) ((s m) (mp_add 1 (size m))) ((pair _ b) (fail mpz)) (default (~ 1))))
   (declare sized (! n nat (! k mpz (! r (^ (size n) k) (is (lit k)))))) (check (sized (s z) _))`,
  "(function half ((q mpq)) mpq (let h (mp_div q 2/1) (mp_ifneg h (mp_neg h) h))) (run (half (mpz_to_mpq 3)))",
  "(run (do (markvar2 z) (ifmarked2 z (ifequal z z (s z) z) (compare z z z z)))) success",
  "(declare rule (-> ((: k mpz) (provided (mp_ifzero k 1 (mp_mul k k)) 4)) nat)) (check (rule 2))",
];

export const PROBLEM = problem("(declare-const p Bool)", "p", "(not p)");

export const CERTIFICATE = `(craigcert-certificate 1) ; one query
(interpolants (@ n (int (~ 1)) (let home (only _ _ part1) (atom u.p home _ _ (\\ v (lam e (resolve empty _ _
  (by _ _ _ (leaf _ _ _ _ part0 (\\ h (deny (lit positive _ _ _ _ e) _ _ (\\ no (conflict (absurd _ h no))))))
  (by _ _ _ (leaf _ _ _ _ part1 (\\ h (deny (lit negative _ _ _ _ e) _ _ (\\ yes (conflict (absurd _ yes h))))))
  qed)))))))))`;

export const SCRIPT = `(set-info :source |two
lines|) (declare-sort U 0) (declare-datatype L ((nil) (cons (hd U) (tl L)))) (define-sort A (X) (Array Int X))
(declare-fun f (U) Int) (declare-const a (A U)) (define-fun g ((x Int)) Real (* 1.5 2)) (push 1) ; a comment
(assert (! (let ((y (select a 1))) (and (< (f y) (div 7 2) 9) ((_ is nil) (cons y nil)))) :named P))
(assert (! (distinct a (store a 0 (hd nil))) :named Q)) (echo "a ""b""") (get-interpolants P Q) (pop 1)`;

const STRAYS = '( ) ( ) _ ! \\ % @ : ^ ~ # -> let lam 0 1/2 1/0 7x ; | " default match do fail (unanswered) é'.split(
  " ",
);

/** The text with a few of its tokens dropped, doubled, replaced or exchanged. */
export function mutated(text: string): fc.Arbitrary<string> {
  const tokens = text.match(/[()]|;.*\n|[^\s()]+/g) ?? [];
  const position = fc.noBias(fc.nat(tokens.length - 1));
  const token = fc.oneof(fc.constantFrom(...tokens), fc.constantFrom(...STRAYS));
  const edit = fc.tuple(position, fc.nat(2), fc.array(token, { maxLength: 2 }));
  return fc.array(edit, { maxLength: 2 }).map((edits) => {
    const edited = [...tokens];
    for (const [at, dropped, added] of edits) edited.splice(at, dropped, ...added);
    return edited.join(" ");
  });
}

/** Short texts in which tokens of every kind meet, with and without space between them. */
export function jumble(...pieces: string[]): fc.Arbitrary<string> {
  const common = ["(", ")", " ", " ", "\n", "\r", "\t", "\f", ";", "0", "12", "x", "_", "é", "\0", "\v", "😀"];
  return fc.string({ unit: fc.constantFrom(...common, ...pieces), maxLength: 12 });
}
