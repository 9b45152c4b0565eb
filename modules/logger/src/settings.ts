import { type LoggerLevel, parseLevel } from "./level";
import { compilePattern, DEFAULT_PATTERN, type Pattern } from "./pattern";

/** One key and value from one source. */
export interface Entry {
  readonly key: string;
  readonly value: string;
  /** Where it stands, for a message about it. */
  readonly origin: string;
  /** The key comes from an upper-case variable, which has lost its case and its punctuation. */
  readonly loose?: boolean;
}

export interface Settings {
  /** In rising priority. The root logger's name is empty. */
  levels: { name: string; loose: boolean; level: LoggerLevel }[];
  format: "pattern" | "json";
  pattern: Pattern;
  singleLine: boolean;
  replacement: string;
  stream: "auto" | "stdout" | "stderr";
  errLevelFor: LoggerLevel[];
}

type Option = Exclude<keyof Settings, "levels">;

const READERS: { [K in Option]: (text: string) => Settings[K] } = {
  format: (text) => oneOf(text, ["pattern", "json"]),
  pattern: (text) => {
    if (text.trim() === "") throw new Error("the pattern is empty");
    return compilePattern(text);
  },
  singleLine: (text) => oneOf(text, ["true", "false"]) === "true",
  replacement: (text) => (text.trim() === "ignore" ? "" : text.replaceAll("\r", "\\r").replaceAll("\n", "\\n")),
  stream: (text) => oneOf(text.replace(/stderror/i, "stderr"), ["auto", "stdout", "stderr"]),
  errLevelFor: (text) => (text.trim() === "" ? [] : text.split(",").map(parseLevel)),
};

export function defaultSettings(): Settings {
  return {
    levels: [],
    format: "pattern",
    pattern: compilePattern(DEFAULT_PATTERN),
    singleLine: false,
    replacement: "\\n",
    stream: "auto",
    errLevelFor: ["ERROR"],
  };
}

/** Applies an entry and tells whether it was meant for the logger, or throws an error that says what was expected. */
export function applyEntry(settings: Settings, { key, value, loose = false }: Entry): boolean {
  const options = Object.keys(READERS) as Option[];
  const option = options.find((name) => (loose ? squeeze(name) === squeeze(key) : name === key));
  if (option) {
    Object.assign(settings, { [option]: READERS[option](value) });
    return true;
  }
  const match = (loose ? /^(?:(.*)_)?LEVEL$/ : /^(?:(.*)\.)?level$/).exec(key);
  if (match) {
    const name = match[1] ?? "";
    settings.levels.push({ name: loose ? squeeze(name) : name, loose, level: parseLevel(value) });
    return true;
  }
  // Other programs' variables start with LOGGER_ too, such as those Kubernetes sets for a service named logger.
  if (loose) return false;
  throw new Error(`the keys are .level, <name>.level, ${options.join(", ")}`);
}

/** The level of the nearest configured dotted ancestor. */
export function levelOf(logger: string, { levels }: Settings): LoggerLevel {
  for (let name = logger; ; name = name.slice(0, Math.max(0, name.lastIndexOf(".")))) {
    const found = levels.findLast((entry) => entry.name === (entry.loose ? squeeze(name) : name));
    if (found) return found.level;
    if (name === "") return "INFO";
  }
}

function squeeze(name: string): string {
  return name.replace(/[._\-/ ]/g, "").toUpperCase();
}

function oneOf<const T extends string>(text: string, choices: readonly T[]): T {
  const choice = choices.find((name) => name === text.trim().toLowerCase());
  if (!choice) throw new Error(`expected one of ${choices.join(", ")}`);
  return choice;
}
