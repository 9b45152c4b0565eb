import { describe, expect, test } from "bun:test";
import {
  BaseUrlPath,
  DELETE,
  GET,
  HEAD,
  OPTIONS,
  PATCH,
  PathVariable,
  POST,
  PUT,
  RequestMethod,
  Version,
} from "@rxmicro/rest";
import { SetStatusCode, startRestServer } from "@rxmicro/rest-server";
import * as fc from "fast-check";
import { rawHttp, rawRequest } from "./raw-http";
import { restServiceTest } from "./service-test";

const by = (handler: string) => ({ handler });

class Methods {
  @GET("/both")
  @OPTIONS("/both")
  @DELETE("/both")
  @PATCH("/both")
  @POST("/both", { httpBody: false })
  @PUT("/both", { httpBody: false })
  withoutBody(word: string, @RequestMethod() method: string) {
    return { from: "query", method, word };
  }

  @PATCH("/both", { httpBody: true })
  @POST("/both")
  @PUT("/both")
  withBody(word: string) {
    return { from: "body", word };
  }

  @POST("/body")
  @PATCH("/query")
  lenient(word = "none") {
    return { word };
  }

  @GET("/own-head")
  get() {}

  @HEAD("/own-head")
  @SetStatusCode(202)
  head() {}

  @GET("/own-head/not")
  @SetStatusCode(203)
  impliedHead() {
    return by("get");
  }

  @DELETE("/gone")
  @SetStatusCode(204)
  remove() {}
}

describe("by method and body", () => {
  const service = restServiceTest(Methods);

  test.each(["GET", "POST", "PUT", "PATCH", "OPTIONS", "DELETE"])("%s with a query", async (method) => {
    expect((await service.http.send(method, "/both?word=a")).body).toEqual({ from: "query", method, word: "a" });
  });

  test.each(["POST", "PUT", "PATCH"])("%s with a body", async (method) => {
    const { body } = await service.http.send(method, "/both?word=ignored", { body: { word: "a" } });
    expect(body).toEqual({ from: "body", word: "a" });
  });

  test("an empty chunked body counts as none", async () => {
    const head = "POST /both?word=a HTTP/1.1\r\nHost: a\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n";
    expect(await rawHttp(service.port, head, "0\r\n\r\n")).toContain('"from":"query"');
  });

  test("no body on a body route reads as {}", async () => {
    expect((await service.http.post("/body")).body).toEqual({ word: "none" });
  });

  test("a body for a handler that reads the query is refused", async () => {
    expect(await service.http.patch("/query", { word: "a" })).toMatchObject({
      status: 400,
      body: { message: "Invalid http body: This handler reads its parameters from the query, not from a body!" },
    });
  });

  test("DELETE with a JSON content type and no body runs", async () => {
    expect(
      (await service.http.delete("/both?word=a", { headers: { "Content-Type": "application/json" } })).status,
    ).toBe(200);
  });

  test("a HEAD handler wins over GET", async () => {
    expect((await service.http.head("/own-head")).status).toBe(202);
  });

  test("HEAD on a GET route has GET's status and headers, and no body bytes", async () => {
    const reply = await rawRequest(service.port, "HEAD /own-head/not");
    expect(reply).toMatch(/^HTTP\/1.1 203 .*content-length: 17\r\n/is);
    expect(reply).toMatch(/content-type: application\/json\r\n/i);
    expect(reply).toEndWith("\r\n\r\n");
  });

  test("a 204 has no body bytes", async () => {
    expect(await rawRequest(service.port, "DELETE /gone")).toMatch(/^HTTP\/1.1 204 .*\r\n\r\n$/s);
  });

  test("an unknown path is 404, and another method 405 with Allow", async () => {
    expect(await service.http.get("/nothing")).toMatchObject({ status: 404, body: { message: "Handler not found" } });
    const { status, headers } = await service.http.put("/own-head/not");
    expect([status, headers.get("allow")]).toEqual([405, "GET, HEAD"]);
    expect(await rawRequest(service.port, "PURGE /gone")).toStartWith("HTTP/1.1 405");
  });

  test("one trailing slash is ignored, and case matters", async () => {
    const statuses = ["/own-head/", "/own-head//", "/Own-Head"].map(
      async (path) => (await service.http.get(path)).status,
    );
    expect(await Promise.all(statuses)).toEqual([200, 404, 404]);
  });

  test("HTTP/1.0 with no Host is answered as HTTP/1.1", async () => {
    expect(await rawHttp(service.port, "GET /both?word=a HTTP/1.0\r\n\r\n")).toMatch(/^HTTP\/1.1 200 .*"word":"a"/s);
  });

  test("a short Host does not shift the path", async () => {
    expect(await rawRequest(service.port, "GET /xx/own-head")).toStartWith("HTTP/1.1 404");
  });
});

describe("with handlerNotFoundErrorStatusCode", () => {
  const config = { "rest-server.handlerNotFoundErrorStatusCode": 400, "rest-server.handlerNotFoundErrorMessage": "No" };
  const service = restServiceTest(Methods, { config });

  test.each(["/nothing", "/gone"])("GET %s", async (path) => {
    expect(await service.http.get(path)).toMatchObject({ status: 400, body: { message: "No" } });
  });
});

class Triple {
  category!: string;
  @PathVariable("class") type!: string;
  @PathVariable() subType!: string;
}

class Paths {
  @GET("/1/${category}/${class}/${subType}")
  @GET("/1/${category}/${class}_${subType}")
  @GET("/1/${category}-${class}-${subType}")
  @GET("/1-${category}-${class}-${subType}")
  model({ category, type, subType }: Triple) {
    return [category, type, subType];
  }

  @GET("/2/:subType/:category/:class")
  @GET("/2-${category}-${class}-${subType}")
  plain(category: string, @PathVariable("class") type: string, subType: string) {
    return [category, type, subType];
  }

  @GET("/tags/${tag}")
  @GET("/tags")
  tag(tag?: string) {
    return { tag };
  }

  @GET("/tags/all")
  @GET("/café/a:b")
  @GET(" spaced//out/ ")
  exact() {
    return by("exact");
  }

  @POST("/tags/new")
  create() {}

  @GET("/order/${a}/x")
  first(a: string) {
    return by(`first ${a}`);
  }

  @GET("/order/b/${c}")
  @GET("/files/${c}.json")
  second(c: string) {
    return by(`second ${c}`);
  }
}

describe("by path", () => {
  const service = restServiceTest(Paths);
  const get = async (path) => (await service.http.get(path)).body;

  test.each(["/1/a/b/c", "/1/a/b_c", "/1/a-b-c", "/1-a-b-c", "/2/c/a/b", "/2-a-b-c"])("%s", async (path) => {
    expect(await get(path)).toEqual(["a", "b", "c"]);
  });

  test("a variable runs to the first separator, and an encoded one is part of the value", async () => {
    expect(await get("/1/a-b-c-d")).toEqual(["a", "b", "c-d"]);
    expect(await get("/1/a%2Db-c-d")).toEqual(["a-b", "c", "d"]);
    expect(await get("/1/-b-c")).toEqual(["", "b", "c"]);
    expect(await get("/1/a-b-")).toEqual({ message: "Handler not found" });
    expect(await get("/files/v1.2.json")).toEqual(by("second v1.2"));
  });

  test.each([
    ["red%20wine", "red wine"],
    ["a%2Fb", "a/b"],
    ["a+b", "a+b"],
    ["%2520", "%20"],
    ["new", "new"],
  ])("/tags/%s is decoded once, after routing", async (sent, tag) => {
    expect(await get(`/tags/${sent}`)).toEqual({ tag });
  });

  test.each(["%zz", "%ff", "%"])("/tags/%s is a 400", async (sent) => {
    expect(await service.http.get(`/tags/${sent}`)).toMatchObject({
      status: 400,
      body: { message: `Invalid path "tag": Expected percent-encoded UTF-8, but actual is '${sent}'!` },
    });
  });

  test("any text survives a path and a query", async () => {
    const text = fc.string({ unit: "grapheme", minLength: 1 }).filter((tag) => !/^(\.\.?|all)$/.test(tag));
    const property = fc.asyncProperty(text, async (tag) => {
      expect(await get(`/tags/${encodeURIComponent(tag)}`)).toEqual({ tag });
      expect(await get(`/tags?${new URLSearchParams({ tag })}`)).toEqual({ tag });
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test.each(["/tags/all", "/café/a:b", "/spaced/out"])("the exact path %s", async (path) => {
    expect(await get(path)).toEqual(by("exact"));
  });

  test("templates are tried in the order declared", async () => {
    expect(await get("/order/b/x")).toEqual(by("first b"));
    expect(await get("/order/b/y")).toEqual(by("second y"));
  });
});

abstract class Versioned {
  abstract readonly label: string;

  @PATCH("/item")
  update() {
    return by(this.label);
  }
}

class Unversioned extends Versioned {
  label = "none";

  @GET("/only-here")
  other() {
    return by("other");
  }
}

@Version("v1", { strategy: "HEADER" })
class HeaderV1 extends Versioned {
  label = "header 1";
}

@Version("v2", { strategy: "HEADER" })
class HeaderV2 extends Versioned {
  label = "header 2";
}

@Version("v1")
class UrlV1 extends Versioned {
  label = "url 1";
}

@BaseUrlPath("shop")
@Version("v2")
@BaseUrlPath("/api", { position: "BEFORE_VERSION" })
class UrlV2 extends Versioned {
  label = "url 2";
}

describe("by version", () => {
  const service = restServiceTest([Unversioned, HeaderV1, HeaderV2, UrlV1, UrlV2]);

  test.each([
    ["/item", "v1", "header 1"],
    ["/item", "v2", "header 2"],
    ["/item", "v3", "none"],
    ["/item", undefined, "none"],
    ["/v1/item", undefined, "url 1"],
    ["/api/v2/shop/item", "v1", "url 2"],
  ])("%s with Api-Version %s", async (path, version, label) => {
    expect((await service.http.patch(path, undefined, { headers: { "Api-Version": version } })).body).toEqual(
      by(label),
    );
  });

  test("a version header does not hide unversioned routes", async () => {
    expect((await service.http.get("/only-here", { headers: { "Api-Version": "v1" } })).body).toEqual(by("other"));
  });
});

class Rival extends Versioned {
  label = "rival";
}

test("two controllers with one route do not start", async () => {
  await expect(startRestServer(Unversioned, Rival)).rejects.toThrow(
    "PATCH /item has two handlers: Unversioned.update and Rival.update",
  );
});

test("a server with no controller does not start", async () => {
  await expect(startRestServer()).rejects.toThrow("given no controller");
  await expect(startRestServer({ controllers: [] })).rejects.toThrow("given no controller");
});

test("a class with no handlers does not start", async () => {
  await expect(startRestServer(Triple)).rejects.toThrow("Triple is not a REST controller");
});
