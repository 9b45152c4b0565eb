import {
  type CircuitBreakerPolicy,
  CircuitState,
  ConsecutiveBreaker,
  circuitBreaker as createCircuit,
  handleWhen,
  isBrokenCircuitError,
} from "cockatiel";
import type { CircuitBreakerOptions } from "../decorators";
import { HttpClientCircuitOpenException } from "../exceptions";
import type { Reply } from "../http/reply";
import type { Policy } from "../operation";
import { isNetworkFailure, isOutageStatus } from "../outages";
import { logger, type Settings, timerMillis } from "../settings";

/** The methods that are given one policy share its circuit. `name` is that of the class or the method. */
export function circuitBreaker(name: string, options: CircuitBreakerOptions): Policy {
  const circuits = new WeakMap<Settings, CircuitBreakerPolicy>();
  const refusal = (): Error =>
    new HttpClientCircuitOpenException(`The circuit of ${name} is open, so nothing was sent`);

  return (next, settings) => {
    if (!settings.config.circuitBreakerEnabled) return next;
    const circuit = circuits.getOrInsertComputed(settings, () => circuitFor(name, options, settings));
    return async (request) => {
      request.signal?.throwIfAborted();
      // cockatiel would queue calls behind the trial one, outside any deadline.
      if (circuit.state === CircuitState.HalfOpen) throw refusal();
      try {
        return await circuit.execute(() => next(request));
      } catch (error) {
        throw isBrokenCircuitError(error) ? refusal() : error;
      }
    };
  };
}

function circuitFor(name: string, options: CircuitBreakerOptions, { config }: Settings): CircuitBreakerPolicy {
  const halfOpenAfter = timerMillis(config.circuitBreakerOpenDuration, options.openMillis ?? 10_000);
  const breaker = new ConsecutiveBreaker(config.circuitBreakerFailureThreshold ?? options.failureThreshold ?? 5);
  // A trial call that its caller gave up on is no proof of health.
  const failures = handleWhen((error): boolean => isNetworkFailure(error) || circuit.state === CircuitState.HalfOpen);
  const circuit: CircuitBreakerPolicy = createCircuit(
    failures.orWhenResult((reply) => isOutageStatus((reply as Reply).status)),
    { halfOpenAfter, breaker },
  );
  circuit.onBreak(() => logger.warn("The circuit of ? is open for ? ms", name, halfOpenAfter));
  circuit.onReset(() => logger.info("The circuit of ? is closed again", name));
  return circuit;
}
