import { afterAll, describe, expect, test } from "bun:test";
import { integrationTest } from "../src";

describe("a running service", () => {
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      const { pathname, search } = new URL(request.url);
      if (pathname === "/moved") return Response.redirect("/here");
      if (pathname === "/slow") await Bun.sleep(200);
      return Response.json([pathname + search, request.headers.get("api-version"), request.headers.get("x-key")]);
    },
  });
  const { http } = integrationTest({
    url: () => server.url.href,
    readyPath: "/ready",
    http: { headers: { "X-Key": "a" } },
  });
  afterAll(() => server.stop(true));

  test.each([
    [{}, "/", ["/", null, "a"]],
    [{ version: "v1", baseUrlPath: "/shop/" }, "items", ["/v1/shop/items", null, "a"]],
    [{ version: "v1", baseUrlPath: "shop", baseUrlPosition: "BEFORE_VERSION" }, "/?q=1", ["/shop/v1?q=1", null, "a"]],
    [{ version: "v2", versionStrategy: "HEADER", headers: { "x-key": "b" } }, "/items", ["/items", "v2", "b"]],
    [{ followRedirects: true, headers: { "X-Key": undefined } }, "/moved", ["/here", null, null]],
  ])("is called with %j", async (settings: any, path, expected) => {
    expect((await http.with(settings).get(path)).body).toEqual(expected);
    expect((await http.get(path, settings)).body).toEqual(expected);
  });

  test("shows its redirects, and has a time limit", async () => {
    expect((await http.get("/moved")).status).toBe(302);
    expect(await http.get("/slow", { requestTimeoutMillis: 10 }).catch(String)).toContain("GET /slow had no reply");
  });
});

describe("over HTTPS", () => {
  const request =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout -";
  const pem = Bun.spawnSync(["openssl", ...request.split(" ")]).stdout.toString();
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    tls: { key: pem, cert: pem },
    fetch: () => new Response("safe"),
  });
  const { http } = integrationTest({ url: server.url.href, readyPath: "/", http: { tls: { ca: pem } } });
  afterAll(() => server.stop(true));

  test("the given authority is trusted, also by the wait for readiness", async () => {
    expect((await http.get("/")).text).toBe("safe");
    expect(await http.get("/", { tls: {} }).catch(String)).toMatch(/certificate/);
  });
});

describe.each([
  ["block", 1],
  ["test", 2],
] as const)("a program for each %s", (lifetime, count) => {
  const program = `Bun.serve({ hostname: process.env.HTTP_SERVER_HOST, fetch(request) {
    console.log(process.env.WORD); console.error(new URL(request.url).pathname); return Response.json(process.pid); } })`;
  const service = integrationTest({
    command: ["bun", "-e", program],
    cwd: import.meta.dir,
    env: () => ({ WORD: "hi" }),
    lifetime,
  });
  const ids = new Set<number>();

  test.each(["/one", "/two"])("prints for %s", async (path) => {
    ids.add((await service.http.get<number>(path)).body);
    await Promise.all([service.waitForOutput("hi"), service.waitForOutput(/^\//)]);
    expect([service.stdout, service.stderr]).toEqual([expect.stringMatching(/(?<!hi\n)hi\n$/), `${path}\n`]);
    expect(await service.waitForOutput("bye", 5).catch(String)).toContain('did not print "bye"');
  });

  afterAll(() => {
    expect(ids.size).toBe(count);
    for (const id of ids) expect(() => process.kill(id, 0)).toThrow();
  });
});

test("exactly one kind of service is named", () => {
  expect(() => integrationTest({ url: "http://127.0.0.1", command: [] } as never)).toThrow("exactly one of");
});
