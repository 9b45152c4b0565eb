import { Decimal } from "@rxmicro/common";
import type { MongoDocument, MongoModule } from "./driver";

/** The first criterion that a call does not meet; `undefined` if it meets them all. */
export function firstDifference(criteria: MongoDocument, call: MongoDocument, mongo: MongoModule): string | undefined {
  return Object.keys(criteria).find((name) => {
    const ordered = name === "sort" || name === "hint";
    const wanted = mongo.asRead(name === "field" ? criteria[name] : parsed(criteria[name], name, mongo));
    return !Bun.deepEquals(comparable(wanted, ordered), comparable(call[name], ordered));
  });
}

function parsed(criterion: unknown, name: string, mongo: MongoModule): unknown {
  if (Array.isArray(criterion)) return criterion.map((each) => parsed(each, name, mongo));
  const isIndexName = name === "hint" && !/^\s*\{/.test(String(criterion));
  if (typeof criterion !== "string" || isIndexName) return criterion;
  return mongo.BSON.EJSON.deserialize(Bun.JSON5.parse(criterion) as object, { relaxed: false });
}

/** Numbers compare by value, as they do in MongoDB, so that `{_id: 1}` matches an int64. */
function comparable(value: unknown, ordered: boolean): unknown {
  if (Array.isArray(value)) return value.map((item) => comparable(item, ordered));
  if (typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype) {
    const entries = Object.entries(value).map(([key, item]) => [key, comparable(item, ordered)] as const);
    return ordered ? entries : new Map(entries);
  }
  const isNumber = typeof value === "bigint" || Number.isFinite(value) || value instanceof Decimal;
  return isNumber ? Decimal.of(value as number).stripTrailingZeros() : value;
}
