import type { Read } from "@rxmicro/json/internal";
import { StartupError } from "@rxmicro/runtime/internal";
import type { ResourceConverter } from "./converters";
import { type Format, readAs } from "./read";

/** For generated code: the converter of a file whose contents are checked against the declared type. */
export function typedConverter<T>(format: Format, read: Read<T>): ResourceConverter<T> {
  return { convert: (path) => readAs(path, format, read) };
}

/** For generated code: the value of a `@Resource`. It is a promise if the converter gives one. */
export function loadResource<T>(written: string, converter: ResourceConverter<T>, optional = false): T {
  const path = written.replace(/\$\{([^}]*)\}/g, (_, name: string) => {
    const value = process.env[name];
    if (typeof value === "string") return value;
    throw new StartupError(`Resource '${written}' needs the environment variable ${name}, which is not set`);
  });
  const fail = (cause: unknown): never => {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new StartupError(`Resource '${path}' cannot be read: ${reason}`, { cause });
  };
  const check = (value: T | undefined): T | undefined => {
    if (!optional && (value === undefined || value === null)) throw new StartupError(`Resource '${path}' not found`);
    return value ?? undefined;
  };

  let result: T | undefined | Promise<T | undefined>;
  try {
    result = converter.convert(path);
  } catch (error) {
    return fail(error);
  }
  return (result instanceof Promise ? result.then(check, fail) : check(result)) as T;
}
