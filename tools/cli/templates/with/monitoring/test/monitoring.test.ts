import { expect, test } from "bun:test";
import { restServiceTest } from "@rxmicro/test";
import { HelloController } from "../src/hello-controller";

const service = restServiceTest(HelloController);

test("is alive", async () => {
  expect((await service.http.get("/health/live")).body).toEqual({ status: "UP" });
});

test("counts requests by route", async () => {
  await service.http.get("/hello?name=Bun");
  expect((await service.http.get("/metrics")).text).toContain('route="/hello",status="200"');
});
