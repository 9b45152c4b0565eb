import { expect, test } from "bun:test";
import { httpClientMock, restServiceTest } from "@rxmicro/test";
import { PricingClient } from "../src/pricing-client";
import { TotalController } from "../src/total-controller";

const service = restServiceTest(TotalController, { config: { "pricing.retryDelay": "1ms" } });
const pricing = httpClientMock(PricingClient);

test("multiplies the quoted price, even if the first attempt fails", async () => {
  pricing.prepare({ method: "GET", path: "/quotes/tea" }, { status: 503 }, { body: { unitPrice: 4.25 } });
  expect((await service.http.get("/totals/tea?quantity=2")).text).toBe('{"sku":"tea","total":8.50}');
  expect(pricing.requests).toHaveLength(2);
});

test("answers 404 for what has no price", async () => {
  pricing.prepare({ method: "GET", path: "/quotes/mud" }, { status: 404 });
  expect((await service.http.get("/totals/mud?quantity=1")).status).toBe(404);
});
