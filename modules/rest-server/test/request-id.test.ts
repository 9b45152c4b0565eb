import { describe, expect, test } from "bun:test";
import { configureLogger } from "@rxmicro/logger";
import { captureLogs, resetLogger } from "@rxmicro/logger/internal";
import { GET, POST, RequestId } from "@rxmicro/rest";
import { RestServerConfig } from "@rxmicro/rest-server";
import { currentRequestId, type RequestIdSupplier } from "@rxmicro/runtime";
import { restServiceTest } from "@rxmicro/test";

class Tracked {
  @RequestId() requestId!: string;
}

class Ids {
  @GET("/")
  async ids({ requestId }: Tracked, supplier: RequestIdSupplier) {
    await Bun.sleep(Math.random() * 5);
    return [requestId, supplier.requestId, currentRequestId()];
  }

  @POST("/login")
  login(user: string) {
    return { user, accessToken: "t0ps3cret" };
  }
}

async function idOf(service, given?) {
  const { headers, body } = await service.http.get("/", { headers: { "request-id": given } });
  const id = headers.get("Request-Id");
  expect(body).toEqual([id, id, id]);
  return id;
}

describe("by default", () => {
  const service = restServiceTest(Ids);

  test("the caller's id is used and echoed", async () => {
    expect(await idOf(service, "abc-1")).toBe("abc-1");
  });

  test.each(["x".repeat(129), "two words", "é", ""])("an unfit id is replaced %#", async (given) => {
    expect(await idOf(service, given)).toMatch(/^[\w-]{16}$/);
  });
});

describe.each([
  ["DEFAULT_96_BIT", 16, true],
  ["UUID_128_BITS", 22, false],
  ["RANDOM_96_BITS", 16, false],
  ["PARTLY_RANDOM_96_BITS", 16, true],
  ["DETERMINISTIC_96_BITS", 16, true],
])("%s", (provider, length, timed) => {
  const service = restServiceTest(Ids, { config: { "rest-server.requestIdGeneratorProvider": provider } });

  test("gives each concurrent request an id of its own", async () => {
    const before = Date.now();
    const ids = await Promise.all(Array.from({ length: 270 }, () => idOf(service)));
    expect(new Set(ids.filter((id) => new RegExp(`^[\\w-]{${length}}$`).test(id))).size).toBe(270);
    const bytes = Buffer.from(ids[0], "base64url");
    const time = [3, 5, 7, 9, 11].reduce((sum, index) => sum * 256 + bytes[index]!, bytes[1]! & 15);
    expect(time >= before && time <= Date.now()).toBe(timed);
  });
});

describe("TEST", () => {
  const service = restServiceTest(Ids, { config: { "rest-server.requestIdGeneratorProvider": "TEST" } });
  test("is constant", async () => expect(await idOf(service)).toBe("test_request_id"));
});

describe("a generator given in code", () => {
  const service = restServiceTest(Ids, { config: [RestServerConfig.of({ requestIdGenerator: () => "mine" })] });
  test("is used", async () => expect(await idOf(service)).toBe("mine"));
});

describe("returnGeneratedRequestId = false", () => {
  const service = restServiceTest(Ids, { config: { "rest-server.returnGeneratedRequestId": false } });

  test.each([undefined, "abc"])("drops the header for %s", async (given) => {
    expect((await service.http.get("/", { headers: { "Request-Id": given } })).headers.has("request-id")).toBe(false);
  });
});

describe("at TRACE", () => {
  const service = restServiceTest(Ids, { config: { "secrets.values": "my-very-secret-key" } });

  test("request and response are logged under the id, with secrets masked", async () => {
    configureLogger({ levels: { "rxmicro.rest-server": "TRACE" } });
    using logs = captureLogs();
    const headers = { "Request-Id": "r1", Authorization: "Basic abc", Cookie: "sid=1", Note: "Key my-very-secret-key" };
    await service.http.post("/login?token=qq&a=my-very-secret-key", '{"user":"u",\n"password":"p\\"w"}', { headers });
    const [request, response] = logs.records;
    resetLogger();

    expect([request.requestId, response.requestId]).toEqual(["r1", "r1"]);
    expect(request.message).toContain("POST /login?token=********&a=****-key\n");
    for (const line of [
      "authorization: ********",
      "cookie: ********",
      "note: Key ****-key",
      '{"user":"u",\\n"password":"********"}',
    ]) {
      expect(request.message.split("\n")).toContain(line);
    }
    expect(response.message).toMatch(/^HTTP response 200 after .*\n\{"user":"u","accessToken":"\*{8}"\}$/s);
  });
});
