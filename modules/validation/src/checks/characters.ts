import { excerpt, type Input, type Key } from "@rxmicro/json/internal";
import { isDigit } from "./ascii";
import { characterAt, quoteCharacter } from "./quote";
import { rejectLength } from "./strings";

// Each of these finds one bad character, so none can backtrack.
const CAPITAL = /[\p{Lu}\p{Lt}]/u;
const SMALL = /[\p{Ll}\p{Lt}]/u;
const NOT_A_TO_Z = /[^A-Z]/;
const NOT_DIGIT = /\D/;
const NOT_ASCII = /[\x80-\uffff]/;
const NOT_BASE64_URL = /[^\w-]/;
const NOT_BASE64 = /[^A-Za-z0-9+/]/;

function rejectCharacter(input: Input, key: Key, value: string, index: number, expected: string): void {
  const character = quoteCharacter(value, index);
  input.violate(key, `Expected ${expected}, but actual value contains invalid character: ${character}!`);
}

function rejectCase(input: Input, key: Key, value: string, expected: string): void {
  input.violate(key, `Expected ${expected} string, but actual is '${excerpt(value)}'!`);
}

export function checkLowercase(input: Input, key: Key, value: string): void {
  if (CAPITAL.test(value)) rejectCase(input, key, value, "a lowercase");
}

export function checkUppercase(input: Input, key: Key, value: string): void {
  if (SMALL.test(value)) rejectCase(input, key, value, "an uppercase");
}

export function checkDigitsOnly(input: Input, key: Key, value: string): void {
  const index = value.search(NOT_DIGIT);
  if (index >= 0) rejectCharacter(input, key, value, index, "a string with digits only");
}

/** `forbidden` finds a character that is not among those `listed`. */
export function checkAlphabet(input: Input, key: Key, value: string, forbidden: RegExp, listed: string): void {
  const index = value.search(forbidden);
  if (index >= 0) rejectCharacter(input, key, value, index, onlyThese(listed));
}

function onlyThese(listed: string): string {
  return `a string which contains the following characters only [[${listed}]]`;
}

export function checkBase64(input: Input, key: Key, value: string, alphabet: "URL" | "BASE"): void {
  const index = value.search(alphabet === "URL" ? NOT_BASE64_URL : NOT_BASE64);
  if (index < 0 || (alphabet === "BASE" && isPadding(value, index))) return;
  const letters = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  const listed = [...letters, ...(alphabet === "URL" ? "-_" : "+/")].sort().join(", ");
  rejectCharacter(input, key, value, index, `a valid Base64 string, i.e. ${onlyThese(listed).slice("a ".length)}`);
}

function isPadding(value: string, start: number): boolean {
  return value.length % 4 === 0 && value.length - start <= 2 && value[start] === "=" && value.endsWith("=");
}

export function checkAscii(input: Input, key: Key, value: string): void {
  const index = value.search(NOT_ASCII);
  if (index < 0) return;
  input.violate(
    key,
    `Expected a URL encoded string, where all characters are between 0x00 and 0x7F (ASCII), but actual is '${excerpt(value)}'. Invalid character is ${quoteCharacter(value, index)}!`,
  );
}

export function checkCountryCode(input: Input, key: Key, value: string, length: number, numeric: boolean): void {
  if (value.length !== length) rejectLength(input, key, value, length);
  else if (numeric) checkDigitsOnly(input, key, value);
  else if (NOT_A_TO_Z.test(value)) rejectCase(input, key, value, "an uppercase");
}

export function checkPhone(input: Input, key: Key, value: string, withPlus: boolean, allowsSpaces: boolean): void {
  const problem = value === "" ? undefined : phoneProblem(value, withPlus, allowsSpaces);
  if (problem) input.violate(key, problem);
}

function phoneProblem(value: string, withPlus: boolean, allowsSpaces: boolean): string | undefined {
  let first = 0;
  while (allowsSpaces && first < value.length - 1 && isSpace(value.charCodeAt(first))) first++;
  if ((value[first] === "+") !== withPlus)
    return `Expected a ${withPlus ? "plus" : "digit"} as a first character, but actual is '${characterAt(value, first)}'!`;

  let hasDigit = false;
  for (let index = withPlus ? first + 1 : first; index < value.length; index++) {
    const code = value.charCodeAt(index);
    if (isDigit(code)) hasDigit = true;
    else if (!allowsSpaces || !isSpace(code)) return notDigits(value, index);
  }
  return hasDigit ? undefined : notDigits(value, first);
}

function notDigits(value: string, index: number): string {
  return `Expected digits only, but actual is '${excerpt(value)}' and contains invalid character: ${quoteCharacter(value, index)}!`;
}

function isSpace(code: number): boolean {
  return code === 0x20 || (code >= 0x09 && code <= 0x0d);
}
