import { type Read, readList, readMap, readRecord, readUnknown } from "@rxmicro/json/internal";
import { CLASSPATH, readAs } from "./read";

/**
 * Turns the path of a `@Resource` into the value to inject, or `undefined` if there is nothing at that path.
 * A converter is a bean, so it may have dependencies.
 * @example
 * class TextConverter implements ResourceConverter<string> {
 *   async convert(path: string) {
 *     return (await Bun.file(path).exists()) ? Bun.file(path).text() : undefined;
 *   }
 * }
 */
export interface ResourceConverter<T> {
  convert(path: string): T | undefined | Promise<T | undefined>;
}

const object: Read<Record<string, unknown>> = (input, json, key) => readRecord(input, json, key, readUnknown);
const array: Read<unknown[]> = (input, json, key) => readList(input, json, key, readUnknown);
const strings: Read<Map<string, string>> = (input, json, key) => readMap(input, json, key, (_, text) => text as string);

function onClasspath(path: string): string {
  return path.startsWith(CLASSPATH) ? path : CLASSPATH + path;
}

/**
 * Reads a JSON object from the `resources/` folder.
 * @example
 * new ClasspathJsonObjectResourceConverter().convert("classpath:limits.json");
 */
export class ClasspathJsonObjectResourceConverter implements ResourceConverter<Record<string, unknown>> {
  convert(path: string): Record<string, unknown> | undefined {
    return readAs(onClasspath(path), "json", object);
  }
}

/**
 * Reads a JSON array from the `resources/` folder.
 * @example
 * new ClasspathJsonArrayResourceConverter().convert("classpath:zones.json");
 */
export class ClasspathJsonArrayResourceConverter implements ResourceConverter<unknown[]> {
  convert(path: string): unknown[] | undefined {
    return readAs(onClasspath(path), "json", array);
  }
}

/**
 * Reads a `.properties` file from the `resources/` folder.
 * @example
 * new ClasspathPropertiesResourceConverter().convert("classpath:labels.properties");
 */
export class ClasspathPropertiesResourceConverter implements ResourceConverter<Map<string, string>> {
  convert(path: string): Map<string, string> | undefined {
    return readAs(onClasspath(path), "properties", strings);
  }
}

/**
 * Reads a JSON object from the file system.
 * @example
 * new FileJsonObjectResourceConverter().convert("/etc/shop/limits.json");
 */
export class FileJsonObjectResourceConverter implements ResourceConverter<Record<string, unknown>> {
  convert(path: string): Record<string, unknown> | undefined {
    return readAs(path, "json", object);
  }
}

/**
 * Reads a JSON array from the file system.
 * @example
 * new FileJsonArrayResourceConverter().convert("/etc/shop/zones.json");
 */
export class FileJsonArrayResourceConverter implements ResourceConverter<unknown[]> {
  convert(path: string): unknown[] | undefined {
    return readAs(path, "json", array);
  }
}

/**
 * Reads a `.properties` file from the file system.
 * @example
 * new FilePropertiesResourceConverter().convert("/etc/shop/labels.properties");
 */
export class FilePropertiesResourceConverter implements ResourceConverter<Map<string, string>> {
  convert(path: string): Map<string, string> | undefined {
    return readAs(path, "properties", strings);
  }
}
