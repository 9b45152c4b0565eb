import { readFileSync } from "node:fs";
import { ConfigError } from "@rxmicro/config";
import { durationToMillis } from "@rxmicro/config/internal";
import type { JsonLimits } from "@rxmicro/json/internal";
import { getLogger, type Logger } from "@rxmicro/logger";
import type { OutgoingCall } from "@rxmicro/rest/internal";
import type { RestClientConfig } from "./rest-client-config";

export const logger: Logger = getLogger("rxmicro.rest-client");

// A longer timer would fire at once.
const MAX_TIMER = 2 ** 31 - 1;

/** A config in the form that every call needs, worked out once. */
export interface Settings<C extends RestClientConfig = RestClientConfig> {
  readonly config: C;
  readonly origin: string;
  readonly timeoutMillis: number;
  readonly jsonLimits: JsonLimits;
  readonly fetch: OutgoingCall["fetch"];
}

export function settingsOf<C extends RestClientConfig>(config: C): Settings<C> {
  const { caFile } = config;
  return {
    config,
    origin: new URL(config.connectionString).origin,
    timeoutMillis: timerMillis(config.requestTimeout, 0),
    jsonLimits: { maxDepth: config.maxJsonDepth, maxNumberDigits: config.maxJsonNumberDigits },
    fetch: caFile ? fetchTrusting(caFile) : (url, init) => fetch(url, init as RequestInit),
  };
}

export function timerMillis(duration: Temporal.Duration | undefined, byDefault: number): number {
  return duration ? Math.min(durationToMillis(duration), MAX_TIMER) : byDefault;
}

function fetchTrusting(caFile: string): Settings["fetch"] {
  try {
    return new Bun.FetchSession({ tls: { ca: readFileSync(caFile, "utf8") } }).fetch as Settings["fetch"];
  } catch (error) {
    throw new ConfigError(`A REST client's caFile cannot be read: ${(error as Error).message}`);
  }
}
