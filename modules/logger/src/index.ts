export type { LoggerOptions } from "./configuration";
export type { LoggerLevel, LogLevel } from "./level";
export type { LoggerEvent } from "./log-record";
export type { Logger, LogMethod } from "./logger";
export { configureLogger, getLogger } from "./registry";
export { LoggerConfigSource } from "./sources";
