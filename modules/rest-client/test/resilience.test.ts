import { beforeEach, describe, expect, test } from "bun:test";
import { GET, POST, ValidationException } from "@rxmicro/rest";
import {
  CircuitBreaker,
  Fallback,
  getRestClient,
  HttpClientCallFailedException,
  HttpClientCircuitOpenException,
  RestClient,
  Retry,
} from "@rxmicro/rest-client";
import { firstValueFrom, type Observable } from "rxjs";
import { retryAfterMillis } from "../src/resilience/retry";
import { configured, failureOf, pointAt, rawServer, recordingServer, until } from "./servers";

interface Quote {
  source: string;
}

const server = recordingServer("rest-client");
// A new config gives new circuits.
beforeEach(() => configured({})[Symbol.dispose]());

/** Answers with these statuses in turn, then with the last one again. */
function statuses(list, headers = {}) {
  const left = [...list];
  server.answer = () =>
    Response.json({ source: "live" }, { status: left.length > 1 ? left.shift() : left[0], headers });
}

@RestClient()
@Retry({ delayMillis: 1 })
abstract class Patient {
  @GET() abstract get: (signal?: AbortSignal) => Promise<Quote>;
  @POST() abstract post: (a: string) => Promise<Quote>;
  @POST() @Retry({ nonIdempotent: true, maxAttempts: 2, delayMillis: 1, statuses: [409] }) abstract insist: (
    a: string,
  ) => Promise<Quote>;
}

describe("@Retry", () => {
  const patient = () => getRestClient(Patient);

  test.each([408, 429, 500, 502, 503, 504])("repeats after %d", async (status) => {
    statuses([status, status, 200]);
    expect(await patient().get()).toEqual({ source: "live" });
    expect(server.requests).toHaveLength(3);
  });

  test("gives the last failure", async () => {
    statuses([503, 502, 504, 200]);
    expect((await failureOf(patient().get())).statusCode).toBe(504);
  });

  test.each([400, 404, 501])("does not repeat after %d", async (status) => {
    statuses([status, 200]);
    expect((await failureOf(patient().get())).statusCode).toBe(status);
  });

  test("repeats after a reset and a timeout", async () => {
    const steps = [
      (socket) => socket.terminate(),
      () => {},
      (socket) => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 14\r\n\r\n{"source":"3"}'),
    ];
    using flaky = rawServer((socket) => void steps.shift()(socket));
    using _ = pointAt("rest-client", flaky.url, { requestTimeout: "400ms" });
    expect(await patient().get()).toEqual({ source: "3" });
  });

  test("repeats a POST only when told, with the same body", async () => {
    statuses([503, 409, 200]);
    expect((await failureOf(patient().post("a"))).statusCode).toBe(503);
    await patient().insist("b");
    expect(server.requests.map(({ body }) => body)).toEqual(['{"a":"a"}', '{"a":"b"}', '{"a":"b"}']);
  });

  test("waits as long as Retry-After says", async () => {
    statuses([429, 200], { "Retry-After": "1" });
    const startedAt = performance.now();
    await patient().get();
    expect(performance.now() - startedAt).toBeGreaterThan(990);
  });

  test("gives up if Retry-After is beyond the longest pause", async () => {
    statuses([429, 200], { "Retry-After": "3600" });
    expect((await failureOf(patient().get())).statusCode).toBe(429);
  });

  test("reads Retry-After as seconds or a date, and ignores the rest", () => {
    expect(retryAfterMillis(new Date(Date.now() + 60_000).toUTCString())).toBeWithin(50_000, 60_001);
    expect(["2", "-5", "1.5", "Soon", "", "Wed, 21 Oct 2015 07:28:00 GMT", null].map(retryAfterMillis)).toEqual([
      2000, 0, 0, 0, 0, 0, 0,
    ]);
  });

  test("the config sets the attempts and a pause that grows", async () => {
    using _ = configured({ "rest-client.retryMaxAttempts": 4, "rest-client.retryDelay": "20ms" });
    statuses([503]);
    const startedAt = performance.now();
    await failureOf(patient().get());
    expect(server.requests).toHaveLength(4);
    expect(performance.now() - startedAt).toBeGreaterThan(10 + 20 + 40 - 3);
  });

  test("a signal ends a pause", async () => {
    using _ = configured({ "rest-client.retryDelay": "1h", "rest-client.retryMaxDelay": "1h" });
    statuses([503]);
    const controller = new AbortController();
    const failure = failureOf(patient().get(controller.signal));
    await until(() => server.last);
    await Bun.sleep(20);
    controller.abort("enough");
    expect(await failure).toBe("enough");
    expect(server.requests).toHaveLength(1);
  });
});

@RestClient()
@CircuitBreaker({ failureThreshold: 2, openMillis: 60_000 })
abstract class Guarded {
  @GET() abstract a: (signal?: AbortSignal) => Promise<void>;
  @GET() abstract b: () => Promise<void>;
  @GET() @CircuitBreaker() abstract apart: () => Promise<void>;
  @GET() @Retry({ maxAttempts: 5, delayMillis: 1 }) abstract retried: () => Promise<void>;
}

describe("@CircuitBreaker", () => {
  const guarded = () => getRestClient(Guarded);
  async function open() {
    statuses([500]);
    await failureOf(guarded().a());
    await failureOf(guarded().b());
  }

  test("opens for all methods that share it, and for no other", async () => {
    await open();
    statuses([200]);
    const error = await failureOf(guarded().a());
    expect(error).toBeInstanceOf(HttpClientCircuitOpenException);
    expect(error).toMatchObject({ statusCode: 503, message: expect.stringContaining("Guarded") });
    expect(server.requests).toHaveLength(2);
    await guarded().apart();
  });

  test("counts only failures in a row, and not the caller's own", async () => {
    statuses([500, 400, 500, 404, 400, 500]);
    for (let call = 0; call < 6; call++)
      expect(await failureOf(guarded().a())).toBeInstanceOf(HttpClientCallFailedException);
  });

  test("counts each attempt of a retry, and ends it", async () => {
    statuses([503]);
    expect(await failureOf(guarded().retried())).toBeInstanceOf(HttpClientCircuitOpenException);
    expect(server.requests).toHaveLength(2);
  });

  test("lets one call try again, and closes if that succeeds", async () => {
    using _ = configured({ "rest-client.circuitBreakerOpenDuration": "20ms" });
    await open();
    await Bun.sleep(30);
    statuses([200]);
    const [trial, other] = await Promise.allSettled([guarded().a(), guarded().b()]);
    expect([trial.status, other.reason?.name]).toEqual(["fulfilled", "HttpClientCircuitOpenException"]);
    await Promise.all([guarded().a(), guarded().b()]);
    expect(server.requests).toHaveLength(5);
  });

  test("does not close for a trial that was aborted", async () => {
    using _ = configured({ "rest-client.circuitBreakerOpenDuration": "200ms" });
    await open();
    await Bun.sleep(210);
    const controller = new AbortController();
    const trial = failureOf(guarded().a(controller.signal));
    controller.abort("gone");
    expect(await trial).toBe("gone");
    expect(await failureOf(guarded().a())).toBeInstanceOf(HttpClientCircuitOpenException);
  });

  test.each([{ "rest-client.circuitBreakerEnabled": false }, { "rest-client.circuitBreakerFailureThreshold": 3 }])(
    "follows %j",
    async (config) => {
      using _ = configured(config);
      await open();
      expect(await failureOf(guarded().a())).toBeInstanceOf(HttpClientCallFailedException);
    },
  );
});

class PriceList {
  readonly name = "list";
}

export class Offline {
  constructor(private readonly list: PriceList) {}

  quote(sku: string): Quote {
    return { source: `${this.list.name} ${sku}` };
  }

  async all() {
    return [{ source: "all" }];
  }
}

@RestClient()
@Fallback(Offline)
export abstract class Prices {
  @GET("/${sku}") @Retry({ delayMillis: 1 }) @CircuitBreaker({ failureThreshold: 3 }) abstract quote: (
    sku: string,
  ) => Promise<Quote>;
  @GET() abstract all: () => AsyncIterable<Quote>;
  @GET() abstract uncovered: () => Promise<Quote>;
  @GET() @Fallback("explain") abstract explained: (a: string, b?: string) => Observable<Quote>;

  protected explain(a: string, b: string | undefined, error: Error): Quote {
    return { source: `${a} ${b} ${error.name}` };
  }
}

describe("@Fallback", () => {
  const prices = () => getRestClient(Prices);

  test("answers from a bean after the last attempt, and while the circuit is open", async () => {
    statuses([503]);
    expect([await prices().quote("a"), await prices().quote("b")]).toEqual([
      { source: "list a" },
      { source: "list b" },
    ]);
    expect(server.requests).toHaveLength(3);
    expect(await Array.fromAsync(prices().all())).toEqual([{ source: "all" }]);
    expect((await failureOf(prices().uncovered())).statusCode).toBe(503);
  });

  test("answers from the client's own method, which is given the failure", async () => {
    server.answer = () => new Response("<html>");
    expect(await firstValueFrom(prices().explained("a"))).toEqual({
      source: "a undefined HttpClientUnexpectedResponseException",
    });
  });

  test("does not hide the caller's mistakes", async () => {
    statuses([400]);
    expect((await failureOf(prices().quote("a"))).statusCode).toBe(400);
    expect(await failureOf(prices().quote(".."))).toBeInstanceOf(ValidationException);
  });

  test("can be turned off", async () => {
    using _ = configured({ "rest-client.fallbackEnabled": false });
    statuses([503]);
    expect((await failureOf(prices().quote("a"))).statusCode).toBe(503);
  });
});
