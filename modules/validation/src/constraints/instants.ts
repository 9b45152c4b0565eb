import { type Decorator, unprocessed } from "@rxmicro/common/internal";
import type { ConstraintOptions } from "./options";

/**
 * An instant must be after now.
 * @example
 * class Offer { @Future() expiresAt!: Temporal.Instant }
 */
export function Future(options?: ConstraintOptions): Decorator;
export function Future(): Decorator {
  return unprocessed("@Future");
}

/**
 * An instant must be before now.
 * @example
 * class Visit { @Past() leftAt!: Date }
 */
export function Past(options?: ConstraintOptions): Decorator;
export function Past(): Decorator {
  return unprocessed("@Past");
}

/**
 * An instant must be after now, or be the start of the current second, minute, hour or UTC day.
 * @example
 * class Booking { @FutureOrPresent() from!: Temporal.Instant }
 */
export function FutureOrPresent(options?: ConstraintOptions): Decorator;
export function FutureOrPresent(): Decorator {
  return unprocessed("@FutureOrPresent");
}

/**
 * An instant must not be after now.
 * @example
 * class Reading { @PastOrPresent() takenAt!: Temporal.Instant }
 */
export function PastOrPresent(options?: ConstraintOptions): Decorator;
export function PastOrPresent(): Decorator {
  return unprocessed("@PastOrPresent");
}

/**
 * The given unit of an instant and all smaller ones must be zero, in UTC. Default: `MILLIS`.
 * @example
 * class Alarm { @TruncatedTime("SECONDS") at!: Temporal.Instant }
 */
export function TruncatedTime(
  value: "MILLIS" | "SECONDS" | "MINUTES" | "HOURS",
  options?: ConstraintOptions,
): Decorator;
export function TruncatedTime(options?: ConstraintOptions): Decorator;
export function TruncatedTime(): Decorator {
  return unprocessed("@TruncatedTime");
}
