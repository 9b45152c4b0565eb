// An entry of its own, so that only a service with @Retry or @CircuitBreaker loads cockatiel.
export { circuitBreaker } from "./circuit-breaker";
export { retry } from "./retry";
