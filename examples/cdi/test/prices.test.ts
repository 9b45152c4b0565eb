import { describe, expect, test } from "bun:test";
import { alternative, componentTest, restServiceTest } from "@rxmicro/test";
import type { Clock } from "../src/clock";
import { PriceController } from "../src/price-controller";
import { Pricing } from "../src/pricing";

const clockAt = (time: string) => alternative<Clock>({ now: () => Temporal.PlainDateTime.from(time) });

describe("on a Monday evening", () => {
  const pricing = componentTest(Pricing, { alternatives: [clockAt("2030-01-07T19:00")] });

  test("the better discount applies", () => {
    expect(pricing.instance.centsFor("tea")).toBe(320);
  });
});

describe("on a Tuesday morning", () => {
  const service = restServiceTest(PriceController, { alternatives: [clockAt("2030-01-08T09:00")] });

  test("the list price applies", async () => {
    expect((await service.http.get("/prices/scone")).body).toEqual({ item: "scone", cents: 250 });
  });
});
