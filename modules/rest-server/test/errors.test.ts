import { describe, expect, test } from "bun:test";
import type { Long } from "@rxmicro/common";
import { configureLogger } from "@rxmicro/logger";
import { captureLogs } from "@rxmicro/logger/internal";
import {
  BaseUrlPath,
  GET,
  Header,
  HttpErrorException,
  InternalHttpErrorException,
  PermanentRedirectException,
  PUT,
  TemporaryRedirectException,
  ValidationException,
} from "@rxmicro/rest";
import { restServiceTest } from "./service-test";

class NoSuchParcel extends HttpErrorException {
  override name = "NoSuchParcel";

  constructor(id: number) {
    super(404, "No parcel ?", id);
  }
}

class OverQuota extends HttpErrorException {
  @Header("Retry-After") retryAfter = 30;

  constructor(readonly used: Long) {
    super(429, "not sent");
  }
}

class FarOverQuota extends OverQuota {
  banned = true;
}

class Coded extends HttpErrorException {
  declare message: string;
  code = "LATE";
}

const ERRORS: Record<string, () => unknown> = {
  parcel: () => new NoSuchParcel(7),
  silent: () => new HttpErrorException(403),
  invalid: () => new ValidationException("day ? is closed", "?"),
  internal: () => new InternalHttpErrorException("The ledger is closed"),
  quota: () => new OverQuota(9007199254740993n),
  far: () => new FarOverQuota(1n),
  coded: () => new Coded(409, "Too late"),
  bug: () => new TypeError("password=hunter2"),
  text: () => "just text",
  status: () => new HttpErrorException(42, "odd"),
};

@BaseUrlPath("/api")
class Failing {
  @GET("/thrown/${name}")
  thrown(name: string) {
    throw ERRORS[name]!();
  }

  @GET("/rejected/${name}")
  rejected(name: string): Promise<void> {
    return Promise.reject(ERRORS[name]!());
  }

  @PUT("/old")
  old() {
    throw new PermanentRedirectException("/new");
  }

  @PUT("/new")
  current(word: string) {
    return { word };
  }

  @GET("/redirect")
  redirect(to: string, argument = "") {
    throw new TemporaryRedirectException(to, argument);
  }
}

describe("by default", () => {
  const service = restServiceTest(Failing);

  describe.each(["thrown", "rejected"])("%s", (how) => {
    test.each([
      ["parcel", 404, { message: "No parcel 7" }],
      ["silent", 403, undefined],
      ["invalid", 400, { message: "Day ? is closed" }],
      ["internal", 500, { message: "The ledger is closed" }],
      ["quota", 429, { used: 9007199254740993n }],
      ["far", 429, { used: 1, banned: true }],
      ["coded", 409, { message: "Too late", code: "LATE" }],
      ["bug", 500, { message: "Internal Server Error" }],
      ["text", 500, { message: "Internal Server Error" }],
      ["status", 500, { message: "Internal Server Error" }],
    ])("%s", async (name, status, body) => {
      using _ = captureLogs();
      const response = await service.http.get(`/api/${how}/${name}`);
      expect([response.status, response.body]).toEqual([status, body]);
    });
  });

  test("an exception's header fields are headers", async () => {
    expect((await service.http.get("/api/thrown/quota")).headers.get("retry-after")).toBe("30");
  });

  test("an unexpected error is logged with the request's id", async () => {
    using logs = captureLogs();
    await service.http.get("/api/rejected/bug", { headers: { "Request-Id": "r7" } });
    expect(logs.records).toMatchObject([
      {
        level: "ERROR",
        requestId: "r7",
        message: "GET /api/rejected/bug failed",
        error: { message: "password=hunter2" },
      },
    ]);
  });

  test("a request with no route is logged at DEBUG", async () => {
    configureLogger({ levels: { "rxmicro.rest-server": "DEBUG" } });
    using logs = captureLogs();
    await service.http.get("/nowhere");
    expect(logs.records).toMatchObject([{ level: "DEBUG", message: "GET /nowhere answered 404: no route" }]);
  });

  test("a thrown string is logged as the error", async () => {
    using logs = captureLogs();
    await service.http.get("/api/thrown/text");
    expect(logs.records).toMatchObject([{ message: "GET /api/thrown/text failed", error: "just text" }]);
  });

  test("a redirect keeps the method and the body", async () => {
    const { status, headers, text } = await service.http.put("/api/old", { word: "a" });
    expect([status, headers.get("location"), text]).toEqual([308, "/api/new", ""]);
    expect((await service.http.put("/api/old", { word: "a" }, { followRedirects: true })).body).toEqual({ word: "a" });
  });

  test.each([
    ["next", "", "/api/next"],
    ["/api/next", "", "/api/next"],
    ["/apiary", "", "/api/apiary"],
    ["https://example.com/a?b=1", "", "https://example.com/a?b=1"],
    ["/files/?", "a/b c", "/api/files/a%2Fb%20c"],
    ["/find?q=?", "a&b", "/api/find?q=a%26b"],
    ["/?", "/example.com", "/api/%2Fexample.com"],
    ["/é\r\nA: b", "", "/api/%C3%A9%0D%0AA:%20b"],
  ])("a redirect to %j with %j", async (to, argument, location) => {
    const { status, headers } = await service.http.get("/api/redirect", { query: { to, argument } });
    expect([status, headers.get("location")]).toEqual([307, location]);
  });
});

describe("in development mode", () => {
  const service = restServiceTest(Failing, { config: { "rest-server.developmentMode": true } });

  test("the error's message is shown, indented", async () => {
    using _ = captureLogs();
    expect((await service.http.get("/api/thrown/bug")).text).toBe('{\n  "message": "password=hunter2"\n}');
  });
});
