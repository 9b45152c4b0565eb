import { afterAll, beforeAll, expect, setSystemTime, test } from "bun:test";
import { POST } from "@rxmicro/rest";
import { restServiceTest } from "@rxmicro/test";
import { schemaOf } from "@rxmicro/validation";
import { CASES, NOW } from "./cases";
import type { EveryConstraint } from "./every-constraint";

class Checker {
  @POST("/")
  check(_fields: EveryConstraint) {}
}

const service = restServiceTest(Checker, { config: { "rest-server.maxHttpRequestContentLength": 4 << 20 } });
const send = (field, value) => service.http.post<any>("/", JSON.stringify({ [field]: value }));

beforeAll(() => setSystemTime(new Date(NOW)));
afterAll(() => setSystemTime());

test("every field has its cases", () => {
  expect(Object.keys(CASES)).toEqual(Object.keys(schemaOf<EveryConstraint>().properties));
});

test.each(Object.keys(CASES))("%s", async (field) => {
  const [accepted, ...rejected] = CASES[field]!;
  for (const value of [...accepted!, null]) {
    const { status, body } = await send(field, value);
    expect({ value, status, body }).toEqual({ value, status: 200, body: undefined });
  }
  for (const [value, problem] of rejected) {
    const { status, body } = await send(field, value);
    expect({ status, body }).toEqual({ status: 400, body: { message: `Invalid parameter "${field}": ${problem}` } });
  }
});

const MIB = 1 << 20;

test.each([
  ...["enumeration", "startsWith", "endsWith", "uppercase", "pattern", "urlEncoded", "uri", "ip", "phone"].map(
    (field) => [field, `${"q".repeat(MIB)} é`],
  ),
  ["ip", `1.2.3.${"q".repeat(MIB)}`],
  ["minSize", ["q".repeat(MIB)]],
  ["unique", Array(100_000).fill("q")],
  ["minRecord", { ["q".repeat(MIB)]: 1 }],
] as [string, unknown][])("the message of %s quotes at most 200 characters", async (field, value) => {
  const { status, body } = await send(field, value);
  expect(status).toBe(400);
  expect(body.message.replace(/unique|'q'/g, "").match(/q/g).length).toBeWithin(50, 201);
  expect(body.message.length).toBeLessThan(400);
});

test.each([
  ["email", `${"a.".repeat(MIB / 4)}a@${"a.".repeat(MIB / 4)}com`],
  ["domain", `${"a-".repeat(MIB / 2)}a.com`],
  ["uri", `https://example.com/${"%20".repeat(MIB / 3)}`],
  ["base64", "a".repeat(MIB)],
  ["unique", Array.from({ length: 100_000 }, (_, index) => `item ${index}`)],
] as [string, unknown][])("a huge good value passes %s", async (field, value) => {
  expect((await send(field, value)).status).toBe(200);
});
