import { afterAll, describe, expect, test } from "bun:test";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ConfigError } from "@rxmicro/config";
import { GET, HEAD, POST, PUT, SetHeader } from "@rxmicro/rest";
import {
  getRestClient,
  HttpClientCallFailedException,
  HttpClientConnectionException,
  HttpClientTimeoutException,
  RestClient,
} from "@rxmicro/rest-client";
import { loopbackCertificate } from "./certificate";
import { configured, failureOf, pointAt, recordingServer } from "./servers";

@RestClient()
@SetHeader("X-Partner", "id ${accessKey}")
abstract class Mover {
  @GET("/from") abstract get: (headers?: Headers) => Promise<void>;
  @HEAD("/from") abstract head: () => Promise<void>;
  @POST("/from") abstract post: (a: string) => Promise<void>;
  @PUT("/from") abstract put: (a: string) => Promise<void>;
}

const home = recordingServer("rest-client", { accessKey: "k1" });
const abroad = recordingServer();
const mover = () => getRestClient(Mover);
const redirectTo =
  (location, status = 302) =>
  ({ path }) =>
    path === "/from" ? new Response("Moved", { status, headers: location ? { location } : {} }) : new Response();

test.each([
  [301, "post", "GET"],
  [302, "post", "GET"],
  [303, "post", "GET"],
  [303, "put", "GET"],
  [303, "head", "HEAD"],
  [301, "put", "PUT"],
  [302, "put", "PUT"],
  [307, "post", "POST"],
  [308, "post", "POST"],
])("%d turns %s into %s", async (status, name, method) => {
  home.answer = redirectTo("to?x=1", status);
  await mover()[name]("b");
  const keepsBody = method.startsWith("P");
  expect(home.last).toMatchObject({ method, target: "/to?x=1", body: keepsBody ? '{"a":"b"}' : "" });
  expect(home.last.headers["content-type"]).toBe(keepsBody ? "application/json" : undefined);
});

const credentials = {
  authorization: "Bearer t",
  cookie: "s=1",
  "x-api-key": "k",
  "x-auth-token": "t",
  "x-listed": "listed-secret",
};

test("credentials stay within an origin", async () => {
  home.answer = redirectTo("/to");
  await mover().get(new Headers(credentials));
  expect(home.last).toMatchObject({ path: "/to", headers: { ...credentials, "x-partner": "id k1" } });
});

test("credentials, secrets and headers from the config do not leave it, nor come back", async () => {
  using _ = configured({ "secrets.values": "listed-secret" });
  home.answer = redirectTo(`${abroad.url}/from`);
  abroad.answer = redirectTo(`${home.url}/back`);
  await mover().get(new Headers({ ...credentials, "x-plain": "1" }));
  expect(home.last.path).toBe("/back");
  for (const { headers } of [abroad.last, home.last])
    expect(Object.keys(headers).filter((name) => /^x-|auth|cookie/.test(name))).toEqual(["x-plain"]);
});

test.each([
  [() => "data:application/json,{}", "not an HTTP URL"],
  [() => Bun.pathToFileURL(import.meta.path).href, "not an HTTP URL"],
  [() => undefined, "not an HTTP URL"],
  [() => abroad.url.replace("//", "//user:pass@"), "holds credentials"],
])("a Location that cannot be followed fails with the redirect's status (%#)", async (location, message) => {
  home.answer = redirectTo(location());
  const error = await failureOf(mover().get());
  expect(error).toBeInstanceOf(HttpClientCallFailedException);
  expect(error).toMatchObject({ statusCode: 302, message: expect.stringContaining(message) });
  expect(abroad.requests).toEqual([]);
});

test("followRedirects turns them off, and maxRedirects counts them", async () => {
  home.answer = redirectTo("/from");
  using _limit = configured({ "rest-client.maxRedirects": 2 });
  expect((await failureOf(mover().get())).message).toContain("too many redirects");
  expect(home.requests).toHaveLength(3);
  using _off = configured({ "rest-client.followRedirects": false });
  expect((await failureOf(mover().get())).headers.get("location")).toBe("/from");
  expect(home.requests).toHaveLength(4);
});

test("all hops share one deadline", async () => {
  using _ = configured({ "rest-client.requestTimeout": "100ms" });
  home.answer = (request) => Bun.sleep(30).then(() => redirectTo("/from")(request));
  expect(await failureOf(mover().get())).toBeInstanceOf(HttpClientTimeoutException);
});

describe("HTTPS", () => {
  const tls = loopbackCertificate();
  const folder = mkdtempSync(join(tmpdir(), "rxmicro-ca-"));
  const caFile = join(folder, "ca.pem");
  writeFileSync(caFile, tls.cert);
  afterAll(() => rmSync(folder, { recursive: true }));
  const secure = recordingServer(undefined, {}, tls);

  test("needs a certificate that is trusted", async () => {
    using _ = pointAt("rest-client", secure.url);
    const error = await failureOf(mover().get());
    expect(error).toBeInstanceOf(HttpClientConnectionException);
    expect(error.code).toContain("CERT");
  });

  test("never leads to HTTP", async () => {
    using _ = pointAt("rest-client", secure.url, { caFile });
    secure.answer = redirectTo(`${abroad.url}/to`);
    expect((await failureOf(mover().get())).message).toContain("from HTTPS to HTTP");
    expect(abroad.requests).toEqual([]);
  });

  test("may be reached from HTTP", async () => {
    using _ = configured({ "rest-client.caFile": caFile });
    home.answer = redirectTo(`${secure.url}/to`);
    await mover().get();
    expect(secure.last.path).toBe("/to");
  });

  test("a missing caFile is a config error", async () => {
    const client = mover();
    using _ = configured({ "rest-client.caFile": join(folder, "none.pem") });
    expect(await failureOf(client.get())).toBeInstanceOf(ConfigError);
  });
});
