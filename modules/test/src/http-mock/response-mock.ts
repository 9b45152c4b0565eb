import { setTimeout as sleep } from "node:timers/promises";
import { writeJson } from "@rxmicro/json";
import { type HttpMockValues, type MockedRequest, mockPairs } from "./request-mock";

/** What the mock answers. */
export interface HttpResponseMock {
  /** Default: 200. */
  readonly status?: number;
  readonly headers?: HttpMockValues;
  /** A string or bytes are sent as they are; anything else as exact JSON. */
  readonly body?: unknown;
  /** Answers with the request's own body. */
  readonly returnRequestBody?: boolean;
  /** Waits first. The client's timeout and the caller's signal still apply. */
  readonly delayMillis?: number;
  /** Fails in place of answering: as the network does, given a code such as `ECONNRESET`, or with this very error. */
  readonly error?: string | Error;
}

const KEYS = ["status", "headers", "body", "returnRequestBody", "delayMillis", "error"];

export function checkResponseMock(mock: HttpResponseMock): void {
  const unknown = Object.keys(mock).find((key) => !KEYS.includes(key));
  if (unknown)
    throw new TypeError(`A prepared reply has no "${unknown}". For JSON, write { body: { ${unknown}: ... } }`);
  if (mock.body !== undefined && mock.returnRequestBody)
    throw new TypeError("A prepared reply has either a body or returnRequestBody");
}

export async function respond(
  mock: HttpResponseMock,
  request: MockedRequest,
  signal: AbortSignal | undefined,
): Promise<Response> {
  const { status = 200, error, delayMillis } = mock;
  if (delayMillis) await sleep(delayMillis, undefined, { signal });
  if (typeof error === "string") throw Object.assign(new TypeError(error), { code: error });
  if (error) throw error;

  const headers = new Headers(mockPairs(mock.headers));
  const body = mock.returnRequestBody ? request.bytes : mock.body;
  const isRaw = typeof body === "string" || body instanceof Uint8Array;
  const contentType = mock.returnRequestBody
    ? request.headers.get("content-type")
    : !isRaw && body !== undefined && "application/json";
  if (contentType && !headers.has("content-type")) headers.set("content-type", contentType);
  return new Response(body === undefined ? null : isRaw ? (body as string) : writeJson(body), { status, headers });
}
