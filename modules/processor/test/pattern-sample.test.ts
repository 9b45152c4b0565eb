import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { patternSamples } from "../src/features/documentation/examples/pattern-sample";

const sampleOf = (source, flags = "") => {
  const whole = new RegExp(`^(?:${source})$`, flags);
  return patternSamples(whole).find((text) => whole.test(text));
};

test.each([
  ["[A-Z]{2}-\\d{4}", "AA-1111"],
  ["(cat|dog)s?", "cats"],
  ["(?<a>[xy])-\\k<a>-\\1", "x-x-x"],
  ["[^a-z]\\s\\.", "A ."],
])("the plainest text for %s is %j", (source, expected) => {
  expect(sampleOf(source)).toBe(expected);
});

test("any pattern without lookarounds gets a text that matches", async () => {
  const { pattern } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("a", "é", "\\.", "\\d", "\\W", ".", "[^\\w]", "[\\]|(]", "\\u0041", "\\p{Lu}", "😀"),
      fc.array(tie("pattern"), { minLength: 1, maxLength: 2 }).map((parts) => `(?:${parts.join("|")})`),
    ),
    pattern: fc
      .array(fc.tuple(tie("atom"), fc.constantFrom("", "", "?", "*", "+?", "{2}", "{1,3}", "{2,}")), { maxLength: 3 })
      .map((parts) => parts.flat().join("")),
  }));
  await fc.assert(
    fc.property(pattern, (source) => sampleOf(source, "u") !== undefined),
    { seed: 9, numRuns: 200 },
  );
});
