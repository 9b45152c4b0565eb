import { expect, test } from "bun:test";
import { restServiceTest } from "@rxmicro/test";
import { HelloService } from "../src/hello-service";

const service = restServiceTest(HelloService);

test("says hello", async () => {
  const { status, body } = await service.http.get("/");
  expect(status).toBe(200);
  expect(body).toEqual({ message: "Hello World!" });
});
