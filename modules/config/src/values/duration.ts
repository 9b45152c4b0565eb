import type { ValueType } from "./value-type";

const SHORT_FORM = /^(?=\d)(?:(\d+)d)?(?:(\d+)h)?(?:(\d+)m)?(?:(\d+(?:\.\d{1,9})?)s)?(?:(\d+)ms)?$/;

export const DURATION: ValueType<Temporal.Duration> = {
  expected: "a duration such as PT30S, 30s, 500ms or 1h30m",
  parse(text) {
    const short = SHORT_FORM.exec(text.trim());
    if (!short) return Temporal.Duration.from(text.trim());
    const [, days = 0, hours = 0, minutes = 0, seconds = 0, milliseconds] = short;
    const duration = Temporal.Duration.from(`P${days}DT${hours}H${minutes}M${seconds}S`);
    return milliseconds ? duration.with({ milliseconds: duration.milliseconds + Number(milliseconds) }) : duration;
  },
};

/** Whole milliseconds, rounded up so that a tiny timeout does not become none. Months and years count from 1970. */
export function durationToMillis(duration: Temporal.Duration): number {
  const calendar = duration.years !== 0 || duration.months !== 0 || duration.weeks !== 0;
  return Math.ceil(
    duration.total(calendar ? { unit: "milliseconds", relativeTo: "1970-01-01" } : { unit: "milliseconds" }),
  );
}
