import type { RequestIdSupplier } from "@rxmicro/runtime";
import type { LoggerEvent } from "./log-record";

/**
 * Writes a record: an optional request id supplier, an optional error, a template with `?` placeholders, and their
 * arguments. An argument that is a function is called only if the level is enabled. It never throws.
 * @example
 * logger.error(error, "Order ? was not saved: ?", id, () => describe(order));
 */
export interface LogMethod {
  (template: string, ...args: unknown[]): void;
  (supplierOrError: unknown, template: string, ...args: unknown[]): void;
  (supplier: RequestIdSupplier | undefined, error: unknown, template: string, ...args: unknown[]): void;
  (event: LoggerEvent | Error): void;
}

/**
 * A named logger.
 * @example
 * const logger: Logger = getLogger("shop.orders");
 */
export interface Logger {
  readonly name: string;
  trace: LogMethod;
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
  isTraceEnabled(): boolean;
  isDebugEnabled(): boolean;
  isInfoEnabled(): boolean;
  isWarnEnabled(): boolean;
  isErrorEnabled(): boolean;
}
