import { getLogger } from "@rxmicro/logger";
import { systemProperties } from "@rxmicro/logger/internal";
import { ConfigError } from "./config-error";

const NAME = "RX_MICRO_RUNTIME_STRICT_MODE";
let announced = false;

/** Whether what is otherwise a warning about the set-up stops start-up. */
export function isStrictMode(): boolean {
  const text = systemProperties().get(NAME) ?? process.env[NAME] ?? "";
  if (text === "" || text.toLowerCase() === "false") return false;
  if (text.toLowerCase() !== "true") throw new ConfigError(`${NAME} must be true or false, but is '${text}'.`);
  if (!announced) getLogger("rxmicro.config").info("Runtime strict mode is on");
  announced = true;
  return true;
}
