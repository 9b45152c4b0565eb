import type { LogRecord } from "./log-record";

const FRAME = /^\s+at (?:(?:async )?(new )?(.*?) \()?(.*?):(\d+)(?::\d+)?\)?$/m;

/** Fills in where `method` was called from, unless a custom event has said so. */
export function addCaller(record: LogRecord, method: (...args: never[]) => unknown, owner: string | undefined): void {
  const trace: { stack?: string } = {};
  Error.captureStackTrace(trace, method);
  const [, isConstructor, name, path, line] = FRAME.exec(trace.stack ?? "") ?? [];
  const fileName = path?.split(/[\\/]/).at(-1);
  record.fileName ??= fileName;
  record.lineNumber ??= line === undefined ? undefined : Number(line);
  record.methodName ??= isConstructor ? "constructor" : (name ?? "<anonymous>");
  // The engine's frames name a class only for its constructor.
  record.className ??= isConstructor ? name : (owner ?? fileName?.replace(/\.\w+$/, ""));
}
