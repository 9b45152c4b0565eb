import { expect, test } from "bun:test";
import { firstValueFrom, Observable, toArray } from "rxjs";
import { getRepository, Pageable } from "../src";
import { feed, isAscending } from "../src/internal";

test("a Pageable takes a limit, or an offset and a limit", () => {
  expect({ ...new Pageable(20) }).toEqual({ offset: 0, limit: 20 });
  expect({ ...new Pageable(40, 20) }).toEqual({ offset: 40, limit: 20 });
  expect(() => new Pageable(-1, 20)).toThrow("offset of a Pageable");
  expect(() => new Pageable(0, 1.5)).toThrow("limit of a Pageable");
});

test("a sort order is one of two words", () => {
  expect([isAscending("ASCENDING"), isAscending("DESCENDING")]).toEqual([true, false]);
  expect(() => isAscending("; DROP" as never)).toThrow("ASCENDING or DESCENDING");
});

test("getRepository names a class that is no repository", () => {
  expect(() => getRepository(class Plain {})).toThrow("Plain is not a repository");
});

test("an Observable gets every value, and ends the source when it is left", async () => {
  let ended = 0;
  async function* numbers() {
    try {
      yield* [1, 2, 3];
    } finally {
      ended++;
    }
  }
  const observable = new Observable<number>(feed(numbers));
  expect(await firstValueFrom(observable.pipe(toArray()))).toEqual([1, 2, 3]);
  expect(await firstValueFrom(observable)).toBe(1);
  await Bun.sleep(0);
  expect(ended).toBe(2);
});
