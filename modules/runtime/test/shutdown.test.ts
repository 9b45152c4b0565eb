import { expect, test } from "bun:test";
import { onShutdown, shutdown } from "../src";
import { resolveSingleton } from "../src/internal";

test("closes stage by stage, the latest first, waiting for each", async () => {
  const closed: string[] = [];
  onShutdown(() => closed.push("logs"), "logs");
  onShutdown(() => closed.push("first bean"));
  onShutdown(() => Bun.sleep(2).then(() => closed.push("server")), "servers");
  onShutdown(() => closed.push("pool"), "connections");
  onShutdown(() => closed.push("second bean"));
  onShutdown(() => closed.push("taken back"))();
  await Promise.all([shutdown(), shutdown()]);
  await shutdown();
  expect(closed).toEqual(["server", "second bean", "first bean", "pool", "logs"]);
});

test("failures stop nothing and are thrown together", async () => {
  let closed = false;
  onShutdown(() => (closed = true), "logs");
  onShutdown(() => Promise.reject("late"));
  onShutdown(() => Promise.reject("early"), "servers");
  expect((await shutdown().catch((error) => error)).errors).toEqual(["early", "late"]);
  expect(closed).toBe(true);
});

test("a step registered during shutdown runs too", async () => {
  let closed = false;
  onShutdown(() => onShutdown(() => (closed = true), "servers"));
  await shutdown();
  expect(closed).toBe(true);
});

test("a singleton lasts until shutdown", async () => {
  class Clock {}
  const [first, second] = await Promise.all([resolveSingleton(Clock), resolveSingleton(Clock)]);
  expect(second).toBe(first);
  await shutdown();
  expect(await resolveSingleton(Clock)).not.toBe(first);
  await shutdown();
});
