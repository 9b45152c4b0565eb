import { type Decorator, unprocessed } from "@rxmicro/common/internal";

/** The options of `@EnableHttpHealthCheck`. */
export interface HealthCheckOptions {
  /** The method of the plain check. Default: GET. */
  readonly method?: "GET" | "HEAD" | "POST" | "PUT" | "PATCH" | "DELETE" | "OPTIONS";
  /** Default: `/health/live`. */
  readonly livenessPath?: string;
  /** Default: `/health/ready`. */
  readonly readinessPath?: string;
}

/**
 * Serves liveness and readiness, and a plain check that answers 200 with no body at `paths` (default: `/`).
 * Write it once in a project, on any class.
 * @example
 * @EnableHttpHealthCheck("/ping") class Monitoring {}
 */
export function EnableHttpHealthCheck(paths?: string | readonly string[], options?: HealthCheckOptions): Decorator;
export function EnableHttpHealthCheck(): Decorator {
  return unprocessed("@EnableHttpHealthCheck");
}

/**
 * Measures the server, REST clients and databases, and serves Prometheus text at `path` (default: `/metrics`).
 * Write it once in a project, on any class.
 * @example
 * @EnableMetrics() class Monitoring {}
 */
export function EnableMetrics(path?: string): Decorator;
export function EnableMetrics(): Decorator {
  return unprocessed("@EnableMetrics");
}

/**
 * Reports requests, REST clients' calls and repositories' statements as OpenTelemetry spans, and passes `traceparent`
 * on. Write it once in a project, on any class.
 * @example
 * @EnableTracing() class Monitoring {}
 */
export function EnableTracing(): Decorator {
  return unprocessed("@EnableTracing");
}
