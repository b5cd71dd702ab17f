/** An exact integer: a number if it is a safe integer, otherwise a bigint. So equal integers are `===`. */
export type Integer = number | bigint;

/** A fraction in lowest terms whose denominator is above 1. */
export class Fraction {
  constructor(
    readonly n: Integer,
    readonly d: Integer,
  ) {}
}

export type Rational = Integer | Fraction;

const SAFE = Number.MAX_SAFE_INTEGER;

export function integer(n: bigint): Integer {
  return n >= -SAFE && n <= SAFE ? Number(n) : n;
}

// A result of safe integers that is itself in the safe range is exact. Adding 0 turns -0 into 0.
export function plus(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a + b) <= SAFE) return a + b;
  return integer(BigInt(a) + BigInt(b));
}

export function times(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a * b) <= SAFE) return a * b + 0;
  return integer(BigInt(a) * BigInt(b));
}

/** a / b, where b divides a. */
export function quotient(a: Integer, b: Integer): Integer {
  return typeof a === "number" && typeof b === "number" ? a / b + 0 : integer(BigInt(a) / BigInt(b));
}

/** The remainder of truncating division. */
function remainder(a: Integer, b: Integer): Integer {
  return typeof a === "number" && typeof b === "number" ? (a % b) + 0 : integer(BigInt(a) % BigInt(b));
}

export function gcd(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") {
    let [x, y] = [Math.abs(a), Math.abs(b)];
    for (let rest; y !== 0; y = rest) {
      rest = x % y;
      x = y;
    }
    return x;
  }
  let [x, y] = [BigInt(a), BigInt(b)];
  for (let rest; y !== 0n; y = rest) {
    rest = x % y;
    x = y;
  }
  return integer(x < 0n ? -x : x);
}

/** n / d, where d is not 0. */
export function ratio(n: Integer, d: Integer): Rational {
  if (d === 1) return n;
  const common = d < 0 ? -gcd(n, d) : gcd(n, d);
  return common === d ? quotient(n, d) : new Fraction(quotient(n, common), quotient(d, common));
}

export function numerator(a: Rational): Integer {
  return typeof a === "object" ? a.n : a;
}

export function denominator(a: Rational): Integer {
  return typeof a === "object" ? a.d : 1;
}

export function add(a: Rational, b: Rational): Rational {
  if (typeof a !== "object" && typeof b !== "object") return plus(a, b);
  const n = plus(times(numerator(a), denominator(b)), times(numerator(b), denominator(a)));
  return ratio(n, times(denominator(a), denominator(b)));
}

export function multiply(a: Rational, b: Rational): Rational {
  if (typeof a !== "object" && typeof b !== "object") return times(a, b);
  return ratio(times(numerator(a), numerator(b)), times(denominator(a), denominator(b)));
}

/** a / b, where b is not 0. */
export function divide(a: Rational, b: Rational): Rational {
  return ratio(times(numerator(a), denominator(b)), times(denominator(a), numerator(b)));
}

export function negate(a: Rational): Rational {
  return typeof a === "object" ? new Fraction(-a.n, a.d) : times(a, -1);
}

export function sign(a: Rational): number {
  const n = numerator(a);
  return n > 0 ? 1 : n < 0 ? -1 : 0;
}

export function floor(a: Rational): Integer {
  if (typeof a !== "object") return a;
  const truncated = quotient(plus(a.n, times(remainder(a.n, a.d), -1)), a.d);
  return a.n < 0 ? plus(truncated, -1) : truncated;
}

/** SMT-LIB's `div`: the quotient that leaves a remainder from 0 to |n| - 1. */
export function euclideanQuotient(a: Integer, n: Integer): Integer {
  return times(sign(n), floor(ratio(a, times(sign(n), n))));
}

/** A text that differs for different numbers. */
export function spell(a: Rational): string {
  return typeof a === "object" ? `${a.n}/${a.d}` : String(a);
}

export function parseInteger(digits: string): Integer {
  return digits.length < 16 ? Number(digits) : integer(BigInt(digits));
}
