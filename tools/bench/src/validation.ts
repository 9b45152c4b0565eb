// Shows that each built-in check takes linear time. Run: bun tools/bench/src/validation.ts
import { TestProject } from "@rxmicro/dev";
import { median, printTable } from "./statistics";

const MIB = 1 << 20;
const ITEMS = 100_000;
/** The large value is this many times the small one. */
const GROWTH = 16;
const ROUNDS = 7;

/** A constraint, its field's type, a good value of size `n`, and a value whose fault is at its very end. */
type Subject = readonly [constraint: string, type: string, good: string, bad: string];

function text(constraint: string, unit: string, ending: string, fault: string): Subject {
  const start = `${JSON.stringify(unit)}.repeat(Math.floor(n / ${unit.length}))`;
  return [constraint, "string", `${start} + ${JSON.stringify(ending)}`, `${start} + ${JSON.stringify(fault)}`];
}

function list(constraint: string, type: string, item: string, fault: string): Subject {
  const items = `Array.from({ length: n }, (_, i) => (${item}))`;
  return [constraint, type, items, `[...${items}, ${fault}]`];
}

const SUBJECTS: readonly Subject[] = [
  text("Email()", "a.", "a@example.com", "a@example.com."),
  text("DomainName()", "a-", "a.com", "a.c"),
  text("HostName()", "a.", "com", "."),
  text("URI()", "%20/", "a", " "),
  ["IP()", "string", '"::1"', '"1:".repeat(n / 2)'],
  text("Phone({ allowsSpaces: true })", "1 ", "1", "x"),
  text('Base64URLEncoded({ alphabet: "BASE" })', "abcd", "YQ==", "=a"),
  text("URLEncoded()", "a", "a", "é"),
  text("LatinAlphabetOnly()", "a ", "a", "é"),
  text("DigitsOnly()", "1", "1", "x"),
  text("Lowercase()", "ж", "a", "A"),
  text("Uppercase()", "Ж", "A", "a"),
  list("MinInt(0)", "Int[]", "i", "-1"),
  list("Email()", "string[]", '"a" + i + "@example.com"', '"a"'),
  list("UniqueItems()", "Int[]", "i", "0"),
  list("UniqueItems()", "Long[]", "i", "0"),
  list("UniqueItems()", "string[]", '"item " + i', '"item 0"'),
  list("UniqueItems()", "{ id: Int; name: string }[]", '{ id: i, name: "a" }', '{ id: 0, name: "a" }'),
];

const PROGRAM = `
import type { Int, Long } from "@rxmicro/common";
import * as v from "@rxmicro/validation";

${SUBJECTS.map(([constraint, type], index) => `class Model${index} { @v.${constraint} value!: ${type} }`).join("\n")}

// Processor time, so that a busy machine does not bend the ratios.
function now(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function millisPerCall(run: (json: unknown) => unknown, json: unknown, good: boolean): number {
  const startedAt = now();
  let calls = 0;
  for (; now() - startedAt < 20; calls++) {
    let passed = true;
    try { run(json); } catch (error) { if (!(error instanceof v.ValidationError)) throw error; passed = false; }
    if (passed !== good) throw new Error("The wrong verdict from " + run);
  }
  return (now() - startedAt) / calls;
}

function measure(run: (json: unknown) => unknown, size: number, make: (n: number) => unknown, good: boolean) {
  const inputs = [size / ${GROWTH}, size].map((n) => JSON.parse(JSON.stringify({ value: make(n) })));
  return Array.from({ length: ${ROUNDS} }, () => inputs.map((json) => millisPerCall(run, json, good)));
}

console.log(JSON.stringify([
${SUBJECTS.map(([, type, good, bad], index) => {
  const subject = `(json) => v.validate<Model${index}>(json), ${type === "string" ? MIB : ITEMS}`;
  return `[measure(${subject}, (n) => ${good}, true), measure(${subject}, (n) => ${bad}, false)],`;
}).join("\n")}
]));`;

type Rounds = readonly (readonly [small: number, large: number])[];

using project = new TestProject({ "src/main.ts": PROGRAM }, ["validation"]);
const { stdout, stderr, exitCode } = await project.run(["src/main.ts"]);
if (exitCode !== 0) throw new Error(stderr);

const cells = (rounds: Rounds): string[] => [
  median(rounds.map(([, large]) => large)).toFixed(2),
  median(rounds.map(([small, large]) => large / small)).toFixed(1),
];
printTable(
  `1 MiB or ${ITEMS} items, against 1/${GROWTH} of that: linear growth is ${GROWTH}, quadratic ${GROWTH ** 2}`,
  [
    ["Constraint", "Type", "Good, ms", "Growth", "Bad, ms", "Growth"],
    ...(JSON.parse(stdout) as Rounds[][]).map((results, index) => [
      ...(SUBJECTS[index] as Subject).slice(0, 2),
      ...results.flatMap(cells),
    ]),
  ],
);
