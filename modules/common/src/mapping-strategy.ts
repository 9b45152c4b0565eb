/**
 * Ways to derive a header, parameter, column or table name from a name in code.
 * @example
 * mapName("maxHTTPRetry", MappingStrategy.LOWERCASE_WITH_HYPHEN); // "max-http-retry"
 */
export const MappingStrategy = {
  LOWERCASE_WITH_UNDERSCORED: "LOWERCASE_WITH_UNDERSCORED",
  UPPERCASE_WITH_UNDERSCORED: "UPPERCASE_WITH_UNDERSCORED",
  LOWERCASE_WITH_HYPHEN: "LOWERCASE_WITH_HYPHEN",
  UPPERCASE_WITH_HYPHEN: "UPPERCASE_WITH_HYPHEN",
  LOWERCASE_WITH_SPACE_CHARACTER: "LOWERCASE_WITH_SPACE_CHARACTER",
  UPPERCASE_WITH_SPACE_CHARACTER: "UPPERCASE_WITH_SPACE_CHARACTER",
  CAPITALIZE_WITH_UNDERSCORED: "CAPITALIZE_WITH_UNDERSCORED",
  CAPITALIZE_WITH_HYPHEN: "CAPITALIZE_WITH_HYPHEN",
  CAPITALIZE_CAMEL_CASE: "CAPITALIZE_CAMEL_CASE",
} as const;
export type MappingStrategy = keyof typeof MappingStrategy;

const lower = (word: string): string => word.toLowerCase();
const upper = (word: string): string => word.toUpperCase();
const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

const RULES: Record<MappingStrategy, [spell: (word: string) => string, separator: string]> = {
  LOWERCASE_WITH_UNDERSCORED: [lower, "_"],
  UPPERCASE_WITH_UNDERSCORED: [upper, "_"],
  LOWERCASE_WITH_HYPHEN: [lower, "-"],
  UPPERCASE_WITH_HYPHEN: [upper, "-"],
  LOWERCASE_WITH_SPACE_CHARACTER: [lower, " "],
  UPPERCASE_WITH_SPACE_CHARACTER: [upper, " "],
  CAPITALIZE_WITH_UNDERSCORED: [capitalize, "_"],
  CAPITALIZE_WITH_HYPHEN: [capitalize, "-"],
  CAPITALIZE_CAMEL_CASE: [capitalize, ""],
};

// A capital starts a word, a run of capitals is one word, and digits stay with the word before.
function wordsOf(name: string): string[] {
  // Unicode's tables would add megabytes to every service, which names its configs at start-up.
  const [small, capital] = /^[ -~]*$/.test(name) ? ["a-z", "A-Z"] : ["\\p{Ll}", "\\p{Lu}"];
  return name.split(new RegExp(`(?<=[${small}\\d])(?=[${capital}])|(?<=[${capital}])(?=[${capital}][${small}])`, "u"));
}

/**
 * Respells a camel-case name.
 * @example
 * mapName("endpointVersion", "CAPITALIZE_WITH_HYPHEN"); // "Endpoint-Version"
 */
export function mapName(name: string, strategy: MappingStrategy): string {
  const [spell, separator] = RULES[strategy];
  return wordsOf(name).map(spell).join(separator);
}
