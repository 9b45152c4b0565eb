import { expect, test } from "bun:test";
import type { Byte, Char, Int, Uuid } from "@rxmicro/common";
import { Parameter } from "@rxmicro/rest";
import {
  defineConstraint,
  Email,
  Matches,
  MaxSize,
  MinInt,
  schemaOf,
  ValidationError,
  validate,
} from "@rxmicro/validation";
import { Type } from "@sinclair/typebox";
import { TypeCompiler } from "@sinclair/typebox/compiler";
import { Value } from "@sinclair/typebox/value";
import * as fc from "fast-check";
import { CASES } from "./cases";
import type { EveryConstraint } from "./every-constraint";

const Even = defineConstraint({
  check: (value: Int) => (value % 2 ? "Expected an even number!" : undefined),
  schema: { multipleOf: 2 },
});
const Pair = Type.Tuple([Type.Number(), Type.Number()]);

/** A place in the catalogue. */
class Category {
  @Parameter("short_name") name!: string;
  @MinInt(0) @Even() rank: Byte = 0;
  @Email() owner!: string | null;
  @Matches(Pair) position?: number[];
  @MaxSize(2) children?: Category[];
  notes?: Record<string, Char | null>;
  target?: { kind: "id"; id: Uuid } | { kind: "day"; day: Temporal.PlainDate };
}

const passes = (run) => {
  try {
    return Boolean(run());
  } catch (error) {
    if (error instanceof ValidationError) return false;
    throw error;
  }
};

test("a schema has its model's wire names, types and constraints", () => {
  expect(JSON.parse(JSON.stringify(schemaOf<Pick<Category, "name" | "rank" | "owner">>()))).toEqual({
    type: "object",
    required: ["short_name", "rank"],
    properties: {
      short_name: { type: "string", minLength: 1 },
      rank: { type: "integer", format: "int8", minimum: 0, maximum: 127, multipleOf: 2 },
      owner: {
        anyOf: [{ type: "string", format: "email", minLength: 1, pattern: expect.any(String) }, { type: "null" }],
      },
    },
  });
});

/** Time, digits as written, Unicode case, pattern flags and a set's size are beyond JSON Schema. */
const INEXPRESSIBLE =
  /^(future|past|no[A-Z]|numeric|lat$|lng$|maxLong|uniqueDecimals|setSize|(lower|upper)case|literalFlags|letters|caseIns|unicodeCase|multiline|dotAll|canonical)/;
// Elysia registers looser or stricter checks for these formats when it loads; the pattern alone is exact.
const withoutFormat = ({ format, ...schema }: any) =>
  /email|ipv/.test(format) || !format ? schema : { format, ...schema };

/** Values a few edits away from the given ones, since random text is rejected by both at once. */
function near(samples: any[]): fc.Arbitrary<unknown> {
  const [first] = samples;
  if (typeof first === "boolean") return fc.boolean();
  if (typeof first === "number")
    return fc.oneof(
      fc.integer({ min: -200, max: 1100 }),
      fc.tuple(fc.constantFrom(...samples), fc.constantFrom(-1, -0.01, 0, 0.01, 1)).map(([a, b]) => a + b),
    );
  if (Array.isArray(first)) return fc.array(fc.constantFrom(...samples.flat().slice(0, 6), "", 1.5), { maxLength: 4 });
  if (typeof first === "object")
    return fc.dictionary(fc.constantFrom("a", "b", "c", "\n"), fc.constantFrom(1, 2.5, "x"));
  const edit = fc.tuple(
    fc.nat(20),
    fc.nat(3),
    fc.constantFrom("", "", ..."aZ019f.-_@:+=/' \n]é", "::", "--", "25", ":1"),
  );
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 2 }))
    .map(([text, edits]) =>
      edits.reduce((all, [at, cut, added]) => all.slice(0, at) + added + all.slice(at + cut), text),
    );
}

const everyConstraint = schemaOf<EveryConstraint>();

test.each(Object.keys(CASES).filter((field) => !INEXPRESSIBLE.test(field) && field !== "uri"))(
  "the validator and the schema agree on %s",
  async (field) => {
    const [accepted, ...rejected] = CASES[field]!;
    const samples = JSON.parse(JSON.stringify([...accepted!, ...rejected.map(([value]) => value)]));
    const schema = TypeCompiler.Compile(withoutFormat(everyConstraint.properties[field]));
    const agree = (value) => schema.Check(value) === passes(() => validate<EveryConstraint>({ [field]: value }));
    await fc.assert(fc.property(near(samples), agree), {
      seed: 7,
      numRuns: 400,
      examples: samples.map((each) => [each]),
    });
  },
);

test("the validator and the schema agree on a recursive model", async () => {
  const mostly = (good: unknown[], bad: unknown[]) =>
    fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...good) }, { weight: 1, arbitrary: fc.constantFrom(...bad) });
  const { category } = fc.letrec((tie) => ({
    category: fc.record(
      {
        short_name: mostly(["a"], ["", 1, null]),
        rank: mostly([0, 126], [1, -2, 128, "2"]),
        owner: mostly(["info@example.com", null], ["info", ""]),
        position: mostly([[1, 2]], [[1], [1, "2"]]),
        children: fc.oneof({ maxDepth: 2 }, fc.constant([]), fc.array(tie("category"), { maxLength: 3 })),
        notes: mostly([{ a: "x", b: null }], [{ a: "xy" }, { "\n": 1 }, []]),
        target: mostly(
          [
            { kind: "id", id: "0b9c1f6e-3d52-4a87-9e14-6c2f8a7d5b30" },
            { kind: "day", day: "2030-02-28" },
          ],
          [{ kind: "id", day: "2030-02-28" }, { kind: "day", day: "2030-02-30" }, { kind: "other" }],
        ),
      },
      { requiredKeys: ["short_name"], noNullPrototype: true },
    ),
  }));
  const schema = schemaOf<Category[]>();
  const compiled = TypeCompiler.Compile(schemaOf<Category>());
  const verdicts = (await fc.sample(category, { seed: 7, numRuns: 500 })).map((value) => {
    const verdict = passes(() => validate<Category>(value));
    expect([value, Value.Check(schema, [value]), compiled.Check(value)]).toEqual([value, verdict, verdict]);
    return verdict;
  });
  expect(verdicts.filter(Boolean).length).toBeWithin(100, 400);
});
