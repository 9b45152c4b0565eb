import { afterEach, beforeEach, describe, expect, mock, test } from "bun:test";
import { withRequestId } from "@rxmicro/runtime";
import { configureLogger, getLogger } from "../src";
import { captureLogs, resetLogger } from "../src/internal";

const logger = getLogger("shop.orders");
const error = new Error("boom");
const supplier = { requestId: "given" };
let capture: ReturnType<typeof captureLogs>;

beforeEach(() => {
  configureLogger({ sources: [], levels: { "rxmicro.logger": "OFF" } });
  capture = captureLogs();
});
afterEach(() => {
  capture.stop();
  resetLogger();
});

describe("levels", () => {
  test.each([
    ["ALL", 0],
    ["TRACE", 0],
    ["finest", 0],
    ["FINER", 1],
    ["FINE", 1],
    ["debug ", 1],
    ["CONFIG", 2],
    ["INFO", 2],
    ["WARNING", 3],
    ["SEVERE", 4],
    ["OFF", 5],
  ])("%s", (level: any, disabled) => {
    configureLogger({ level });
    const all = ["Trace", "Debug", "Info", "Warn", "Error"];
    for (const name of all) logger[name.toLowerCase()](name);
    expect(capture.records.map((record) => record.message)).toEqual(all.slice(disabled));
    expect(all.filter((name) => logger[`is${name}Enabled`]())).toEqual(all.slice(disabled));
  });

  test("come from the nearest dotted ancestor", () => {
    configureLogger({ levels: { shop: "DEBUG", "shop.orders.audit": "OFF" } });
    const names = ["shop", "shop.orders", "shop.orders.audit.x", "shopping", "", ".x"];
    expect(names.filter((name) => getLogger(name).isDebugEnabled())).toEqual(["shop", "shop.orders"]);
  });

  test("change for a logger in use, and a reset restores them", () => {
    expect(logger.isTraceEnabled()).toBe(false);
    configureLogger({ levels: { shop: "TRACE" } });
    configureLogger({ level: "OFF" });
    expect(logger.isTraceEnabled()).toBe(true);
    resetLogger();
    expect(logger.isTraceEnabled()).toBe(false);
  });

  test("a disabled one formats nothing", () => {
    const touch = mock(() => "x");
    logger.debug("? ?", touch, { toString: touch });
    expect(touch).not.toHaveBeenCalled();
    logger.info("? ?", touch, { toString: touch });
    expect(touch).toHaveBeenCalledTimes(2);
  });
});

test("an invalid option throws and changes nothing", () => {
  expect(() => configureLogger({ level: "OFF", pattern: "%q" })).toThrow('Invalid pattern in configureLogger(), "%q"');
  expect(() => configureLogger({ levels: { shop: "LOUD" as any } })).toThrow("expected one of ALL, TRACE");
  expect(() => configureLogger({ sources: ["DISK" as any] })).toThrow('Unknown logger source "DISK"');
  expect(logger.isInfoEnabled()).toBe(true);
});

test("a class names its logger", () => {
  class Checkout {}
  expect(getLogger(Checkout)).toBe(getLogger("Checkout"));
  expect(() => getLogger(undefined as any)).toThrow("takes a name or a class");
});

test.each([
  ["a template", ["a ? ?", 1], "a 1 ?", undefined, undefined],
  ["an error", [error, "a ?", 1], "a 1", error, undefined],
  ["a supplier", [supplier, "a ?", 1], "a 1", undefined, "given"],
  ["both", [supplier, error, "a ?", 1], "a 1", error, "given"],
  ["an absent supplier", [undefined, error, "a"], "a", error, undefined],
  ["a thrown value that is no error", [404, "a"], "a", 404, undefined],
  ["a thrown string", ["boom", "a ?", 1], "boom -> Unused arguments: [a ?, 1]", undefined, undefined],
  ["an error alone", [error], "Error: boom", error, undefined],
  ["an error after the arguments", ["a ?", 1, error], "a 1", error, undefined],
  ["an error as an argument", ["a ?", error], "a Error: boom", undefined, undefined],
  ["an object alone", [{ message: "a", sku: 1 }], "{message=a, sku=1}", undefined, undefined],
  ["an event", [{ message: "a ?", args: [() => 1], error, requestId: "own" }], "a 1", error, "own"],
  ["a class argument", ["?", class Cart {}], "Cart", undefined, undefined],
  [
    "a lazy argument that throws",
    ["?", () => BigInt("x")],
    expect.stringContaining("argument threw"),
    undefined,
    undefined,
  ],
])("is called with %s", (_, call, message, thrown, requestId) => {
  const { warn } = logger;
  (warn as any)(...call);
  const [record] = capture.records;
  expect([record!.message, record!.error, record!.requestId]).toEqual([message, thrown, requestId]);
  expect(record).toMatchObject({ level: "WARN", logger: "shop.orders" });
});

test("an error with a requestId of its own is still the error", () => {
  const remote = Object.assign(new Error("remote"), { requestId: "theirs" });
  logger.error(remote, "failed");
  expect(capture.records).toMatchObject([{ error: remote, requestId: undefined }]);
});

test("the request id follows the current request unless one is supplied", async () => {
  await withRequestId("current", async () => {
    await Bun.sleep(1);
    logger.info("a");
    logger.info(supplier, "b");
  });
  expect(capture.records.map((record) => record.requestId)).toEqual(["current", "given"]);
});
