import { expect } from "bun:test";
import { getConfig } from "@rxmicro/config";
import { failureAt } from "./failure";
import { GlobalTestConfig } from "./global-test-config";

/** A moment in time. Text is ISO 8601 with an offset, as in a JSON body. */
export type InstantLike = Temporal.Instant | Temporal.ZonedDateTime | Date | string;

/** A length of time: `"PT2S"`, `{ seconds: 2 }` or a `Temporal.Duration`. */
export type Delta = Temporal.DurationLike;

/**
 * Fails unless two instants are at most `delta` apart. Default: `global-test.defaultInstantCompareDelta`, 5 seconds.
 * @example
 * assertInstantEquals(order.placedAt, new Date(), "PT1S");
 */
export function assertInstantEquals(actual: InstantLike, expected: InstantLike, delta?: Delta): void {
  const difference = differenceOf(actual, required(expected), limitOf(delta));
  if (difference) throw failureAt(assertInstantEquals, difference);
}

/**
 * Matches an instant within `delta` of `expected`, inside `toEqual` and its kin. Default: now, within 5 seconds.
 * @example
 * expect(body).toEqual({ id: 1, placedAt: instantCloseTo() });
 */
export function instantCloseTo<T = string>(expected: InstantLike = new Date(), delta?: Delta): T {
  expect.extend({
    instantCloseTo(actual, instant, limit) {
      const difference = differenceOf(actual, required(instant), Temporal.Duration.from(limit));
      return { pass: !difference, message: () => difference ?? "" };
    },
  });
  const matchers = expect as unknown as { instantCloseTo(instant: string, limit: string): T };
  return matchers.instantCloseTo(String(required(expected)), String(limitOf(delta)));
}

/** Days count as 24 hours. */
export function nanosecondsOf(duration: Temporal.Duration): bigint {
  const epoch = new Temporal.Instant(0n);
  if (duration.years || duration.months) throw new RangeError(`${duration} has no fixed length. Write it in days`);
  return epoch.toZonedDateTimeISO("UTC").add(duration).epochNanoseconds;
}

function limitOf(delta: Delta | undefined): Temporal.Duration {
  const limit = Temporal.Duration.from(delta ?? getConfig(GlobalTestConfig).defaultInstantCompareDelta);
  if (limit.sign < 0) throw new RangeError(`A delta must not be negative, but is ${limit}`);
  return limit;
}

function differenceOf(actual: unknown, expected: Temporal.Instant, limit: Temporal.Duration): string | undefined {
  const instant = instantOf(actual);
  if (!instant) return `Expected an instant near ${expected}, but actual is ${Bun.inspect(actual)}`;
  const apart = instant.since(expected, { largestUnit: "hours" }).abs();
  if (nanosecondsOf(apart) <= nanosecondsOf(limit)) return undefined;
  return `Expected ${expected} within ${limit}, but actual is ${instant}, which is ${apart} away`;
}

function required(value: unknown): Temporal.Instant {
  const instant = instantOf(value);
  if (!instant) throw new TypeError(`The expected value is not an instant: ${Bun.inspect(value)}`);
  return instant;
}

function instantOf(value: unknown): Temporal.Instant | undefined {
  try {
    return value instanceof Date ? value.toTemporalInstant() : Temporal.Instant.from(value as string);
  } catch {
    return undefined;
  }
}
