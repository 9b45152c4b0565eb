import type { AbstractCursor, Collection } from "mongodb";
import { type Caller, type Operation, perform } from "./perform";

type Method = (...args: unknown[]) => unknown;

const CURSOR_METHODS = new Set(["find", "aggregate", "listIndexes", "listSearchIndexes"]);
const AsyncFunction = (async () => {}).constructor;

/** The driver's collection, with each round trip routed through `perform`. */
export function observe(collection: Collection, caller: Caller): Collection {
  return new Proxy(collection, {
    get(target, name) {
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== "function" || typeof name !== "string") return member;
      const call: Method = (...args) => member.apply(target, args);
      if (CURSOR_METHODS.has(name))
        return (...args: unknown[]) => observeCursor(call(...args) as AbstractCursor, { caller, name, args });
      if (!(member instanceof AsyncFunction)) return member;
      return (...args: unknown[]) => perform({ caller, name, args }, () => call(...args) as Promise<unknown>);
    },
  });
}

/** A cursor's other ways of reading, such as `toArray` and `for await`, are built on these three. */
function observeCursor(cursor: AbstractCursor, opening: Operation): AbstractCursor {
  const routed =
    <T>(read: () => Promise<T>) =>
    (): Promise<T> => {
      if (cursor.bufferedCount() > 0 || cursor.closed || cursor.id?.isZero()) return read.call(cursor);
      return perform(cursor.id ? { caller: opening.caller, name: "getMore", args: [] } : opening, () =>
        read.call(cursor),
      );
    };
  cursor.next = routed(cursor.next);
  cursor.tryNext = routed(cursor.tryNext);
  cursor.hasNext = routed(cursor.hasNext);
  return cursor;
}
