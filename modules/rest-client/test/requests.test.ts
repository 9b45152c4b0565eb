import { describe, expect, test } from "bun:test";
import { Decimal, type Int } from "@rxmicro/common";
import { ConfigError, DefaultConfigValue } from "@rxmicro/config";
import {
  AddHeader,
  AddQueryParameter,
  BaseUrlPath,
  DELETE,
  GET,
  HEAD,
  Header,
  HeaderMappingStrategy,
  OPTIONS,
  PATCH,
  Parameter,
  ParameterMappingStrategy,
  PathVariable,
  POST,
  PUT,
  type QueryParameter,
  type RepeatHeader,
  RepeatQueryParameter,
  type RequestBody,
  RequestId,
  SetHeader,
  SetQueryParameter,
  ValidationException,
  Version,
} from "@rxmicro/rest";
import {
  getRestClient,
  type HttpClient,
  HttpClientCallFailedException,
  RestClient,
  RestClientConfig,
} from "@rxmicro/rest-client";
import { type RequestIdSupplier, withRequestId } from "@rxmicro/runtime";
import manifest from "../package.json";
import { configured, failureOf, recordingServer } from "./servers";

const server = recordingServer("rest-client");

@HeaderMappingStrategy()
@ParameterMappingStrategy()
class Search {
  @PathVariable("class") type!: string;
  @Header() endpointVersion?: string;
  @Header("UseProxy") useProxy?: boolean;
  pageSize: Int = 20;
  @Parameter("tag") @RepeatQueryParameter() tags?: string[];
  @RequestId() id?: string;
}

interface Line {
  sku: string;
  price: Decimal;
  note?: string | null;
  dryRun?: QueryParameter<boolean, "dry-run">;
}

@RestClient()
export abstract class Shop {
  @GET("/m") abstract get: (a: Int) => Promise<void>;
  @HEAD("/m") abstract head: (a: Int) => Promise<void>;
  @OPTIONS("/m") abstract options: (a: Int) => Promise<void>;
  @DELETE("/m") abstract delete: (a: Int) => Promise<void>;
  @PATCH("/m") abstract patch: (a: Int) => Promise<void>;
  @PUT("/m", { httpBody: false }) abstract putQuery: (a: Int) => Promise<void>;
  @POST("/m") abstract post: (a: Int) => Promise<void>;
  @PUT("/m") abstract put: (a: Int) => Promise<void>;
  @PATCH("/m", { httpBody: true }) abstract patchBody: (a: Int) => Promise<void>;
  @POST("/ping") abstract ping: () => Promise<void>;

  @GET("/${class}") abstract search: (search: Search) => Promise<void>;
  @GET("/plain")
  @HeaderMappingStrategy()
  @ParameterMappingStrategy()
  abstract plain: (
    endpointVersion: Header<string>,
    pageSize: Int,
    proxy?: Parameter<boolean, "use-Proxy">,
  ) => Promise<void>;
  @GET("/lists")
  abstract lists: (
    joined?: string[],
    each?: RepeatQueryParameter<Set<Int>>,
    one?: Header<string[], "X-One">,
    many?: RepeatHeader<string[], "X-Many">,
  ) => Promise<void>;
  @GET("/text") abstract text: (q?: string, h?: Header<string, "X-H">) => Promise<void>;
  @GET("/reports/${name}/pdf") abstract report: (name: string) => Promise<void>;
  @GET("/:category/${type}-${subType}") abstract compound: (
    category: string,
    type: string,
    subType: string,
  ) => Promise<void>;
  @GET("/${a}2${b}") abstract digit: (a: string, b: string) => Promise<void>;

  @POST("/lines") abstract add: (line?: Line) => Promise<void>;
  @POST("/ids") abstract ids: (ids: RequestBody<Int[]>) => Promise<void>;
  @POST("/map") abstract map: (prices: Map<string, { n: number }>) => Promise<void>;
  @PUT("/file") abstract upload: (bytes: RequestBody<Uint8Array>) => Promise<void>;
  @PUT("/file") abstract write: (text: RequestBody<string>, type?: Header<string, "Content-Type">) => Promise<void>;
  @GET("/proxy") abstract forward: (
    token: Header<string, "X-Token">,
    headers: Headers,
    id?: RequestIdSupplier,
  ) => Promise<void>;
}
const shop = () => getRestClient(Shop);

test.each([
  ["get", "GET", "/m?a=1", ""],
  ["head", "HEAD", "/m?a=1", ""],
  ["options", "OPTIONS", "/m?a=1", ""],
  ["delete", "DELETE", "/m?a=1", ""],
  ["patch", "PATCH", "/m?a=1", ""],
  ["putQuery", "PUT", "/m?a=1", ""],
  ["post", "POST", "/m", '{"a":1}'],
  ["put", "PUT", "/m", '{"a":1}'],
  ["patchBody", "PATCH", "/m", '{"a":1}'],
  ["ping", "POST", "/ping", ""],
])("%s sends %s %s", async (name, method, target, body) => {
  expect(await shop()[name](1)).toBeUndefined();
  expect(server.last).toMatchObject({ method, target, body, headers: { accept: "application/json" } });
  expect(server.last.headers["content-type"]).toBe(body ? "application/json" : undefined);
  expect(server.last.headers["user-agent"]).toBe(`rx-micro-http-client/${manifest.version}`);
});

test("a model's fields go to the path, the headers and the query", async () => {
  await shop().search({
    type: "tea",
    endpointVersion: "v1",
    useProxy: false,
    pageSize: 5,
    tags: ["a b", "c"],
    id: "r-1",
  });
  expect(server.last.target).toBe("/tea?page_size=5&tag=a+b&tag=c");
  expect(server.last.headers).toMatchObject({ "endpoint-version": "v1", useproxy: "false", "request-id": "r-1" });
});

test("plain parameters follow the method's strategies and their markers", async () => {
  await shop().plain("v2", 7, true);
  expect(server.last).toMatchObject({
    target: "/plain?page_size=7&use-Proxy=true",
    headers: { "endpoint-version": "v2" },
  });
});

test("lists are joined or repeated, and an empty one is not an absent one", async () => {
  await shop().lists(["a", "b"], new Set([1, 2]), ["c", "d"], ["e", "f"]);
  expect(server.last).toMatchObject({
    target: "/lists?joined=a%7Cb&each=1&each=2",
    headers: { "x-one": "c|d", "x-many": "e, f" },
  });
  await shop().lists([], new Set());
  expect(server.last.target).toBe("/lists?joined=&each=");
  await shop().lists();
  expect(server.last.target).toBe("/lists");
});

test.each([
  ["2024/q1", "/reports/2024%2Fq1/pdf"],
  ["../admin", "/reports/..%2Fadmin/pdf"],
  ["%2e%2e", "/reports/%252e%252e/pdf"],
  ["a?b#c\\d", "/reports/a%3Fb%23c%5Cd/pdf"],
  ["red wine+", "/reports/red%20wine%2B/pdf"],
])("the path value %s stays one segment", async (value, target) => {
  await shop().report(value);
  expect(server.last.target).toBe(target);
});

test("a path value is kept apart from the text after it", async () => {
  await shop().compound("CATEGORY", "TYPE", "SUB-TYPE");
  await shop().compound("c", "x-y", "z");
  expect(server.requests.map(({ path }) => path)).toEqual(["/CATEGORY/TYPE-SUB-TYPE", "/c/x%2Dy-z"]);
});

test.each([
  ["report", [".."], `Invalid path "name": It cannot be empty, '.' or '..'!`],
  ["report", ["."], "cannot be empty"],
  ["report", [""], "cannot be empty"],
  ["report", [undefined], 'Path "name" is required!'],
  ["report", ["\ud800"], "surrogate"],
  ["digit", ["a b", "c"], "cannot be told from the '2'"],
  ["text", [""], 'Invalid parameter "q": It is empty'],
  ["text", ["\udc00"], "surrogate"],
  ["text", ["q", "a\r\nX-Evil: 1"], 'Invalid header "X-H"'],
  ["text", ["q", " padded"], "no blank"],
  ["text", ["q", "€"], "Latin-1"],
  ["lists", [["a|b"]], `Invalid parameter "joined": An item holds '|'`],
  ["lists", [["a", ""]], "An item is empty"],
  ["lists", [[null]], "An item is empty"],
  ["lists", [[], undefined, ["a, b"]], "An item holds ', '"],
  ["lists", [[], undefined, [], ["a|b"]], `Invalid header "X-Many": An item holds '|'`],
  ["write", ["\ud800"], "surrogate"],
])("%s refuses %j, which could not be read back", async (name, args, message) => {
  const error = await failureOf(shop()[name](...args));
  expect(error).toBeInstanceOf(ValidationException);
  expect(error.message).toContain(message);
  expect(server.requests).toEqual([]);
});

test("a body holds the declared fields alone, beside the query", async () => {
  await shop().add({ sku: "A", price: Decimal.of("4.50"), note: null, dryRun: true, secret: 1 } as Line);
  expect(server.last).toMatchObject({ target: "/lines?dry-run=true", body: '{"sku":"A","price":4.50,"note":null}' });
  await shop().add();
  expect(server.last).toMatchObject({ target: "/lines", body: "" });
});

test("a list, a map, bytes or text can be the whole body", async () => {
  await shop().ids([1, 2]);
  await shop().map(new Map([["a", { n: 1 }]]));
  await shop().upload(Uint8Array.of(104, 105));
  await shop().write("é");
  await shop().write("a,b", "text/csv");
  expect(server.requests.map(({ body, headers }) => [body, headers["content-type"]])).toEqual([
    ["[1,2]", "application/json"],
    ['{"a":{"n":1}}', "application/json"],
    ["hi", "application/octet-stream"],
    ["é", "text/plain; charset=utf-8"],
    ["a,b", "text/csv"],
  ]);
});

test("whole Headers are copied, but not over a named one, nor those of the transport", async () => {
  await shop().forward(
    "own",
    new Headers({ "X-Token": "copied", Accept: "text/csv", Host: "other", "Content-Length": "9" }),
  );
  expect(server.last.headers).toMatchObject({ "x-token": "own", accept: "text/csv", host: new URL(server.url).host });
  expect(server.last.headers["content-length"]).toBeUndefined();
});

test("the current request's id goes out, unless the call names another", async () => {
  await shop().ping();
  await withRequestId("current", () => shop().ping());
  await withRequestId("current", () => shop().search({ type: "a", pageSize: 1 }));
  await withRequestId("current", () => shop().search({ type: "a", pageSize: 1, id: "field" }));
  await withRequestId("current", () => shop().forward("t", new Headers(), { requestId: "supplier" }));
  await withRequestId("no\nheader", () => shop().ping());
  expect(server.requests.map(({ headers }) => headers["request-id"])).toEqual([
    undefined,
    "current",
    "current",
    "field",
    "supplier",
    undefined,
  ]);
});

@RestClient()
@SetHeader("Mode", "Demo")
@AddHeader("X-Tag", "class")
@SetQueryParameter("mode", "demo & more")
@Version("v2", { strategy: "HEADER" })
abstract class Fixed {
  @GET("/one") abstract one: () => Promise<void>;
  @POST("/two")
  @AddHeader("x-tag", "method")
  @SetHeader("Mode", "Live")
  @SetHeader("Accept", "text/csv")
  @AddQueryParameter("mode", "second")
  @AddQueryParameter({ name: "debug", value: "true" })
  abstract two: (n: Int) => Promise<void>;
  @GET("/three") abstract three: (
    q: string,
    mode?: string,
    tags?: Header<string[], "X-Tag">,
    own?: Header<string, "Mode">,
  ) => Promise<void>;
}

@Version("v1")
@BaseUrlPath("api", { position: "BEFORE_VERSION" })
@BaseUrlPath("/shelves")
abstract class Crud<T> {
  @GET("/${id}") abstract find: (id: Int) => Promise<T>;
}

@RestClient()
export abstract class Shelves extends Crud<{ label: string }> {}

describe("static values and versions", () => {
  test("the class's apply to every method", async () => {
    await getRestClient(Fixed).one();
    expect(server.last).toMatchObject({
      target: "/one?mode=demo+%26+more",
      headers: { mode: "Demo", "x-tag": "class", "api-version": "v2" },
    });
  });

  test("a method adds to them or replaces them, also beside a body", async () => {
    await getRestClient(Fixed).two(1);
    expect(server.last).toMatchObject({
      target: "/two?mode=demo+%26+more&mode=second&debug=true",
      headers: { mode: "Live", "x-tag": "class, method", accept: "text/csv" },
      body: '{"n":1}',
    });
  });

  test("they come before the arguments; a single value of the same name replaces them", async () => {
    await getRestClient(Fixed).three("x");
    expect(server.last.target).toBe("/three?mode=demo+%26+more&q=x");
    await getRestClient(Fixed).three("x", "own", ["a", "b"], "Own");
    expect(server.last).toMatchObject({
      target: "/three?q=x&mode=own",
      headers: { "x-tag": "class, a|b", mode: "Own" },
    });
  });

  test("base paths, a URL version and a generic base class's methods", async () => {
    server.answer = () => Response.json({ label: "Tools" });
    expect(await getRestClient(Shelves).find(7)).toEqual({ label: "Tools" });
    expect(server.last.target).toBe("/api/v1/shelves/7");
  });
});

export enum Mode {
  PRODUCTION,
  TEST,
}

export class MapsConfig extends RestClientConfig {
  useProxy = true;
  mode = Mode.PRODUCTION;
}

@RestClient({ configClass: MapsConfig })
@DefaultConfigValue("mode", "TEST")
@BaseUrlPath("/maps")
@SetHeader("Authorization", "Bearer ${accessKey}")
export abstract class Maps {
  protected abstract readonly http: HttpClient;

  @PUT("/")
  @AddHeader("Debug", "Use-Proxy=${useProxy}, Mode=${mode}")
  @AddHeader("Endpoint", "${schema} ${host} ${port} ${connectionString}")
  @AddQueryParameter("key", "${accessKey}")
  abstract put: () => Promise<void>;

  async twice() {
    await this.put();
    await this.put();
  }

  byHand(method, path, options?) {
    return this.http.send(method, path, options);
  }
}

describe("a config class of its own", () => {
  const maps = recordingServer("maps", { accessKey: "k&1", useProxy: false });

  test("fills in expressions", async () => {
    await getRestClient(Maps).put();
    expect(maps.last).toMatchObject({
      target: "/maps?key=k%261",
      headers: {
        authorization: "Bearer k&1",
        debug: "Use-Proxy=false, Mode=TEST",
        endpoint: `HTTP 127.0.0.1 ${new URL(maps.url).port} ${maps.url}`,
      },
    });
    expect(server.requests).toEqual([]);
  });

  test("a value that no header can carry is a config error that does not quote it", async () => {
    const client = getRestClient(Maps);
    using _ = configured({ "maps.accessKey": "top\nsecret" });
    const error = await failureOf(client.put());
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.message).toMatch(/^(?!.*secret).*Authorization of Maps/s);
  });

  test("hand-written methods call generated ones", async () => {
    await getRestClient(Maps).twice();
    expect(maps.requests).toHaveLength(2);
  });

  test("hand-written methods send requests of their own", async () => {
    maps.answer = () => Response.json({ ok: true }, { status: 201 });
    const options = { query: { a: [1, 2], b: "", c: undefined }, headers: { "X-N": 1 }, body: { id: 2n ** 60n } };
    const reply = await getRestClient(Maps).byHand("post", "/tiles", options);
    expect([reply.status, reply.text(), reply.json()]).toEqual([201, '{"ok":true}', { ok: true }]);
    expect(maps.last).toMatchObject({
      method: "POST",
      target: "/maps/tiles?a=1&a=2&b=",
      body: '{"id":1152921504606846976}',
      headers: { authorization: "Bearer k&1", "x-n": "1", "content-type": "application/json" },
    });
    maps.answer = () => new Response(null, { status: 404 });
    expect(await failureOf(getRestClient(Maps).byHand("GET", "/"))).toBeInstanceOf(HttpClientCallFailedException);
  });

  test.each(["tiles", "/a/../b", "/a/%2E%2e", "/a?b=1", "/a\\b", "/.\t./b"])(
    "the hand-written path %j is refused",
    async (path) => {
      expect(await failureOf(getRestClient(Maps).byHand("GET", path))).toBeInstanceOf(ValidationException);
      expect(maps.requests).toEqual([]);
    },
  );
});

test("getRestClient gives one instance of the class, and refuses any other class", () => {
  expect(shop()).toBe(shop());
  expect(shop()).toBeInstanceOf(Shop);
  expect(() => getRestClient(Search)).toThrow("Search is not a REST client");
});

test.each([
  [{ host: "http://pricing" }, "set connectionString"],
  [{ maxRedirects: -1 }, "maxRedirects"],
  [{ retryMaxAttempts: 0 }, "retryMaxAttempts must be at least 1"],
  [{ requestTimeout: Temporal.Duration.from("-PT1S") }, "requestTimeout must not be negative"],
])("the config %j is refused", (values, message) => {
  expect(() => RestClientConfig.of(values).validate()).toThrow(message);
});
