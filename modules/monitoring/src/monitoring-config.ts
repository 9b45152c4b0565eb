import { Config, SingletonConfigClass } from "@rxmicro/config";
import { durationToMillis } from "@rxmicro/config/internal";

/**
 * Namespace `monitoring`.
 * @example
 * configure({ configs: [MonitoringConfig.of({ readinessTimeout: Temporal.Duration.from("PT1S") })] });
 */
@SingletonConfigClass()
export class MonitoringConfig extends Config {
  /** How long a readiness check may take before it counts as failed. */
  readinessTimeout: Temporal.Duration = Temporal.Duration.from("PT2S");

  override validate(): void {
    const millis = durationToMillis(this.readinessTimeout);
    if (millis <= 0 || millis > 3_600_000) throw new Error("readinessTimeout must be above zero and at most an hour");
  }
}
