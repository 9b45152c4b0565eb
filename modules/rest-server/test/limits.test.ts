import { beforeEach, describe, expect, spyOn, test } from "bun:test";
import { connect } from "node:net";
import { getConfig } from "@rxmicro/config";
import { overrideConfig } from "@rxmicro/config/internal";
import { captureLogs } from "@rxmicro/logger/internal";
import { GET, POST } from "@rxmicro/rest";
import { Guard, HttpServerConfig, RestServerConfig } from "@rxmicro/rest-server";
import { restServiceTest } from "@rxmicro/test";

let events: string[] = [];
let gate = Promise.withResolvers<void>();
beforeEach(() => {
  events = [];
  gate = Promise.withResolvers();
});

async function until(condition) {
  while (!condition()) await Bun.sleep(2);
}

export class SlowGuard {
  authorize() {
    return gate.promise.then(() => true);
  }
}

export class Gated {
  @GET("/now")
  now() {}

  @GET("/soon")
  async soon() {}

  @GET("/gated")
  async gated() {
    events.push("entered");
    await gate.promise;
  }

  @GET("/listening")
  listening(signal: AbortSignal) {
    events.push("entered");
    return new Promise<void>((_, reject) => {
      signal.onabort = () => {
        events.push(signal.reason.name);
        reject(signal.reason);
      };
    });
  }

  @GET("/stream")
  async *stream() {
    try {
      yield 1;
      await gate.promise;
      yield 2;
    } finally {
      events.push("released");
    }
  }

  @GET("/late-stream")
  async *lateStream() {
    await gate.promise;
    try {
      for (;;) yield 1;
    } finally {
      events.push("released");
    }
  }

  @POST("/upload")
  upload(text?: string) {
    events.push(`got ${text}`);
  }

  @GET("/guarded")
  @Guard(SlowGuard)
  guarded() {
    events.push("handled");
  }
}

describe("the request timeout", () => {
  const service = restServiceTest(Gated, { config: { "rest-server.requestTimeout": "200ms" } });
  const { http } = service;

  test("answers 504, tells the handler's signal, and logs once under the request's id", async () => {
    using logs = captureLogs();
    const { status, body } = await http.get("/listening", { headers: { "Request-Id": "slow-1" } });
    expect([status, body]).toEqual([504, { message: "The request did not finish within 200 ms" }]);
    expect(events).toEqual(["entered", "TimeoutError"]);
    expect(logs.records).toMatchObject([{ level: "ERROR", requestId: "slow-1" }]);
  });

  test("gives each request its own full time", async () => {
    const timed = async (delay) => {
      await Bun.sleep(delay);
      const start = performance.now();
      const { status } = await http.get("/gated");
      return [status, performance.now() - start >= 200];
    };
    const [quick, ...slow] = await Promise.all([http.get("/soon"), timed(0), timed(70), timed(140)]);
    expect([quick.status, slow]).toEqual([200, Array(3).fill([504, true])]);
  });

  test("a failure after it is still logged", async () => {
    await http.get("/gated");
    using logs = captureLogs();
    gate.reject(new Error("late"));
    await until(() => logs.records.length > 0);
    expect(logs.records[0].message).toBe("GET /gated failed");
  });

  test("a stalled upload gets 408, and its handler never runs", async () => {
    const socket = connect(service.port, "127.0.0.1").on("error", () => {});
    socket.write('POST /upload HTTP/1.1\r\nHost: a\r\nContent-Length: 12\r\n\r\n{"text"');
    const answer = await new Promise((resolve) => socket.once("data", resolve));
    socket.end(':"a"}');
    await new Promise((resolve) => socket.once("close", resolve));
    expect(String(answer)).toMatch(/^HTTP\/1.1 408.*body did not arrive within 200 ms/s);
    expect(events).toEqual([]);
  });

  test("a guard that answers too late does not start the handler", async () => {
    expect((await http.get("/guarded")).status).toBe(504);
    gate.resolve();
    await http.get("/soon");
    expect(events).toEqual([]);
  });

  test("does not cut a response that has started, and closes the source of one that starts too late", async () => {
    const started = await fetch(`${service.url}/stream`);
    expect((await http.get("/late-stream")).status).toBe(504);
    gate.resolve();
    expect(await started.json()).toEqual([1, 2]);
    await until(() => events.length === 2);
  });
});

describe("with the default timeout", () => {
  const service = restServiceTest(Gated);

  test("requests share one timer", async () => {
    using timers = spyOn(globalThis, "setTimeout");
    await fetch(`${service.url}/now`);
    expect(timers).not.toHaveBeenCalled();
    for (let count = 0; count < 20; count++) await fetch(`${service.url}/soon`);
    expect(timers).toHaveBeenCalledTimes(1);
  });

  test("the signal still tells of a caller that leaves", async () => {
    const caller = new AbortController();
    const reply = fetch(`${service.url}/listening`, { signal: caller.signal }).catch(() => {});
    await until(() => events.length === 1);
    caller.abort();
    await reply;
    await until(() => events.length === 2);
    expect(events[1]).toBe("AbortError");
  });
});

describe("the cap on requests in flight", () => {
  const { http } = restServiceTest(Gated, {
    config: { "rest-server.maxRequestsInFlight": 2, "rest-server.overloadRetryAfter": "2500ms" },
  });

  test.each([
    ["succeed", () => gate.resolve(), 200],
    ["fail", () => gate.reject(new Error("failed")), 500],
  ])("refuses more with 503 until those %s", async (_, release, status) => {
    const held = [http.get("/gated"), http.get("/gated")];
    await until(() => events.length === 2);
    const refused = await http.post("/upload", { text: "a" });
    expect([refused.status, refused.headers.get("retry-after"), events.length]).toEqual([503, "3", 2]);
    release();
    expect(await Promise.all(held)).toMatchObject([{ status }, { status }]);
    expect((await http.get("/soon")).status).toBe(200);
  });
});

test.each([
  ["rest-server.requestTimeout", "-PT1S", "requestTimeout must be from 0"],
  ["rest-server.requestTimeout", "30d", "requestTimeout must be from 0"],
  ["rest-server.maxRequestsInFlight", 0, "at least 1"],
  ["rest-server.healthCheckToolAddresses", "localhost", "must be IP addresses"],
  ["http-server.idleTimeout", "5m", "from 0 to 255 seconds"],
  ["http-server.processes", 0, "from 1 to 256"],
  ["http-server.certificateFile", "a.pem", "set together"],
])("%s=%s is refused", (key, value, message) => {
  using undo = new DisposableStack();
  undo.defer(overrideConfig({ [key]: value }));
  expect(() => [getConfig(RestServerConfig), getConfig(HttpServerConfig)]).toThrow(message);
});
