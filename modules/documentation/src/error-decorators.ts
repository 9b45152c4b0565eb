import { type Decorator, type IncludeMode, unprocessed } from "@rxmicro/common/internal";
import type { TextOptions } from "./decorators";

export interface ErrorResponseOptions extends TextOptions {
  /** AsciiDoc. */
  readonly description?: string;
  /** An AsciiDoc file, in place of `description`. */
  readonly includeDescription?: string | { readonly resource: string; readonly includeMode?: IncludeMode };
}

/** The `param...` lists describe the keys of the body, and the `header...` lists the headers, by position. */
export interface SimpleErrorResponseOptions extends ErrorResponseOptions {
  readonly status: number;
  /** The body is `{ "message": ... }`, with this example. */
  readonly exampleErrorMessage?: string;
  readonly paramNames?: readonly string[];
  /** One for each name. A key has the type of its example. */
  readonly paramValueExamples?: readonly (string | number | boolean)[];
  /** Default: all are required. */
  readonly paramsRequired?: readonly boolean[];
  readonly paramDescriptions?: readonly string[];
  readonly headerNames?: readonly string[];
  readonly headerValueExamples?: readonly (string | number | boolean)[];
  readonly headersRequired?: readonly boolean[];
  readonly headerDescriptions?: readonly string[];
}

/** The options of `@ModelExceptionErrorResponse`. */
export interface ModelExceptionErrorResponseOptions extends ErrorResponseOptions {
  /** Needed only if the class neither passes a constant status to `super` nor has a static `STATUS_CODE`. */
  readonly status?: number;
}

/**
 * Documents an error response of a handler, or of every handler of a controller.
 * @example
 * class Parcels {
 *   @SimpleErrorResponse({ status: 409, description: "It has left", exampleErrorMessage: "Too late" })
 *   @DELETE("/${id}") cancel(id: Long) {}
 * }
 */
export function SimpleErrorResponse(_options: SimpleErrorResponseOptions): Decorator {
  return unprocessed("@SimpleErrorResponse");
}

/**
 * Documents the response that an `HttpErrorException` class gives: its status, description, headers and body.
 * @example
 * class Parcels {
 *   @ModelExceptionErrorResponse(ParcelGone)
 *   @DELETE("/${id}") cancel(id: Long) {}
 * }
 */
export function ModelExceptionErrorResponse(
  _exception: abstract new (...args: never[]) => Error,
  _options?: ModelExceptionErrorResponseOptions,
): Decorator {
  return unprocessed("@ModelExceptionErrorResponse");
}
