import { errorText } from "./error-text";
import { jsonFormat } from "./json-format";
import type { LogRecord } from "./log-record";
import type { Settings } from "./settings";
import { STDERR, STDOUT, writeFully } from "./standard-streams";

/** Gives the function that formats a record and writes it to its stream. */
export function createOutput(settings: Settings): (record: LogRecord) => void {
  const format = settings.format === "json" ? jsonFormat() : (record: LogRecord) => patternText(record, settings);
  const { stream, errLevelFor } = settings;
  return (record) => {
    const toStderr = stream === "auto" ? errLevelFor.includes(record.level) : stream === "stderr";
    writeFully(toStderr ? STDERR : STDOUT, format(record));
  };
}

/** A record by the pattern, then its error. It ends with one line break, whether or not the pattern does. */
export function patternText(record: LogRecord, { pattern, singleLine, replacement }: Settings): string {
  let text = pattern.render(record);
  if (text.endsWith("\n")) text = text.slice(0, -1);
  if (record.error != null) text += `\n${errorText(record.error)}`;
  return `${singleLine ? text.replace(/\r?\n/g, () => replacement) : text}\n`;
}
