import type { Serve, Server } from "bun";

export type ListenOptions = Pick<
  Serve.HostnamePortServeOptions<unknown>,
  "hostname" | "port" | "development" | "reusePort" | "idleTimeout" | "maxRequestBodySize" | "tls"
>;

export interface Listening {
  readonly server: Server<unknown>;
  /** Stops accepting connections, and resolves when the last has closed. */
  stop(): Promise<unknown>;
}

/** What puts a service on a port. */
export type Host = (options: ListenOptions) => Listening;
