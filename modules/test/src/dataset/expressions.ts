import { nanosecondsOf } from "../assertions/instants";

/** Inclusive bounds: whole numbers, or nanoseconds since the epoch. */
export interface Range {
  readonly kind: "integer" | "instant";
  readonly min: bigint;
  readonly max: bigint;
}

/** What `now` stands for. A test takes time, so lower bounds count from its start and upper ones from this moment. */
export interface Now {
  readonly start: bigint;
  readonly end: bigint;
  readonly delta: bigint;
}

const INTEGER_INTERVAL = /^(?:int|integer|tinyint|short|smallint|long|bigint):interval:([+-]?\d+):([+-]?\d+)$/i;
const NOW = /^(?:(?:instant|timestamp):)?now(?::(.+))?$/i;
const INSTANT_INTERVAL = /^(?:(?:instant|timestamp):)?interval:(.+)$/i;
// An instant has colons of its own.
const TERM = /(\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)|[^:]+)(?::(?!$)|$)/giy;

/** What is inside `${...}`, if that is the whole value. */
export function expressionIn(value: unknown): string | undefined {
  return typeof value === "string" ? /^\$\{(.*)\}$/s.exec(value)?.[1]?.replace(/\s+/g, "") : undefined;
}

/** `$${text}` is the text `${text}`. */
export function unescaped(text: string): string {
  return /^\$\$+\{.*\}$/s.test(text) ? text.slice(1) : text;
}

export function isNull(expression: string): boolean {
  return expression.toLowerCase() === "null";
}

export function isPlainNow(expression: string): boolean {
  const match = NOW.exec(expression);
  return match !== null && match[1] === undefined;
}

export function rangeOf(expression: string, now: Now): Range {
  const moment = NOW.exec(expression);
  if (moment) {
    const delta = moment[1] === undefined ? now.delta : lengthOf(moment[1]);
    if (delta < 0n) throw new Error(`The delta of \${${expression}} must not be negative`);
    return { kind: "instant", min: now.start - delta, max: now.end + delta };
  }
  const [, least, most] = INTEGER_INTERVAL.exec(expression) ?? [];
  if (least && most) return ordered({ kind: "integer", min: BigInt(least), max: BigInt(most) }, expression);

  const list = INSTANT_INTERVAL.exec(expression)?.[1] ?? "";
  const terms = Array.from(list.matchAll(TERM), ([, term]) => term as string);
  const [first, second, third] = terms;
  if (!first || !second || terms.length > 3 || terms.join(":") !== list) {
    throw new Error(
      `\${${expression}} is not an expression. There are null, now, interval and int:interval. For that very text, write $\${${expression}}`,
    );
  }
  const between = (start: bigint, end: bigint): Range =>
    third === undefined
      ? { kind: "instant", min: boundOf(first, start), max: boundOf(second, end) }
      : { kind: "instant", min: boundOf(first, start) + lengthOf(second), max: boundOf(first, end) + lengthOf(third) };
  ordered(between(now.end, now.end), expression);
  return between(now.start, now.end);
}

function ordered(range: Range, expression: string): Range {
  if (range.min < range.max) return range;
  throw new Error(`The lower bound of \${${expression}} must be below the upper one`);
}

function boundOf(term: string, now: bigint): bigint {
  const [isRelative, offset] = /^now([+-].+)?$/i.exec(term) ?? [];
  if (isRelative) return now + (offset ? lengthOf(offset) : 0n);
  try {
    return Temporal.Instant.from(term).epochNanoseconds;
  } catch {
    throw new Error(`'${term}' is none of now, now+PT5S, now-PT5S and an instant such as 2030-01-31T12:00:00Z`);
  }
}

function lengthOf(text: string): bigint {
  // Java prints a negative duration as PT-5S, and may sign any of its parts.
  const [, sign, body] = /^([+-]?)P((?:T?[+-]?\d+(?:\.\d+)?[WDHMS])+)$/i.exec(text) ?? [];
  if (!body) throw new Error(`'${text}' is not a duration such as PT5S`);
  let total = 0n;
  for (const { 1: partSign, 2: part, index } of body.matchAll(/([+-]?)([\d.]+[A-Z])/gi)) {
    total += nanosecondsOf(Temporal.Duration.from(`${partSign}P${/T/i.test(body.slice(0, index)) ? "T" : ""}${part}`));
  }
  return sign === "-" ? -total : total;
}
