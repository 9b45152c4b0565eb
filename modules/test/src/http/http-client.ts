import { writeJson } from "@rxmicro/json";

type Text = string | number | bigint | boolean | { toString(): string };

/** Query parameters or headers. The items of an array are joined by `|`, and `undefined` is left out. */
export type HttpValues = Readonly<Record<string, Text | readonly Text[] | undefined>>;

export interface HttpRequestOptions {
  readonly query?: HttpValues;
  readonly headers?: HttpValues;
  /** A string or bytes are sent as they are; anything else as exact JSON. */
  readonly body?: unknown;
  /** Default: false, so that a test sees the redirect itself. */
  readonly followRedirects?: boolean;
}

/** A response, whatever its status. */
export interface HttpResponse<Body = unknown> {
  readonly status: number;
  readonly headers: Headers;
  /** Parsed if it is JSON, with a `bigint` for an integer that a number cannot hold; else the text; `undefined` if empty. */
  readonly body: Body;
  readonly text: string;
  readonly bytes: Uint8Array;
}

type BodilessOptions = Omit<HttpRequestOptions, "body">;

/**
 * Calls the service under test.
 * @example
 * const { status, body } = await service.http.post("/orders", { sku: "A-1" }, { headers: { "Api-Version": "v2" } });
 */
export class TestHttpClient {
  constructor(private readonly baseUrl: () => string) {}

  get<Body = unknown>(path: string, options?: BodilessOptions): Promise<HttpResponse<Body>> {
    return this.send("GET", path, options);
  }

  head(path: string, options?: BodilessOptions): Promise<HttpResponse<undefined>> {
    return this.send("HEAD", path, options);
  }

  options<Body = unknown>(path: string, options?: BodilessOptions): Promise<HttpResponse<Body>> {
    return this.send("OPTIONS", path, options);
  }

  delete<Body = unknown>(path: string, options?: BodilessOptions): Promise<HttpResponse<Body>> {
    return this.send("DELETE", path, options);
  }

  post<Body = unknown>(path: string, body?: unknown, options?: BodilessOptions): Promise<HttpResponse<Body>> {
    return this.send("POST", path, { ...options, body });
  }

  put<Body = unknown>(path: string, body?: unknown, options?: BodilessOptions): Promise<HttpResponse<Body>> {
    return this.send("PUT", path, { ...options, body });
  }

  patch<Body = unknown>(path: string, body?: unknown, options?: BodilessOptions): Promise<HttpResponse<Body>> {
    return this.send("PATCH", path, { ...options, body });
  }

  async send<Body = unknown>(
    method: string,
    path: string,
    options: HttpRequestOptions = {},
  ): Promise<HttpResponse<Body>> {
    const { body, followRedirects = false } = options;
    const headers = new Headers(pairsOf(options.headers));
    const query = String(new URLSearchParams(pairsOf(options.query)));
    const isRaw = typeof body === "string" || body instanceof Uint8Array;
    if (body !== undefined && !isRaw && !headers.has("content-type")) headers.set("content-type", "application/json");

    const target = `${path.startsWith("/") ? "" : "/"}${path}${query && (path.includes("?") ? "&" : "?")}${query}`;
    const response = await fetch(this.baseUrl() + target, {
      method,
      headers,
      body: body === undefined ? null : isRaw ? (body as string) : writeJson(body),
      redirect: followRedirects ? "follow" : "manual",
    });
    const bytes = await response.bytes();
    const text = new TextDecoder().decode(bytes);
    return {
      status: response.status,
      headers: response.headers,
      body: parseBody(text, response.headers) as Body,
      text,
      bytes,
    };
  }
}

export function pairsOf(values: HttpValues = {}): [string, string][] {
  const toText = (value: unknown): string => (value instanceof Date ? value.toISOString() : String(value));
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, [value].flat().map(toText).join("|")]],
  );
}

function parseBody(text: string, headers: Headers): unknown {
  if (text === "") return undefined;
  if (!/^application\/([\w.-]+\+)?json\b/i.test(headers.get("content-type") ?? "")) return text;
  return parseExactJson(text);
}

/** With a `bigint` for an integer that a number cannot hold. */
export function parseExactJson(text: string): unknown {
  return JSON.parse(text, (_key, value: unknown, context?: { source?: string }) =>
    typeof value === "number" && !Number.isSafeInteger(value) && /^-?\d+$/.test(context?.source ?? "")
      ? BigInt(context?.source as string)
      : value,
  );
}
