import { describe, expect, test } from "bun:test";
import { Decimal, type Long } from "@rxmicro/common";
import { TestProject } from "@rxmicro/dev";
import { GET, type Header, POST, type RepeatQueryParameter, Version } from "@rxmicro/rest";
import { getRestClient, HttpClientTimeoutException, RestClient, Retry } from "@rxmicro/rest-client";
import { withRequestId } from "@rxmicro/runtime";
import { alternative, componentTest, httpClientMock } from "@rxmicro/test";
import { configured, failureOf, recordingServer } from "./servers";

interface Item {
  id: Long;
  price: Decimal;
}

@RestClient()
@Version("v1")
abstract class Catalogue {
  @GET("/items") abstract list: (
    tags?: RepeatQueryParameter<string[]>,
    ids?: Long[],
    token?: Header<string, "X-Token">,
  ) => Promise<Item[]>;
  @POST("/items") abstract add: (item: Item) => Promise<Item>;
  @GET("/health") @Retry({ delayMillis: 1 }) abstract health: () => Promise<void>;
}

@RestClient()
@Version("v2", { strategy: "HEADER" })
abstract class Mailer {
  @POST("/mail") abstract send: () => Promise<void>;
}

class Counter {
  constructor(private readonly catalogue: Catalogue) {}

  async count() {
    return (await this.catalogue.list()).length;
  }
}

const server = recordingServer("rest-client");
const item = { id: 9007199254740993n, price: Decimal.of("4.50") };
const catalogue = () => getRestClient(Catalogue);

describe("the mock of one client", () => {
  const mock = httpClientMock(Catalogue);

  test("matches the query and the headers in any order, and leaves the automatic headers out", async () => {
    const query = [
      ["ids", "1|2"],
      ["tags", "b"],
      ["tags", "a"],
    ];
    mock.prepare(
      { method: "GET", path: "/items", version: "v1", query, headers: { "x-TOKEN": "t" } },
      { body: [item] },
    );
    expect(await withRequestId("r", () => catalogue().list(["a", "b"], [1n, 2n], "t"))).toEqual([item]);
    expect(mock.requests.map(({ path, headers }) => [path, headers.get("request-id")])).toEqual([["/v1/items", "r"]]);
    expect(server.requests).toEqual([]);
  });

  test("matches a body in any order of keys, and can return it", async () => {
    mock.prepare({ method: "POST", path: "/v1/items", body: { price: 4.5, id: item.id } }, { returnRequestBody: true });
    expect(await catalogue().add(item)).toEqual(item);
    expect(mock.requests.map(({ body }) => body)).toEqual([{ id: item.id, price: 4.5 }]);
  });

  test("takes the latest match, and any part may be left open", async () => {
    mock.prepare({ method: "any", path: "any", query: "any", headers: "any", anyBody: true }, { body: [] });
    mock.prepare({ method: "GET", path: "any", query: { ids: [1, 2] } }, { body: [item] });
    expect([await catalogue().list(undefined, [1n, 2n]), await catalogue().list(["a"], [], "t")]).toEqual([[item], []]);
  });

  test("gives replies in turn, under the client's retries", async () => {
    mock.prepare("any", { error: "ECONNRESET" }, { status: 503 }, {});
    await catalogue().health();
    await catalogue().health();
    expect(mock.requests).toHaveLength(4);
  });

  test("fails with a given error, or by the client's own timeout", async () => {
    const error = new Error("Broken");
    mock.prepare("any", { error }, { delayMillis: 60_000 });
    using _ = configured({ "rest-client.requestTimeout": "20ms" });
    expect(await failureOf(catalogue().list())).toBe(error);
    expect(await failureOf(catalogue().list())).toBeInstanceOf(HttpClientTimeoutException);
  });

  test("leaves other clients alone", async () => {
    await getRestClient(Mailer).send();
    expect([server.requests.length, mock.requests.length]).toEqual([1, 0]);
  });

  test.each([
    [{ path: "/a" }, {}, "needs a method and a path"],
    [{ method: "GET", path: "/a?b=1" }, {}, "has no query"],
    [{ method: "GET", path: "/a", body: {} }, {}, "has no body"],
    ["any", { price: 1 }, "write { body: { price: ... } }"],
  ])("refuses %j with %j", (request, response, message) => {
    expect(() => mock.prepare(request, response)).toThrow(message);
  });

  describe("under an injected client", () => {
    const counter = componentTest(Counter);

    test("answers it", async () => {
      mock.prepare("any", { body: [item, item] });
      expect(await counter.instance.count()).toBe(2);
    });
  });

  describe("beside the mock of all clients", () => {
    const all = httpClientMock();

    test("keeps its own client's calls", async () => {
      mock.prepare("any");
      all.prepare({ method: "POST", path: "/mail", version: "v2", versionStrategy: "HEADER" });
      await Promise.all([catalogue().health(), getRestClient(Mailer).send()]);
      expect([mock.requests.length, all.requests.length, server.requests.length]).toEqual([1, 1, 0]);
    });
  });
});

describe("an alternative", () => {
  const counter = componentTest(Counter, { alternatives: [alternative(Catalogue, { list: async () => [item] })] });

  test("replaces the whole client", async () => {
    expect(await counter.instance.count()).toBe(1);
  });
});

test("an unmatched request fails its test and shows the difference, even if the error is caught", async () => {
  using project = new TestProject({
    "test/a.test.ts": `
      import { test } from "bun:test";
      import { type Header, POST, type QueryParameter } from "@rxmicro/rest";
      import { getRestClient, RestClient } from "@rxmicro/rest-client";
      import { httpClientMock } from "@rxmicro/test";
      @RestClient() abstract class Shop {
        @POST("/orders") abstract order: (id: bigint, mode: QueryParameter<string>, key: Header<string, "X-Key">) => Promise<void>;
      }
      const shop = httpClientMock(Shop);
      const order = () => getRestClient(Shop).order(9007199254740993n, "fast", "k").catch(() => {});
      test("differs", async () => {
        shop.prepare({ method: "GET", path: "/other" });
        shop.prepare({ method: "POST", path: "/orders", query: { mode: "slow" }, headers: { "Request-Id": "r" }, body: { id: 9007199254740992n } });
        await order();
      });
      test("has nothing prepared", order);
      test("is not blamed", () => {});`,
  });
  const { stderr, exitCode } = await project.run(["test"], { REST_CLIENT_CONNECTION_STRING: server.url });
  expect(
    stderr,
  ).toContain(`Shop.order sent POST /orders?mode=fast, which matches no prepared request. The nearest differs in:
  query parameter mode: expected "slow", but got "fast"
  header request-id: expected "r", but got none
  header x-key: expected none, but got "k"
  body: expected {"id":9007199254740992}, but got {"id":9007199254740993}`);
  expect(stderr).toContain("but no request is prepared");
  expect(stderr).toMatch(/ 1 pass\n 2 fail/);
  expect([exitCode, server.requests]).toEqual([1, []]);
}, 60_000);
