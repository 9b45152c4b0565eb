import { expect, test } from "bun:test";
import { currentRequestId, withRequestId } from "../src";
import { runInRequest } from "../src/internal";

test("interleaved work keeps its own id across awaits", async () => {
  const work = (id, delay) => withRequestId(id, () => Bun.sleep(delay).then(currentRequestId));
  expect(await Promise.all([work("slow", 5), work("fast", 1)])).toEqual(["slow", "fast"]);
  expect(currentRequestId()).toBeUndefined();
});

test("a nested id ends with its work", () => {
  expect(withRequestId("outer", () => [withRequestId("inner", currentRequestId), currentRequestId()])).toEqual([
    "inner",
    "outer",
  ]);
});

test("a request is passed to its work, and asked for its id only on demand", () => {
  let asked = 0;
  const request = {
    get requestId() {
      return `id-${++asked}`;
    },
  };
  expect(runInRequest(request, (given) => given === request)).toBe(true);
  expect(runInRequest(request, currentRequestId)).toBe("id-1");
});
