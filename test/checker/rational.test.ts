import fc from "fast-check";
import { expect, test } from "vitest";
import * as q from "../../checker/rational.js";

// Mostly near where a number becomes a bigint, or where a product does.
const big = fc
  .tuple(fc.constantFrom(0n, 94906266n, 2n ** 53n, 10n ** 30n), fc.bigInt(-9n, 9n), fc.constantFrom(1n, -1n))
  .map(([base, offset, sign]) => sign * (base + offset));
const nonZero = big.filter((n) => n !== 0n);
const fraction = fc.tuple(big, fc.oneof(fc.constant(1n), nonZero));
const made = ([n, d]: bigint[]) => q.ratio(q.integer(n), q.integer(d));

/** The one form that n / d may have: lowest terms, no -0, and a bigint only outside the safe range. */
function canonical(n: bigint, d: bigint): q.Rational {
  let [a, b] = [n, d];
  while (b !== 0n) [a, b] = [b, a % b];
  const common = a < 0n === d < 0n ? a : -a;
  const [above, below] = [n / common, d / common].map((x) => (Number.isSafeInteger(Number(x)) ? Number(x) : x));
  return below === 1 ? above : new q.Fraction(above, below);
}

test("arithmetic is exact, and equal values have one form", () => {
  const property = fc.property(fraction, fraction, ([a, b], [c, d]) => {
    const [x, y] = [made([a, b]), made([c, d])];
    expect([q.add(x, y), q.multiply(x, y), q.negate(x), c === 0n || q.divide(x, y)]).toEqual([
      canonical(a * d + c * b, b * d),
      canonical(a * c, b * d),
      canonical(-a, b),
      c === 0n || canonical(a * d, b * c),
    ]);
  });
  fc.assert(property, { seed: 53, numRuns: 1000 });
});

test("floor rounds down, and Euclidean division leaves no negative remainder", () => {
  const property = fc.property(big, nonZero, (n, d) => {
    const size = d < 0n ? -d : d;
    const rests = [
      n - size * BigInt(q.floor(made([n, size]))),
      n - d * BigInt(q.euclideanQuotient(q.integer(n), q.integer(d))),
    ];
    return rests.every((rest) => rest >= 0n && rest < size);
  });
  fc.assert(property, { seed: 53, numRuns: 1000 });
});
