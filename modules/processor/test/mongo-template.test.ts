import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { parseTemplate } from "../src/features/mongo/parse-template";
import { Survey } from "../src/features/mongo/survey";
import { type Template, TemplateSyntaxError } from "../src/features/mongo/template";

function contentOf(node: Template): unknown {
  if (node.kind === "document") return Object.fromEntries(node.entries.map(([key, value]) => [key, contentOf(value)]));
  if (node.kind === "array") return node.items.map(contentOf);
  if (node.kind === "regex") return `regex ${node.pattern} ${node.flags}`;
  if (node.kind === "typed")
    return /^(double|int64)$/.test(node.type) ? Number(node.text) : `${node.type} ${node.text}`;
  return node.kind === "literal" ? node.value : PLACEHOLDER;
}
const PLACEHOLDER = Symbol("?");

test.each<[string, unknown]>([
  [
    `{ a: ?, 'b.c': '?', "d": "?", e: 'why?', f: '\\?', }`,
    { a: PLACEHOLDER, "b.c": PLACEHOLDER, d: PLACEHOLDER, e: "why?", f: "?" },
  ],
  ["{$or: [{a: [[?]]}, {},]}", { $or: [{ a: [[PLACEHOLDER]] }, {}] }],
  ["{naïve.0: 'it\\'s \\u00e9\\n'}", { "naïve.0": "it's é\n" }],
  [
    "[/[/]\\/a?/im, NumberDecimal(1.50), new ISODate('2030-01-02T03:04+01:00'), {$numberInt: '7'}]",
    ["regex [/]\\/a? im", "decimal128 1.50", "date 2030-01-02T02:04:00.000Z", "int32 7"],
  ],
])("parses %s", (text, expected) => {
  expect(contentOf(parseTemplate(text))).toEqual(expected);
});

test.each([
  ["{a 1}", 'Expected ":" but found "1}" (character 4)'],
  ["{a: 1} {}", "Expected the end"],
  ["{a: 'x}", "A string is not closed"],
  ["{a: 1, a: 2}", 'The key "a" is repeated'],
  ["{a: '\\d'}", "The escape \\d is unknown"],
  ["{a: /x/g}", "flags"],
  ["{a: ObjectId(?)}", "takes a constant"],
  ["{a: ObjectId('12')}", '"12" is not a valid objectId'],
  ["{a: 9223372036854775808}", "not a valid int64"],
  ["{a: 1e999}", "not a valid double"],
  ["{a: ISODate('2030-02-30')}", "not a valid date"],
  ["{a: undefined}", "Expected a value"],
  ["[".repeat(200), "levels of nesting"],
])("refuses a bad template (%#)", (text, message) => {
  expect(() => parseTemplate(text)).toThrow(message);
});

test("reads JSON as JSON.parse does", async () => {
  const ordinary = fc.json({ maxDepth: 4 }).filter((text) => !/"\?"|\d{19}|\\u0000|"\$/.test(text));
  await fc.assert(
    fc.property(ordinary, (text) => void expect(contentOf(parseTemplate(text))).toEqual(JSON.parse(text))),
    { seed: 1, numRuns: 300 },
  );
});

test("any text gives a template or a syntax error", async () => {
  const pieces = fc.array(fc.constantFrom(..."{ } [ ] : , ? ' \" \\ / a $oid 1 - . e UUID( ) null".split(" ")), {
    maxLength: 14,
  });
  const survives = fc.property(pieces, (parts) => {
    try {
      parseTemplate(parts.join(""));
    } catch (error) {
      expect(error).toBeInstanceOf(TemplateSyntaxError);
    }
  });
  await fc.assert(survives, { seed: 1, numRuns: 2000 });
});

test("the survey meets every placeholder once, in written order, whatever the template's shape", async () => {
  const keys =
    "a b $or $expr $in $not $elemMatch $each $set $push $pull $match $project $sort $facet $lookup $search $function let pipeline";
  const { value } = fc.letrec<{ value: string }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom("?", "1"),
      fc.array(tie("value"), { maxLength: 2 }).map((items) => `[${items}]`),
      fc
        .dictionary(fc.constantFrom(...keys.split(" ")), tie("value"), { maxKeys: 3 })
        .map((fields) => `{${Object.entries(fields).map((entry) => entry.join(":"))}}`),
    ),
  }));
  const placeholders = (node: Template): Template[] =>
    node.kind === "document"
      ? node.entries.flatMap(([, each]) => placeholders(each))
      : node.kind === "array"
        ? node.items.flatMap(placeholders)
        : node.kind === "placeholder"
          ? [node]
          : [];
  const inOrder = fc.property(
    value,
    fc.constantFrom("query", "projection", "sort", "hint", "update", "pipeline"),
    (text, role) => {
      const template = parseTemplate(text);
      const survey = new Survey();
      if (role === "pipeline") survey.pipeline([template], "");
      else survey[role](template, "");
      const written = placeholders(template);
      expect([...survey.uses.keys()].map((each) => written.indexOf(each))).toEqual([...written.keys()]);
    },
  );
  await fc.assert(inOrder, { seed: 1, numRuns: 3000 });
});
