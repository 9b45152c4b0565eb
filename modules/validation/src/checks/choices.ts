import { excerpt, type Input, type Key } from "@rxmicro/json/internal";
import { quoteCharacter } from "./quote";

export function rejectBoolean(input: Input, key: Key, value: boolean): never {
  return input.violate(key, `Expected '${!value}', but actual is '${value}'!`);
}

export function rejectChoice(input: Input, key: Key, value: string, choices: string): never {
  return input.violate(key, `Expected a value from the set [${choices}], but actual is '${excerpt(value)}'!`);
}

export function rejectCharacterChoice(input: Input, key: Key, value: string, choices: string): never {
  return input.violate(key, `Expected a value from the set [${choices}], but actual is ${quoteCharacter(value, 0)}!`);
}
