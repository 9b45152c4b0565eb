import { parseArgs } from "node:util";
import { type Command, type Invocation, UsageError } from "./command";

/** Checks a command's arguments against what it declares. */
export function parseCommandLine(command: Command, args: readonly string[]): Invocation {
  const { options = {}, operands: required = [], passesOn } = command;
  const optionOf = (arg = "") => Object.entries(options).find(([name]) => arg.split("=")[0] === `--${name}`)?.[1];
  // `bun run dev -- --x` drops the `--`, so whatever the command does not know is passed on without one too.
  const isPassed = (arg: string, index: number): boolean => {
    const previous = args[index - 1];
    return passesOn !== undefined && !optionOf(arg) && !(optionOf(previous)?.value && !previous?.includes("="));
  };
  const end = passesOn && args.includes("--") ? args.indexOf("--") : args.length;
  const own = args.slice(0, end);
  const { tokens, positionals } = parseArgs({
    args: own.filter((arg, index) => !isPassed(arg, index)),
    options: Object.fromEntries(
      Object.entries(options).map(([name, { value }]) => [name, { type: value ? "string" : "boolean" }] as const),
    ),
    strict: false,
    tokens: true,
  });

  const given = tokens.filter((token) => token.kind === "option");
  for (const { name, rawName, value } of given) {
    const option = optionOf(`--${name}`);
    if (!option) throw new UsageError(`Unknown option ${rawName}.`);
    if (option.value && !value) throw new UsageError(`${rawName} needs a value: ${rawName} ${option.value}`);
    if (!option.value && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
  }
  const missing = required.find((_, index) => !positionals[index]);
  if (missing) throw new UsageError(`Missing ${missing}.`);
  if (positionals.length > required.length) {
    throw new UsageError(`Unexpected argument "${positionals[required.length]}".`);
  }

  return {
    operands: [...positionals, ...own.filter(isPassed), ...args.slice(end + 1)],
    has: (option) => given.some(({ name }) => name === option),
    valuesOf: (option) => given.filter(({ name }) => name === option).map(({ value }) => value ?? ""),
  };
}
