/**
 * The level of a record.
 * @example
 * const level: LogLevel = "WARN";
 */
export type LogLevel = "TRACE" | "DEBUG" | "INFO" | "WARN" | "ERROR";

/**
 * The least level that a logger writes.
 * @example
 * configureLogger({ levels: { "rxmicro.config": "OFF" } });
 */
export type LoggerLevel = LogLevel | "ALL" | "OFF";

export const RANK = { ALL: 0, TRACE: 1, DEBUG: 2, INFO: 3, WARN: 4, ERROR: 5, OFF: 6 } as const;

const ALIASES: Record<string, LoggerLevel> = {
  SEVERE: "ERROR",
  WARNING: "WARN",
  CONFIG: "INFO",
  FINE: "DEBUG",
  FINER: "DEBUG",
  FINEST: "TRACE",
};

/** Reads a level in any case, or its java.util.logging name. */
export function parseLevel(text: string): LoggerLevel {
  const name = text.trim().toUpperCase();
  const level = name in RANK ? (name as LoggerLevel) : ALIASES[name];
  if (!level) throw new Error(`expected one of ${Object.keys(RANK).join(", ")}`);
  return level;
}
