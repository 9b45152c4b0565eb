import { AsyncLocalStorage } from "node:async_hooks";

/**
 * Anything that knows a request's id. Loggers and repositories take one in place of the current request.
 * @example
 * const supplier: RequestIdSupplier = { requestId: "nightly-import" };
 */
export interface RequestIdSupplier {
  readonly requestId: string;
}

const storage = new AsyncLocalStorage<RequestIdSupplier>();

/**
 * The id of the request being handled, however many `await`s away from its handler; `undefined` outside one.
 * @example
 * audit.record({ requestId: currentRequestId() });
 */
export function currentRequestId(): string | undefined {
  return storage.getStore()?.requestId;
}

/**
 * Runs work that no HTTP request started under an id, which its logs, SQL and outgoing calls then carry.
 * @example
 * await withRequestId(message.id, () => handle(message));
 */
export function withRequestId<T>(requestId: string, work: () => T): T {
  return storage.run({ requestId }, work);
}

/** Calls `work(request)` with that request as the current one. */
export function runInRequest<R extends RequestIdSupplier, T>(request: R, work: (request: R) => T): T {
  return storage.run(request, work, request);
}

/** The object that `runInRequest` was given. */
export function currentRequest(): RequestIdSupplier | undefined {
  return storage.getStore();
}
