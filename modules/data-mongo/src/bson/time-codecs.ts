import type { BsonCodec, Read } from "./place";

const checkDate: Read<Date> = (value, at, key) =>
  value instanceof Date && !Number.isNaN(value.getTime()) ? value : at.mismatch(key, "date", value);

export const DATE: BsonCodec<Date> = { read: checkDate, write: checkDate };

/** A Temporal type that is stored as a date, by way of its time in UTC. */
function dateCodec<T>(
  type: abstract new (...args: never[]) => T,
  fromUtc: (time: Temporal.ZonedDateTime) => T,
  toUtc: (value: T) => { readonly epochMilliseconds: number },
): BsonCodec<T> {
  return {
    read: (bson, at, key) => {
      const date = checkDate(bson, at, key);
      return date && fromUtc(Temporal.Instant.fromEpochMilliseconds(date.getTime()).toZonedDateTimeISO("UTC"));
    },
    write: (value, at, key) =>
      value instanceof type ? new Date(toUtc(value).epochMilliseconds) : at.mismatch(key, type.name, value),
  };
}

/** A Temporal type that a date cannot hold, and that is stored as its ISO 8601 text. */
function isoCodec<T>(type: (abstract new (...args: never[]) => T) & { from(text: string): T }): BsonCodec<T> {
  return {
    read: (bson, at, key) => {
      if (typeof bson !== "string") return at.mismatch(key, "string", bson);
      try {
        return type.from(bson);
      } catch {
        return at.reject(key, `Expected the ISO 8601 text of a ${type.name}`);
      }
    },
    write: (value, at, key) => (value instanceof type ? String(value) : at.mismatch(key, type.name, value)),
  };
}

export const INSTANT: BsonCodec<Temporal.Instant> = /* @__PURE__ */ dateCodec(
  Temporal.Instant,
  (time) => time.toInstant(),
  (instant) => instant,
);

export const PLAIN_DATE: BsonCodec<Temporal.PlainDate> = /* @__PURE__ */ dateCodec(
  Temporal.PlainDate,
  (time) => time.toPlainDate(),
  (date) => date.toZonedDateTime("UTC"),
);

export const PLAIN_TIME: BsonCodec<Temporal.PlainTime> = /* @__PURE__ */ dateCodec(
  Temporal.PlainTime,
  (time) => time.toPlainTime(),
  (plainTime) => new Temporal.PlainDate(1970, 1, 1).toZonedDateTime({ timeZone: "UTC", plainTime }),
);

export const PLAIN_DATE_TIME: BsonCodec<Temporal.PlainDateTime> = /* @__PURE__ */ dateCodec(
  Temporal.PlainDateTime,
  (time) => time.toPlainDateTime(),
  (dateTime) => dateTime.toZonedDateTime("UTC"),
);

export const ZONED_DATE_TIME: BsonCodec<Temporal.ZonedDateTime> = /* @__PURE__ */ isoCodec(Temporal.ZonedDateTime);
export const DURATION: BsonCodec<Temporal.Duration> = /* @__PURE__ */ isoCodec(Temporal.Duration);
