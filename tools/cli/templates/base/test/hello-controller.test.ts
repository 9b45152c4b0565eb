import { expect, test } from "bun:test";
import { restServiceTest } from "@rxmicro/test";
import { HelloController } from "../src/hello-controller";

const service = restServiceTest(HelloController);

test("greets by name", async () => {
  const { status, body } = await service.http.get("/hello?name=Bun");
  expect(status).toBe(200);
  expect(body).toEqual({ message: "Hello Bun!" });
});

test("refuses a request without a name", async () => {
  const { status } = await service.http.get("/hello");
  expect(status).toBe(400);
});
