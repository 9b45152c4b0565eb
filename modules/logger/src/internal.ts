export { decodeText } from "./decode-text";
export { escapeControls } from "./escape";
export type { LogRecord } from "./log-record";
export { parseProperties } from "./properties";
export { captureLogs, type LogCapture, muteLogs, resetLogger, saveLoggerConfiguration } from "./registry";
export { STRICT_MODE, strictModeSetting } from "./strict-mode";
export { systemProperties } from "./system-properties";
