import type { Decimal } from "@rxmicro/common";
import { excerpt, type Input, type Key } from "@rxmicro/json/internal";

/** `bound` is the comparison that failed, such as `>= 3`. */
export function rejectNumber(input: Input, key: Key, value: number | bigint | Decimal | string, bound: string): never {
  return input.violate(key, `Expected that value ${bound}, but actual is ${excerpt(String(value))}!`);
}

export function rejectDouble(input: Input, key: Key, value: number, bound: string): never {
  return rejectNumber(input, key, formatDouble(value), bound);
}

/** Messages show a `number` with a fraction, even a whole one. */
export function formatDouble(value: number): string {
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

/** `expected` is the whole first clause, such as `Max supported scale = 2`. */
export function rejectDigits(input: Input, key: Key, actual: number, expected: string): never {
  return input.violate(key, `${expected}, but actual is ${actual}!`);
}
