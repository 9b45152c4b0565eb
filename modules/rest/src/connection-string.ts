export type HttpSchema = "HTTP" | "HTTPS";

export interface Endpoint {
  schema: HttpSchema;
  host: string;
  port: number;
}

/** Reads `[schema://]host[:port]`. The error never quotes the text, which may hold a password by mistake. */
export function parseConnectionString(text: string): Endpoint {
  const url = URL.parse(text.includes("://") ? text : `http://${text}`);
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== `${url.protocol}//${url.host}/`) {
    throw new Error("Expected [http:// or https://]host[:port]");
  }
  const secure = url.protocol === "https:";
  return {
    schema: secure ? "HTTPS" : "HTTP",
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: url.port ? Number(url.port) : secure ? 443 : 80,
  };
}

export function formatConnectionString({ schema, host, port }: Readonly<Endpoint>): string {
  return `${schema.toLowerCase()}://${host.includes(":") ? `[${host}]` : host}:${port}`;
}
