import { durationToMillis } from "@rxmicro/config/internal";

/** A timer fires at once if it is set for longer. */
const LONGEST_TIMER_SECONDS = 2_147_483;

export function checkDuration(name: string, duration: Temporal.Duration, maxSeconds = LONGEST_TIMER_SECONDS): void {
  if (duration.sign < 0 || durationToMillis(duration) > maxSeconds * 1000)
    throw new Error(`${name} must be from 0 to ${maxSeconds} seconds`);
}
