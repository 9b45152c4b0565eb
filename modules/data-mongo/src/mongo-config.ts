import type { Int } from "@rxmicro/common";
import { Config } from "@rxmicro/config";

const CONNECTION_STRING = /^mongodb(?:\+srv)?:\/\/[^/?]+(?:\/([^?]*))?(?:\?.*)?$/;
const MAX_TIMER = 2 ** 31 - 1;

/**
 * Where a Mongo repository connects. Its default namespace is `mongo`, so `MONGO_CONNECTION_STRING` sets it.
 * @example
 * configure({ configs: [MongoConfig.of({ connectionString: "mongodb://db.internal/shop" })] });
 */
export class MongoConfig extends Config {
  host = "localhost";
  port: Int = 27017;
  database = "db";
  /** How long an operation waits for a server that it can use. */
  connectTimeout: Temporal.Duration = Temporal.Duration.from({ seconds: 5 });
  #connectionString: string | undefined;

  /** Hosts, credentials and driver options. It replaces `host` and `port`; its path, if any, sets `database`. */
  get connectionString(): string | undefined {
    return this.#connectionString;
  }

  set connectionString(text: string | undefined) {
    // A secret that is read from a file often ends in a line break.
    const url = text?.trim();
    const parts = url === undefined ? [] : CONNECTION_STRING.exec(url);
    if (!parts)
      throw new Error("expected mongodb://[user:password@]host[:port][/database][?options], or mongodb+srv://");
    // Otherwise a piece of the password would pass for the database's name, and be shown.
    if (parts[1]?.includes("@")) throw new Error("expected a user name and a password that are percent-encoded");
    if (parts[1]) this.database = decodeURIComponent(parts[1]);
    this.#connectionString = url;
  }

  override validate(): void {
    if (/^$|[/\\. "$\0]/.test(this.database))
      throw new Error('database must be a name without a blank or any of /\\."$');
    if (!/^[\w.:[\]-]+$/.test(this.host))
      throw new Error("host must be a host name or an address; anything more goes in connectionString");
    const timeout = connectTimeoutOf(this);
    if (timeout <= 0 || timeout > MAX_TIMER) throw new Error("connectTimeout must be above zero and below 24 days");
  }
}

export function connectionStringOf({ connectionString, host, port }: MongoConfig): string {
  return connectionString ?? `mongodb://${/^[^[].*:/.test(host) ? `[${host}]` : host}:${port}/`;
}

/** In milliseconds, rounded up: to the driver, 0 means no limit. */
export function connectTimeoutOf({ connectTimeout }: MongoConfig): number {
  return Math.ceil(connectTimeout.total({ unit: "milliseconds", relativeTo: "1970-01-01" }));
}
