import { Config } from "@rxmicro/config";

/**
 * How tests compare times. Its namespace is `global-test`.
 * @example
 * // test/resources/global-test.properties
 * // defaultInstantCompareDelta=PT2S
 */
export class GlobalTestConfig extends Config {
  /** How far apart two instants may be, in `assertInstantEquals`, `instantCloseTo` and a dataset's `${now}`. */
  defaultInstantCompareDelta: Temporal.Duration = Temporal.Duration.from("PT5S");
  /** The zone of a dataset's timestamps that name none, and of `timestamp` columns. */
  timestampTimeZone: string = "UTC";

  override validate(): void {
    if (this.defaultInstantCompareDelta.sign < 0) throw new Error("defaultInstantCompareDelta must not be negative");
    Temporal.Now.zonedDateTimeISO(this.timestampTimeZone);
  }
}
