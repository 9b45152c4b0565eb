import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../check/diagnostics";
import { GENERATED_DIRECTORY, listSourceFiles } from "./layout";
import { writeAtomically } from "./write-atomically";

/** What the plugin needs from a run. */
export interface Processed {
  /** The text to load in place of each edited source file. */
  readonly sources: Readonly<Record<string, string>>;
  readonly warnings: readonly Diagnostic[];
}

interface Cache extends Processed {
  readonly processor: string;
  readonly sourceFiles: readonly string[];
  readonly stamps: Readonly<Record<string, string>>;
}

const processorDirectory = join(import.meta.dir, "..");
const cacheFile = (root: string): string => join(root, GENERATED_DIRECTORY, "cache.json");
const inputsFile = (root: string): string => join(root, GENERATED_DIRECTORY, "inputs.json");

/** Differs after any change to a file. */
export function stampOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  // Packages unpack with one fixed modification time, so the change time counts too.
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "absent";
}

/** The last run's result, if no file that it read or wrote has changed and no source file has come or gone. */
export function readCache(root: string, sourceFiles: readonly string[]): Processed | undefined {
  try {
    const cache = JSON.parse(readFileSync(cacheFile(root), "utf8")) as Cache;
    if (cache.processor !== processorDirectory || !Bun.deepEquals(cache.sourceFiles, sourceFiles)) return undefined;
    for (const file in cache.stamps) if (stampOf(file) !== cache.stamps[file]) return undefined;
    return cache;
  } catch {
    // A missing or damaged cache only costs a fresh run.
    return undefined;
  }
}

export interface Run {
  readonly startedAt: number;
  readonly sourceFiles: readonly string[];
  readonly read: readonly string[];
  readonly written: readonly string[];
}

export function writeCache(root: string, processed: Processed, { startedAt, sourceFiles, read, written }: Run): void {
  writeAtomically(inputsFile(root), JSON.stringify(read.filter((file) => !/[\\/]node_modules[\\/]/.test(file))));
  // A file saved during the run may have been read in its old state.
  const savedSince = (file: string): boolean => {
    const savedAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return savedAt > startedAt && savedAt <= Date.now() + 1;
  };
  if (read.some(savedSince)) return;
  const files = [...read, ...written, ...listSourceFiles(processorDirectory)];
  const stamps = Object.fromEntries(files.map((file) => [file, stampOf(file)]));
  const cache: Cache = { processor: processorDirectory, sourceFiles, stamps, ...processed };
  writeAtomically(cacheFile(root), JSON.stringify(cache));
}

/** The files outside node_modules that the last successful run read, wherever they lie. */
export function lastInputs(root: string): string[] {
  try {
    return JSON.parse(readFileSync(inputsFile(root), "utf8"));
  } catch {
    return [];
  }
}
