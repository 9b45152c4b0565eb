import { expect, test } from "bun:test";
import { restServiceTest } from "@rxmicro/test";
import { QuoteController } from "../src/quote-controller";

const service = restServiceTest(QuoteController);

test.each([
  ["/quotes/tea", '{"total":4.50}'],
  ["/quotes/tea?quantity=9", '{"total":40.50}'],
  ["/quotes/coffee?quantity=11", '{"total":71.78}'],
])("%s is %s", async (path, quote) => {
  expect((await service.http.get(path)).text).toBe(quote);
});

test("the discount starts where the config says", async () => {
  await service.start({ config: { "price-list.bulkQuantity": 2 } });
  expect((await service.http.get("/quotes/tea?quantity=2")).text).toBe('{"total":8.10}');
});

test("an unknown product or an empty quantity has no price", async () => {
  expect((await service.http.get("/quotes/caviar")).status).toBe(404);
  expect((await service.http.get("/quotes/tea?quantity=0")).status).toBe(400);
});
