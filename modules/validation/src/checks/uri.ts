import { excerpt, type Input, type Key } from "@rxmicro/json/internal";
import { isHexDigit, isLetter, isLetterOrDigit } from "./ascii";
import { ipV6Problem } from "./ip";

const DELIMITER = /[:/?#]/;
const PUNCTUATION = "-._~!$&'()*+,;=:@/?";
const SPACE = /\s/;

export function checkUri(input: Input, key: Key, value: string): void {
  const problem = uriProblem(value);
  if (problem)
    input.violate(key, `Expected a valid URL, but actual is '${excerpt(value)}'. Error message is '${problem}'!`);
}

/** `URL.canParse` would not do: it repairs spaces and bad escapes, and needs a base for a relative reference. */
export function uriProblem(value: string): string | undefined {
  const delimiter = value.search(DELIMITER);
  if (delimiter < 0 || value[delimiter] !== ":") return problemAfterScheme(value, 0);
  if (delimiter === 0) return "Expected scheme name at index 0";
  for (let index = 0; index < delimiter; index++) {
    const code = value.charCodeAt(index);
    const fits = index === 0 ? isLetter(code) : isLetterOrDigit(code) || "+-.".includes(value[index] as string);
    if (!fits) return `Illegal character in scheme name at index ${index}`;
  }
  if (delimiter === value.length - 1) return `Expected scheme-specific part at index ${value.length}`;
  return problemAfterScheme(value, delimiter + 1);
}

function problemAfterScheme(value: string, start: number): string | undefined {
  let part = value.startsWith("//", start) ? "authority" : "path";
  const first = part === "authority" ? start + 2 : start;
  if (part === "authority" && first === value.length) return `Expected authority at index ${first}`;

  for (let index = first; index < value.length; index++) {
    const code = value.charCodeAt(index);
    if (isLetterOrDigit(code)) continue;
    const character = value[index] as string;
    const beforeQuery = part === "authority" || part === "path";
    if (character === "#" && part !== "fragment") part = "fragment";
    else if (character === "?" && beforeQuery) part = "query";
    else if (character === "/" && beforeQuery) part = "path";
    else if (character === "%") {
      if (!isHexDigit(value.charCodeAt(index + 1)) || !isHexDigit(value.charCodeAt(index + 2)))
        return `Malformed escape pair at index ${index}`;
    } else if (character === "[" && part === "authority" && (index === first || value[index - 1] === "@")) {
      const end = value.indexOf("]", index);
      if (end < 0 || ipV6Problem(value, index + 1, end)) return `Malformed IPv6 address at index ${index + 1}`;
      index = end;
    } else if (!isPlain(character, code) && (beforeQuery || !"[]".includes(character))) {
      return `Illegal character in ${part} at index ${index}`;
    }
  }
  return undefined;
}

/** Beyond ASCII, all but controls and spaces may stand unescaped. */
function isPlain(character: string, code: number): boolean {
  return code < 0xa0 ? PUNCTUATION.includes(character) : !SPACE.test(character);
}
