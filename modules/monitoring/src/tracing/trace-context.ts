import {
  type Context,
  context,
  createTraceState,
  isSpanContextValid,
  propagation,
  ROOT_CONTEXT,
  type TextMapGetter,
  trace,
} from "@opentelemetry/api";
import { currentRequest } from "@rxmicro/runtime/internal";

// The API alone has no context manager and no propagator, and an SDK may be set up without them.
// Traces stay whole all the same, through the current request and the W3C headers.

const TRACEPARENT = /^(?!ff)([\da-f]{2})-([\da-f]{32})-([\da-f]{16})-([\da-f]{2})(-.*)?$/;
const FROM_HEADERS: TextMapGetter<Headers> = {
  get: (headers, name) => headers.get(name) ?? undefined,
  keys: (headers) => [...headers.keys()],
};

const byRequest = new WeakMap<object, Context>();

export function runInContext<T>(request: object, own: Context, work: () => T): T {
  byRequest.set(request, own);
  return context.with(own, work);
}

export function activeContext(): Context {
  const active = context.active();
  const request = currentRequest();
  return (!trace.getSpan(active) && request && byRequest.get(request)) || active;
}

export function extractContext(headers: Headers): Context {
  if (propagation.fields().length > 0) return propagation.extract(ROOT_CONTEXT, headers, FROM_HEADERS);
  const [, version, traceId = "", spanId = "", flags = "", rest] =
    TRACEPARENT.exec(headers.get("traceparent") ?? "") ?? [];
  const parent = { traceId, spanId, traceFlags: Number.parseInt(flags, 16), isRemote: true };
  if (!isSpanContextValid(parent) || (version === "00" && rest)) return ROOT_CONTEXT;
  const state = headers.get("tracestate");
  return trace.setSpanContext(ROOT_CONTEXT, state ? { ...parent, traceState: createTraceState(state) } : parent);
}

export function injectContext(own: Context, headers: Record<string, string>): void {
  if (propagation.fields().length > 0) {
    propagation.inject(own, headers);
    return;
  }
  const span = trace.getSpanContext(own);
  if (!span || !isSpanContextValid(span)) return;
  headers["traceparent"] = `00-${span.traceId}-${span.spanId}-${span.traceFlags.toString(16).padStart(2, "0")}`;
  const state = span.traceState?.serialize();
  if (state) headers["tracestate"] = state;
}
