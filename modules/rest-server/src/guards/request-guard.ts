/**
 * A bean that decides who may call a handler.
 * @example
 * class SessionGuard implements RequestGuard<User> {
 *   constructor(private readonly sessions: Sessions) {}
 *   authorize({ headers }: GuardedRequest) { return this.sessions.userOf(headers.get("authorization")); }
 * }
 */
export interface RequestGuard<Principal = unknown> {
  /** Gives the principal, or `true`, to let the request in. `undefined`, `null` and `[]` answer 401, and `false` 403. */
  authorize(request: GuardedRequest): Principal | Refusal | PromiseLike<Principal | Refusal>;
}

type Refusal = false | null | undefined;

/**
 * What a guard gives for a request that it lets in.
 * @example
 * type Caller = PrincipalOf<SessionGuard>;
 */
export type PrincipalOf<G extends RequestGuard> = Exclude<Awaited<ReturnType<G["authorize"]>>, Refusal>;

/**
 * A request whose body has not been read.
 * @example
 * authorize(request: GuardedRequest) { return request.principalOf(SessionGuard).id === request.pathVariable("userId"); }
 */
export interface GuardedRequest {
  readonly method: string;
  /** As sent: still percent-encoded, and without the query. */
  readonly path: string;
  readonly headers: Headers;
  readonly requestId: string;
  /** The connection's peer. */
  readonly remoteAddress: string;
  /** Fires when the caller leaves or the request times out. */
  readonly signal: AbortSignal;
  /** The decoded value, as the handler gets it. */
  pathVariable(name: string): string | undefined;
  /** The first value, as the handler gets it. */
  query(name: string): string | undefined;
  /** What an earlier guard of this request gave. It throws if that guard has not run. */
  principalOf<G extends RequestGuard>(guard: abstract new (...args: never[]) => G): PrincipalOf<G>;
}
