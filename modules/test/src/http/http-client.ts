import { writeJson } from "@rxmicro/json";

type Text = string | number | bigint | boolean | { toString(): string };

/** Query parameters or headers. The items of an array are joined by `|`, and `undefined` is left out. */
export type HttpValues = Readonly<Record<string, Text | readonly Text[] | undefined>>;

/** How a client calls. Each setting can also be given for one request. */
export interface HttpClientSettings {
  readonly headers?: HttpValues;
  /** Goes before every path, as `@BaseUrlPath` does. */
  readonly baseUrlPath?: string;
  /** Default: `AFTER_VERSION`. */
  readonly baseUrlPosition?: "AFTER_VERSION" | "BEFORE_VERSION";
  /** As in `@Version`. */
  readonly version?: string;
  /** A part of the path, or the `Api-Version` header. Default: `URL_PATH`. */
  readonly versionStrategy?: "URL_PATH" | "HEADER";
  /** For the whole reply; 0 is no limit. Default: 10,000. */
  readonly requestTimeoutMillis?: number;
  /** Default: false, so that a test sees the redirect itself. */
  readonly followRedirects?: boolean;
  /** For HTTPS: an authority to trust, a client certificate and the like. */
  readonly tls?: Bun.TLSOptions;
}

/** Where requests go, and the signal that the service is about to stop. */
export interface HttpTarget {
  readonly url: string;
  readonly ended: AbortSignal;
}

/** The options of one request of a `TestHttpClient`. */
export interface HttpRequestOptions extends HttpClientSettings {
  readonly query?: HttpValues;
  /** A string, bytes, a blob or a form is sent as it is; anything else as exact JSON. */
  readonly body?: unknown;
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
  constructor(
    private readonly target: () => HttpTarget,
    private readonly settings: HttpClientSettings = {},
  ) {}

  /** A client of the same service, with these settings on top. */
  with(settings: HttpClientSettings): TestHttpClient {
    return new TestHttpClient(this.target, layered(this.settings, settings));
  }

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
    const { url, ended } = this.target();
    const request = layered(this.settings, options);
    const { body, followRedirects = false, requestTimeoutMillis = 10_000, version, tls } = request;
    const headers = new Headers(pairsOf(request.headers));
    if (version && request.versionStrategy === "HEADER" && !headers.has("api-version"))
      headers.set("api-version", version);
    const isRaw =
      typeof body === "string" || [Uint8Array, Blob, FormData, URLSearchParams].some((type) => body instanceof type);
    if (body !== undefined && !isRaw && !headers.has("content-type")) headers.set("content-type", "application/json");

    const target = targetOf(path, request);
    const timeout = requestTimeoutMillis > 0 ? [AbortSignal.timeout(requestTimeoutMillis)] : [];
    let response: Response;
    let bytes: Uint8Array;
    try {
      response = await fetch(url + target, {
        method,
        headers,
        body: body === undefined ? null : isRaw ? (body as string) : writeJson(body),
        redirect: followRedirects ? "follow" : "manual",
        signal: AbortSignal.any([ended, ...timeout]),
        ...(tls && { tls }),
      });
      bytes = await response.bytes();
    } catch (cause) {
      // Its test is over, and a rejection would be laid on whichever test runs now.
      if (ended.aborted) return new Promise(() => {});
      if (!timeout[0]?.aborted) throw cause;
      throw new Error(`${method} ${target} had no reply within requestTimeoutMillis, ${requestTimeoutMillis} ms`);
    }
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

function layered(under: HttpClientSettings, over: HttpRequestOptions): HttpRequestOptions {
  const replaced = new Set(Object.keys(over.headers ?? {}).map((name) => name.toLowerCase()));
  const kept = Object.entries(under.headers ?? {}).filter(([name]) => !replaced.has(name.toLowerCase()));
  return { ...under, ...over, headers: { ...Object.fromEntries(kept), ...over.headers } };
}

function targetOf(path: string, request: HttpRequestOptions): string {
  const parts = [request.versionStrategy === "HEADER" ? undefined : request.version, request.baseUrlPath];
  if (request.baseUrlPosition === "BEFORE_VERSION") parts.reverse();
  const prefix = parts
    .flatMap((part) => part?.split("/").filter(Boolean) ?? [])
    .map((segment) => `/${segment}`)
    .join("");
  const rest = `/${path.replace(/^\//, "")}`;
  const query = String(new URLSearchParams(pairsOf(request.query)));
  return `${prefix}${prefix ? rest.replace(/^\/(?=\?|$)/, "") : rest}${query && (path.includes("?") ? "&" : "?")}${query}`;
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
