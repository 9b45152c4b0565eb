import type { Int } from "@rxmicro/common";
import { Config, type Path, Secret, SingletonConfigClass } from "@rxmicro/config";
import { parseConnectionString } from "@rxmicro/rest/internal";
import { checkDuration } from "./check-duration";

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
  /** A PEM file with the certificate, then its chain. Setting it turns on HTTPS. */
  certificateFile?: Path;
  /** A PEM file with the certificate's key. */
  privateKeyFile?: Path;
  @Secret() privateKeyPassword?: string;
  /** How many processes serve the port. */
  processes: Int = 1;
  /** How long a silent connection stays open. It is longer than the 60 s for which many load balancers reuse one. */
  idleTimeout: Temporal.Duration = Temporal.Duration.from("PT75S");
  /** How long the server goes on serving after SIGTERM, with readiness failing, so that callers can move away. */
  shutdownDelay: Temporal.Duration = new Temporal.Duration();
  /** How long requests in flight then have to finish. */
  shutdownTimeout: Temporal.Duration = Temporal.Duration.from("PT30S");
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

  override validate(): void {
    if (Boolean(this.certificateFile) !== Boolean(this.privateKeyFile))
      throw new Error("certificateFile and privateKeyFile must be set together");
    if (this.certificateFile) this.schema = "HTTPS";
    if (this.processes < 1 || this.processes > 256) throw new Error("processes must be from 1 to 256");
    checkDuration("idleTimeout", this.idleTimeout, 255);
    checkDuration("shutdownDelay", this.shutdownDelay);
    checkDuration("shutdownTimeout", this.shutdownTimeout);
  }
}
