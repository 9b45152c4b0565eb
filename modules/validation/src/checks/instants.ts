import { INSTANT, type Input, type Key } from "@rxmicro/json/internal";

type Moment = Date | Temporal.Instant | Temporal.ZonedDateTime;

const DAY = 86_400_000;
const HOUR = 3_600_000;
const MINUTE = 60_000;
const SECOND = 1000;

export function checkFuture(input: Input, key: Key, value: Moment): void {
  const now = Date.now();
  if (!isAfter(value, now)) rejectMoment(input, key, value, now, "future");
}

export function checkPast(input: Input, key: Key, value: Moment): void {
  const now = Date.now();
  if (millisecondsOf(value) >= now) rejectMoment(input, key, value, now, "past");
}

export function checkFutureOrPresent(input: Input, key: Key, value: Moment): void {
  const now = Date.now();
  if (!isAfter(value, now) && !isPresent(value, now)) rejectMoment(input, key, value, now, "future or present");
}

export function checkPastOrPresent(input: Input, key: Key, value: Moment): void {
  const now = Date.now();
  if (isAfter(value, now)) rejectMoment(input, key, value, now, "past or present");
}

/** `step` is in milliseconds, and `unit` names the largest part that must be zero. */
export function checkTruncated(input: Input, key: Key, value: Moment, step: number, unit: string): void {
  if (millisecondsOf(value) % step !== 0 || hasFraction(value))
    input.violate(key, `Expected a time without ${unit}, but actual is '${textOf(value)}'!`);
}

function millisecondsOf(value: Moment): number {
  return value instanceof Date ? value.getTime() : value.epochMilliseconds;
}

/** Whether it lies between two milliseconds. */
function hasFraction(value: Moment): boolean {
  return !(value instanceof Date) && value.epochNanoseconds % 1_000_000n !== 0n;
}

function isAfter(value: Moment, now: number): boolean {
  const time = millisecondsOf(value);
  return time > now || (time === now && hasFraction(value));
}

/** A value with no seconds stands for its whole minute, and so on up to a day. */
function isPresent(value: Moment, now: number): boolean {
  const time = millisecondsOf(value);
  const unit = time % SECOND ? 1 : time % MINUTE ? SECOND : time % HOUR ? MINUTE : time % DAY ? HOUR : DAY;
  return now - time < unit && !hasFraction(value);
}

function textOf(value: Moment): string {
  const instant =
    value instanceof Date
      ? Temporal.Instant.fromEpochMilliseconds(value.getTime())
      : new Temporal.Instant(value.epochNanoseconds);
  return INSTANT.format(instant);
}

function rejectMoment(input: Input, key: Key, value: Moment, now: number, what: string): void {
  input.violate(
    key,
    `Expected a ${what} instant, but actual is '${textOf(value)}' (now is '${textOf(new Date(now))}')!`,
  );
}
