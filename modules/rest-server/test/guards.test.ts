import { beforeEach, describe, expect, test } from "bun:test";
import { BaseUrlPath, DELETE, GET, HEAD, PATCH, POST, Version } from "@rxmicro/rest";
import {
  EnableCrossOriginResourceSharing,
  ForbiddenException,
  Guard,
  GuardCredentials,
  type GuardedRequest,
  Principal,
  type RequestGuard,
  restRoutes,
  StaticResources,
  Unguarded,
} from "@rxmicro/rest-server";
import { Elysia } from "elysia";
import { rawHttp } from "./raw-http";
import { restServiceTest } from "./service-test";

export interface User {
  name: string;
  admin: boolean;
}

let calls: string[] = [];
beforeEach(() => {
  calls = [];
});

export class Users {
  find(token: string | null): User | undefined {
    return token?.startsWith("Bearer ") ? { name: token.slice(7), admin: token === "Bearer root" } : undefined;
  }
}

export class SessionGuard implements RequestGuard<User> {
  constructor(private readonly users: Users) {}

  async authorize({ headers }: GuardedRequest) {
    calls.push("session");
    return this.users.find(headers.get("authorization"));
  }
}

export class AdminGuard implements RequestGuard {
  authorize(request: GuardedRequest) {
    calls.push("admin");
    return request.principalOf(SessionGuard).admin;
  }
}

export class OwnerGuard implements RequestGuard {
  authorize({ principalOf, pathVariable, remoteAddress, query }: GuardedRequest) {
    if (principalOf(SessionGuard).name !== pathVariable("owner")) throw new ForbiddenException("Not yours");
    return { remoteAddress, view: query("view") };
  }
}

@GuardCredentials({ header: "X-Partner" })
export class KeyGuard implements RequestGuard<string> {
  authorize({ headers }: GuardedRequest) {
    return headers.get("x-partner");
  }
}

export class FaultyGuard implements RequestGuard {
  authorize({ query }: GuardedRequest): unknown {
    const faults = {
      throws: () => JSON.parse("{"),
      rejects: () => Promise.reject(new Error("down")),
      rejectsWithNothing: () => Promise.reject(),
      returnsError: () => new ForbiddenException(),
      returnsResponse: () => new Response(null, { status: 403 }),
      returnsZero: () => 0,
      findsNoRows: async () => [],
      findsAnEmptySet: () => new Set(),
      returnsAFunction: () => () => false,
      returnsAnObservable: () => ({ subscribe() {}, pipe() {} }),
      async *yieldsFalse() {
        yield false;
      },
    };
    return faults[query("fault")]();
  }
}

@BaseUrlPath("/account")
@Guard(SessionGuard)
@EnableCrossOriginResourceSharing()
@StaticResources(["/package.json", "/src/**"])
export class Account {
  @GET("/me")
  me(@Principal() user: User) {
    return user;
  }

  @POST("/notes")
  write(@Principal() user: User, note: { text: string }) {
    calls.push("handler");
    return { by: user.name, text: note.text };
  }

  @DELETE("/all")
  @Guard(AdminGuard)
  wipe(@Principal() user: User) {
    return { by: user.name };
  }

  @GET("/of/${owner}")
  @Guard(OwnerGuard)
  of(owner: string, @Principal(OwnerGuard) seen: { remoteAddress: string; view: string | undefined }) {
    return { owner, ...seen };
  }

  @GET("/partner")
  @Guard(KeyGuard)
  partner(@Principal() key: string, @Principal() user: User) {
    return { key, name: user.name };
  }

  @POST("/sign-in")
  @Unguarded()
  signIn() {}
}

@Guard(SessionGuard)
export abstract class Base {
  @GET("/inherited")
  inherited() {}

  @GET("/overridden")
  @Guard(AdminGuard)
  overridden() {}

  @GET("/open-in-base")
  @Unguarded()
  open() {}
}

@Guard(KeyGuard)
export class Derived extends Base {
  @Guard(SessionGuard)
  override overridden() {}
}

export class Routes {
  @GET("/faulty")
  @Guard(FaultyGuard)
  faulty() {
    calls.push("handler");
  }

  @GET("/report")
  @Guard(SessionGuard)
  report() {}

  @HEAD("/report")
  reportHead() {}

  @POST("/report")
  submit() {}

  @POST("/pair")
  @Guard(SessionGuard)
  withBody(text?: string) {
    return { text };
  }

  @POST("/pair", { httpBody: false })
  withoutBody() {}

  @PATCH("/mixed", { httpBody: true })
  @Unguarded()
  openWithBody(text?: string) {
    return { text };
  }

  @PATCH("/mixed")
  @Guard(SessionGuard)
  closedWithoutBody() {}
}

@Version("v2", { strategy: "HEADER" })
export class ReportV2 {
  @GET("/report")
  report() {}
}

@Version("v3", { strategy: "HEADER" })
export class ReportV3 {
  @GET("/report")
  @Unguarded()
  report() {}
}

const as = (name, more = {}) => ({ headers: { Authorization: `Bearer ${name}`, ...more } });

describe("a guarded service", () => {
  const service = restServiceTest([Account, Derived, Routes, ReportV2, ReportV3]);
  const { http } = service;
  const statusOf = async (method, path, options = {}) => (await http.send(method, path, options)).status;

  test("hands the principal to the handler, from a guard whose dependencies are injected", async () => {
    expect((await http.get("/account/me?name=root", as("ann"))).body).toEqual({ name: "ann", admin: false });
    expect((await http.post("/account/notes", { text: "a" }, as("ann"))).body).toEqual({ by: "ann", text: "a" });
  });

  test("no principal is a 401 with a challenge", async () => {
    const { status, body, headers } = await http.get("/account/me");
    expect([status, body, headers.get("www-authenticate")]).toEqual([401, { message: "Unauthorized" }, "Bearer"]);
    expect((await http.get("/account/partner", as("ann"))).headers.get("www-authenticate")).toBe(
      'ApiKey header="X-Partner"',
    );
  });

  test("the class's guards run first, and false is a 403", async () => {
    expect([await statusOf("DELETE", "/account/all"), calls]).toEqual([401, ["session"]]);
    expect(await statusOf("DELETE", "/account/all", as("ann"))).toBe(403);
    expect((await http.delete("/account/all", as("root"))).body).toEqual({ by: "root" });
  });

  test("a guard sees the path, the query and the peer", async () => {
    expect((await http.get("/account/of/a%20b?view=full", as("a b"))).body).toEqual({
      owner: "a b",
      remoteAddress: "127.0.0.1",
      view: "full",
    });
    expect(await http.get("/account/of/bob", as("ann"))).toMatchObject({ status: 403, body: { message: "Not yours" } });
  });

  test("each parameter gets the principal of its type", async () => {
    expect((await http.get("/account/partner", as("ann", { "X-Partner": "k" }))).body).toEqual({
      key: "k",
      name: "ann",
    });
  });

  test("the answer does not wait for the body, or depend on it", async () => {
    const head = "POST /account/notes HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Length: 500\r\n\r\n{";
    expect(await rawHttp(service.port, head)).toStartWith("HTTP/1.1 401");
    expect(await statusOf("POST", "/account/notes", { body: "not JSON" })).toBe(401);
    expect(calls).not.toContain("handler");
  });

  test.each([
    ["throws", 500],
    ["rejects", 500],
    ["rejectsWithNothing", 500],
    ["returnsError", 403],
    ["returnsResponse", 500],
    ["returnsZero", 401],
    ["findsNoRows", 401],
    ["findsAnEmptySet", 401],
    ["returnsAFunction", 500],
    ["returnsAnObservable", 500],
    ["yieldsFalse", 500],
  ])("a guard that %s lets no one in", async (fault, status) => {
    expect([await statusOf("GET", `/faulty?fault=${fault}`), calls]).toEqual([status, []]);
  });

  test.each([
    ["HEAD", "/account/me", {}],
    ["GET", "/account/me/", {}],
    ["GET", "/package.json", {}],
    ["HEAD", "/src/index.ts", {}],
    ["HEAD", "/report", {}],
    ["GET", "/report", { "Api-Version": "v2" }],
    ["HEAD", "/report", { "Api-Version": "v2" }],
    ["GET", "/report", { "Api-Version": "unknown" }],
    ["POST", "/pair", {}],
    ["PATCH", "/mixed", {}],
  ])("%s %s %j is covered", async (method, path, headers) => {
    expect([await statusOf(method, path, { headers }), await statusOf(method, path, as("ann", headers))]).toEqual([
      401, 200,
    ]);
  });

  test("another method of the path, and what is @Unguarded, are open", async () => {
    expect([
      await statusOf("POST", "/report"),
      await statusOf("POST", "/account/sign-in"),
      await statusOf("GET", "/report", { headers: { "Api-Version": "v3" } }),
      await statusOf("PATCH", "/mixed", { body: { text: "a" } }),
    ]).toEqual([200, 200, 200, 200]);
  });

  test("a body that turns out empty meets the guards of the handler that gets it", async () => {
    const request =
      "PATCH /mixed HTTP/1.1\r\nHost: a\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n";
    expect(await rawHttp(service.port, request)).toStartWith("HTTP/1.1 401");
  });

  test("a subclass adds guards, and cannot lose any", async () => {
    const key = { "X-Partner": "k" };
    const statuses = (path) =>
      Promise.all(
        [{}, { headers: key }, as("root"), as("ann", key), as("root", key)].map((each) => statusOf("GET", path, each)),
      );
    expect(await statuses("/inherited")).toEqual([401, 401, 401, 200, 200]);
    expect(await statuses("/overridden")).toEqual([401, 401, 401, 403, 200]);
    expect(await statuses("/open-in-base")).toEqual([401, 200, 401, 200, 200]);
  });

  test("a preflight is not guarded and allows the credentials; a 401 has the CORS headers", async () => {
    const Origin = "https://shop.example";
    const preflight = await http.options("/account/partner", {
      headers: {
        Origin,
        "Access-Control-Request-Method": "GET",
        "Access-Control-Request-Headers": "authorization,x-partner",
      },
    });
    expect([preflight.status, preflight.headers.get("access-control-allow-headers"), calls]).toEqual([
      200,
      "Authorization, X-Partner",
      [],
    ]);
    const refused = await http.get("/account/me", { headers: { Origin } });
    expect([refused.status, refused.headers.get("access-control-allow-origin")]).toEqual([401, Origin]);
  });
});

test("restRoutes is guarded from its first request", async () => {
  const app = new Elysia().use(restRoutes(Account, Routes));
  const send = async (path, init) => (await app.handle(new Request(`http://localhost${path}`, init))).status;
  expect(
    await Promise.all([
      send("/account/me"),
      send("/src/index.ts"),
      send("/pair", { method: "POST", body: "{}" }),
      send("/account/me", as("ann")),
    ]),
  ).toEqual([401, 401, 401, 200]);
});
