import type { Int } from "@rxmicro/common";
import { Config, SingletonConfigClass } from "@rxmicro/config";
import type { RequestIdGeneratorProvider } from "./request-ids";

/**
 * How requests are read and answered. Namespace `rest-server`.
 * @example
 * configure({ configs: [RestServerConfig.of({ developmentMode: true })] });
 */
@SingletonConfigClass()
export class RestServerConfig extends Config {
  /** The largest body, in bytes. */
  maxHttpRequestContentLength: Int = 1024 * 1024;
  maxJsonDepth: Int = 64;
  /** The most digits, and the largest exponent, of a number that is read exactly. */
  maxJsonNumberDigits: Int = 1000;

  /** Replaces both the 404 for an unknown path and the 405 for an unknown method. */
  handlerNotFoundErrorStatusCode?: Int;
  handlerNotFoundErrorMessage = "Handler not found";
  /** The answer to a preflight request for a path without CORS. */
  corsNotAllowedErrorStatusCode: Int = 200;
  corsNotAllowedErrorMessage = "CORS not allowed";

  /** Inverts the defaults of the next three settings. */
  developmentMode = false;
  /** Indents JSON. Default: false. */
  humanReadableOutput?: boolean;
  /** Keeps an unexpected error's message from the caller. Default: true. */
  hideInternalErrorMessage?: boolean;
  /** Validates responses too. Default: false. */
  enableAdditionalValidations?: boolean;

  /** Logs thrown `HttpErrorException`s: 5xx at ERROR, the rest at DEBUG. */
  logHttpErrorExceptions = true;
  /** Bun sends `Date` whether or not it is listed. */
  staticResponseHeaders: ("SERVER" | "DATE")[] = ["SERVER", "DATE"];
  /** The headers that name the caller in TRACE logs. */
  forwardedHeaderNames: string[] = ["Forwarded", "X-Forwarded-For", "X-Real-IP"];

  requestIdGeneratorProvider: RequestIdGeneratorProvider = "DEFAULT_96_BIT";
  /** Replaces the provider. It can be set only in code. */
  requestIdGenerator?: () => string;
  /** Whether responses carry `Request-Id`. */
  returnGeneratedRequestId = true;

  override validate(): void {
    for (const name of ["maxHttpRequestContentLength", "maxJsonDepth", "maxJsonNumberDigits"] as const) {
      if (this[name] < 1) throw new Error(`${name} must be at least 1`);
    }
    if (this.maxJsonDepth > 1000) throw new Error("maxJsonDepth must be at most 1000");
    for (const name of ["handlerNotFoundErrorStatusCode", "corsNotAllowedErrorStatusCode"] as const) {
      const status = this[name] ?? 404;
      if (status < 200 || status > 599) throw new Error(`${name} must be from 200 to 599`);
    }
  }
}
