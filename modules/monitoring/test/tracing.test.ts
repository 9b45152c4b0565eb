import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { context, propagation, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import { W3CTraceContextPropagator } from "@opentelemetry/core";
import { InMemorySpanExporter, SimpleSpanProcessor, TracerProvider } from "@opentelemetry/sdk-trace";
import { captureLogs } from "@rxmicro/logger/internal";
import { runShop } from "./shop";

const [TRACE, PARENT] = ["4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7"];
const traceparent = `00-${TRACE}-${PARENT}-01`;

describe("tracing", async () => {
  const { http } = await runShop();

  test("with no SDK, the caller's trace is passed on as it is, and none is made up", async () => {
    const headers = { traceparent, tracestate: "vendor=1" };
    expect((await http.get("/items/a", { headers })).body).toEqual(headers);
    expect((await http.get("/items/a")).body).toEqual({});
  });

  describe.each([
    ["a tracer provider alone", false],
    ["a context manager and a propagator too", true],
  ])("with %s", (_, isComplete) => {
    const exporter = new InMemorySpanExporter();
    const provider = new TracerProvider({ spanProcessors: [new SimpleSpanProcessor({ exporter })] });
    beforeAll(() => {
      trace.setGlobalTracerProvider(provider);
      if (!isComplete) return;
      context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
      propagation.setGlobalPropagator(new W3CTraceContextPropagator());
    });
    afterAll(() => {
      for (const api of [trace, context, propagation]) api.disable();
    });
    beforeEach(() => exporter.reset());
    const spans = async () => {
      await provider.forceFlush();
      return exporter.getFinishedSpans();
    };
    const idOf = (span) => span.spanContext().spanId;

    test("one trace runs from the caller through SQL, Mongo and the client", async () => {
      const { body } = await http.get("/items/secret-sku", { headers: { traceparent, "Request-Id": "r1" } });
      const [sql, mongo, client, server] = await spans();
      expect(server).toMatchObject({
        name: "GET /items/${sku}",
        kind: SpanKind.SERVER,
        parentSpanContext: { spanId: PARENT },
        attributes: { "http.route": "/items/${sku}", "http.response.status_code": 200, "rxmicro.request_id": "r1" },
      });
      expect([sql, mongo, client].map((span) => [span.name, span.kind, span.parentSpanContext.spanId])).toEqual(
        ["SELECT Items", "find notes", "GET /quotes/${sku}"].map((name) => [name, SpanKind.CLIENT, idOf(server)]),
      );
      expect(sql.attributes["db.query.text"]).toBe("SELECT sku FROM item WHERE sku = $1");
      expect(body.traceparent).toBe(`00-${TRACE}-${idOf(client)}-01`);
      expect(JSON.stringify([sql.attributes, mongo.attributes])).not.toContain("secret-sku");
      expect(JSON.stringify(client.attributes)).not.toContain("private");
    });

    test("concurrent requests keep their own traces", async () => {
      await Promise.all([1, 2, 3, 4].map((sku) => http.get(`/items/${sku}`)));
      const traces = Map.groupBy(await spans(), (span) => span.spanContext().traceId);
      expect([...traces.values()].map(({ length }) => length)).toEqual([4, 4, 4, 4]);
    });

    test("failures mark their spans; a caller's mistake does not", async () => {
      using _ = captureLogs();
      await http.get("/broken");
      await http.get("/unknown");
      expect(
        (await spans()).map(({ name, status, attributes }) => [name, status.code, attributes["error.type"]]),
      ).toEqual([
        ["SELECT Items", SpanStatusCode.ERROR, "SqlException"],
        ["GET /broken", SpanStatusCode.ERROR, "500"],
        ["GET", SpanStatusCode.UNSET, undefined],
      ]);
    });

    test("probes, scrapes and traces that the caller did not sample have no spans", async () => {
      for (const path of ["/", "/health/ready", "/metrics"]) await http.get(path);
      const { body } = await http.get("/items/a", { headers: { traceparent: `00-${TRACE}-${PARENT}-00` } });
      expect([await spans(), body.traceparent]).toEqual([[], expect.stringMatching(`^00-${TRACE}-.*-00$`)]);
    });

    test.each(["nonsense", `00-${"0".repeat(32)}-${PARENT}-01`, `ff-${TRACE}-${PARENT}-01`, `${traceparent}-more`])(
      "the traceparent %s starts a new trace",
      async (malformed) => {
        await http.get("/now", { headers: { traceparent: malformed } });
        expect((await spans()).map((span) => span.parentSpanContext)).toEqual([undefined]);
      },
    );

    if (isComplete) {
      test("a handler's own span nests between the request's and the statement's", async () => {
        await http.get("/nested");
        const [sql, own, server] = await spans();
        expect([sql, own].map((span) => span.parentSpanContext.spanId)).toEqual([own, server].map(idOf));
      });
    }
  });
});
