import type { Int } from "@rxmicro/common";
import { Config, type Path, SingletonConfigClass } from "@rxmicro/config";
import { parseConnectionString } from "@rxmicro/rest/internal";

/**
 * Where the server listens, and what it serves from the disk. Namespace `http-server`.
 * @example
 * configure({ configs: [HttpServerConfig.of({ port: 9090 })] });
 */
@SingletonConfigClass()
export class HttpServerConfig extends Config {
  schema: "HTTP" | "HTTPS" = "HTTP";
  host = "0.0.0.0";
  /** 0 picks a free port. */
  port: Int = 8080;
  /** The folder of `@StaticResources`. */
  rootDirectory: Path = process.cwd();
  /** How long callers may cache a static resource. */
  fileContentCacheDuration: Temporal.Duration = new Temporal.Duration(0, 0, 0, 365);
  /** Whether the start-up log line gives the time taken. */
  startTimeTrackerEnabled = true;

  /** Sets the schema, the host and the port from `[schema://]host[:port]`. */
  set connectionString(text: string) {
    Object.assign(this, parseConnectionString(text));
  }
}
