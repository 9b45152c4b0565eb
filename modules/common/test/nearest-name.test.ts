import { expect, test } from "bun:test";
import { nearestName } from "../src/nearest-name";

test.each([
  ["prot", "port"],
  ["hots", "host"],
  ["post", "host"],
  ["max-idle-time", "maxIdleTime"],
  ["MAX_IDEL_TIM", "maxIdleTime"],
  ["maxIdleTimes", "maxIdleTimes"],
  ["user", undefined],
  ["", undefined],
])("%j is nearest to %j", (mistyped, expected) => {
  expect(nearestName(mistyped, ["host", "port", "maxIdleTime", "maxIdleTimes"])).toBe(expected);
});
