import type { InputOptions, JsonLimits } from "@rxmicro/json/internal";
import { getLogger, type Logger } from "@rxmicro/logger";
import { ValidationException } from "@rxmicro/rest";
import type { InFlight } from "./http/in-flight";
import { requestIdGenerator } from "./request-ids";
import type { RestServerConfig } from "./rest-server-config";

export const logger: Logger = getLogger("rxmicro.rest-server");

/** The config in the form that every request needs, worked out once. */
export interface Settings {
  readonly config: RestServerConfig;
  readonly inFlight: InFlight;
  readonly indent: number | undefined;
  readonly hideInternalErrors: boolean;
  readonly validateResponses: boolean;
  readonly sendServerHeader: boolean;
  readonly jsonLimits: JsonLimits;
  readonly input: InputOptions;
  readonly generateRequestId: () => string;
}

export function loadSettings(config: RestServerConfig, inFlight: InFlight): Settings {
  const { developmentMode } = config;
  return {
    config,
    inFlight,
    indent: (config.humanReadableOutput ?? developmentMode) ? 2 : undefined,
    hideInternalErrors: config.hideInternalErrorMessage ?? !developmentMode,
    validateResponses: config.enableAdditionalValidations ?? developmentMode,
    sendServerHeader: config.staticResponseHeaders.includes("SERVER"),
    jsonLimits: { maxDepth: config.maxJsonDepth, maxNumberDigits: config.maxJsonNumberDigits },
    input: { subject: "http body", maxFaults: 1, raise: ([first]) => new ValidationException("?", first?.message) },
    generateRequestId: config.requestIdGenerator ?? requestIdGenerator(config.requestIdGeneratorProvider),
  };
}
