/**
 * What to do with the digits that do not fit. `UP` and `DOWN` go away from and towards zero, `CEILING` and `FLOOR`
 * towards the larger and the smaller number. The `HALF_` modes pick the nearest and differ only on a tie.
 * `UNNECESSARY` throws if anything would be lost.
 * @example
 * Decimal.of("2.345").round(2, RoundingMode.HALF_EVEN); // 2.34
 */
export const RoundingMode = {
  UP: "UP",
  DOWN: "DOWN",
  CEILING: "CEILING",
  FLOOR: "FLOOR",
  HALF_UP: "HALF_UP",
  HALF_DOWN: "HALF_DOWN",
  HALF_EVEN: "HALF_EVEN",
  UNNECESSARY: "UNNECESSARY",
} as const;
export type RoundingMode = keyof typeof RoundingMode;

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/** The quotient of two integers, rounded to an integer. */
export function divideRounding(dividend: bigint, divisor: bigint, mode: RoundingMode): bigint {
  if (!Object.hasOwn(RoundingMode, mode)) {
    throw new RangeError(`Unknown rounding mode "${mode}": use one of ${Object.keys(RoundingMode).join(", ")}`);
  }
  const quotient = dividend / divisor;
  const remainder = dividend % divisor;
  if (remainder === 0n) return quotient;
  const negative = dividend < 0n !== divisor < 0n;
  const pastHalf = magnitude(remainder) * 2n - magnitude(divisor);
  return goesAwayFromZero(mode, negative, pastHalf, quotient) ? quotient + (negative ? -1n : 1n) : quotient;
}

function goesAwayFromZero(mode: RoundingMode, negative: boolean, pastHalf: bigint, quotient: bigint): boolean {
  switch (mode) {
    case "UP":
      return true;
    case "DOWN":
      return false;
    case "CEILING":
      return !negative;
    case "FLOOR":
      return negative;
    case "HALF_UP":
      return pastHalf >= 0n;
    case "HALF_DOWN":
      return pastHalf > 0n;
    case "HALF_EVEN":
      return pastHalf > 0n || (pastHalf === 0n && quotient % 2n !== 0n);
    case "UNNECESSARY":
      throw new RangeError("The result does not fit the scale, and the rounding mode is UNNECESSARY");
  }
}
