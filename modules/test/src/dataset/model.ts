import type { JsonValue } from "@rxmicro/json";

/** A row as it was written. Flat XML has only strings. */
export interface DataRow {
  readonly values: ReadonlyMap<string, JsonValue>;
  /** Such as `orders.xml: table "order", row 2`. */
  readonly place: string;
}

/** Rows by table, in the order of first mention. A table may have none. */
export type DataSet = Map<string, DataRow[]>;

/** A mistake in a dataset, as opposed to a difference from the database. */
export class DataSetError extends Error {
  override name = "DataSetError";
}

/** Says where a mistake is, if `work` throws. */
export function at<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    return rethrowAt(place)(cause);
  }
}

export function rethrowAt(place: string): (cause: unknown) => never {
  return (cause) => {
    const { message } = cause as Error;
    throw new DataSetError(message.startsWith(`${place}:`) ? message : `${place}: ${message}`);
  };
}
