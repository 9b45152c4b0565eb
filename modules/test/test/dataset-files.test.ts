import { afterAll, expect, test } from "bun:test";
import { TestProject } from "@rxmicro/dev";
import { writeJson } from "@rxmicro/json";
import * as fc from "fast-check";
import { readDataSet } from "../src/dataset/read-data-set";

const folder = new TestProject({
  "secret.txt": "SECRET",
  "defaults.dtd": '<!ENTITY word "SECRET"><!ATTLIST t extra CDATA "SECRET">',
});
const requests: string[] = [];
const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  fetch({ url }) {
    requests.push(new URL(url).pathname);
    return new Response(url.endsWith(".xml") ? '<dataset><t a="remote"/></dataset>' : '<!ENTITY word "SECRET">');
  },
});
afterAll(async () => {
  folder[Symbol.dispose]();
  await server.stop(true);
});

const plain = (dataSet) =>
  Object.fromEntries(
    [...dataSet].map(([table, rows]) => [table, rows.map(({ values }) => Object.fromEntries(values))]),
  );
async function read(name, contents) {
  folder.write({ [name]: contents });
  return readDataSet(`${folder.root}/${name}`).then(plain, (error) => error.message);
}

test("the three formats read alike", async () => {
  const texts = async (format) =>
    plain(await readDataSet(`dataset/branches.${format}`)).branch.map((row) => Object.entries(row).join());
  expect([await texts("json"), await texts("yaml")]).toEqual([await texts("xml"), await texts("xml")]);
});

test("YAML keeps every digit, and merges anchors", async () => {
  const dataSet = await read(
    "a.yml",
    "t:\n  - &row { a: 9007199254740993, b: 4.50, c: 007, d: no, e: ~ }\n  - { <<: *row, c: 1e3 }",
  );
  expect(writeJson(dataSet.t)).toBe(
    '[{"a":9007199254740993,"b":4.50,"c":"007","d":"no","e":null},{"a":9007199254740993,"b":4.50,"c":1e3,"d":"no","e":null}]',
  );
});

test.each([
  ["a mark", Buffer.from('\ufeff<dataset><t a="é"/></dataset>')],
  ["UTF-16", Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-16"?><dataset><t a="é"/></dataset>', "utf16le")],
  [
    "a declared code page",
    Buffer.from('<?xml version="1.0" encoding="windows-1252"?><dataset><t a="é"/></dataset>', "latin1"),
  ],
  ["an internal entity", '<!DOCTYPE dataset SYSTEM "a.dtd" [<!ENTITY e "é">]><dataset><t a="&e;"/></dataset>'],
])("XML with %s", async (_, contents) => {
  expect(await read("a.xml", contents)).toEqual({ t: [{ a: "é" }] });
});

test.each([
  ["a.xml", "<dataset><t a=1/></dataset>", "a.xml: XML Parse error"],
  ["a.xml", "<rows/>", "must be <dataset>"],
  ["a.xml", '<dataset><table name="t"><column>a</column></table></dataset>', "a row's columns are its attributes"],
  ["a.xml", Buffer.from('<dataset>\n<t a="é"/></dataset>', "latin1"), "Line 2 is not UTF-8"],
  ["a.json", '{"t": [{"a": "}"}], "t": []}', 'The key "t" occurs twice'],
  ["a.json", '{"t": {"a": 1}}', '"t" must be a list of rows'],
  ["a.json", "[]", "a list of rows for each table"],
  ["a.yaml", "t: []\nt: []", "a.yaml: Map keys must be unique at line 2, column 1"],
  ["a.yaml", "", "The file is empty"],
  ["a.csv", "a,b", "ends in .xml"],
])("a faulty %s is refused (%#)", async (name, contents, message) => {
  expect(await read(name, contents)).toContain(message);
});

test("no DTD or entity is fetched, from a file or a server", async () => {
  const places = [
    [`file://${folder.root}/defaults.dtd`, `file://${folder.root}/secret.txt`],
    ["defaults.dtd", "secret.txt"],
    [`${server.url}defaults.dtd`, `${server.url}secret.txt`],
  ];
  for (const [dtd, text] of places) {
    const xml = (doctype, row) => read("a.xml", `<!DOCTYPE dataset ${doctype}><dataset>${row}</dataset>`);
    expect(await xml(`SYSTEM "${dtd}"`, '<t a="1"/>')).toEqual({ t: [{ a: "1" }] });
    expect(await xml(`PUBLIC "-//A//EN" "${dtd}"`, '<t a="&word;"/>')).toMatch(/XML Parse error.*word/);
    expect(await xml(`[<!ENTITY e SYSTEM "${text}">]`, '<t a="&e;"/>')).toContain("XML Parse error");
    expect(await xml(`[<!ENTITY e SYSTEM "${text}">]`, "&e;")).toContain("external entities are not read");
    expect(await xml(`[<!ENTITY % p SYSTEM "${dtd}"> %p;]`, '<t a="&word;"/>')).toContain(
      "external entities are not read",
    );
  }
  expect(requests).toEqual([]);
  // The server does answer when it is asked.
  expect(plain(await readDataSet(`${server.url}rows.xml`))).toEqual({ t: [{ a: "remote" }] });
  expect(requests).toEqual(["/rows.xml"]);
});

test("any text survives each format", async () => {
  const unit = fc.constantFrom(..."a0 \t\n\"'<>&#:{}[]\\-%é😀", "null", "&amp;", "]]>", "<!DOCTYPE a SYSTEM 'b'>");
  const rows = fc.array(fc.record({ a: fc.string({ unit }), b: fc.string({ unit }) }), { minLength: 1, maxLength: 3 });
  const survives = fc.asyncProperty(rows, async (t) => {
    const xml = Bun.XML.stringify({ name: "dataset", children: t.map((attributes) => ({ name: "t", attributes })) });
    expect(await read("p.xml", xml)).toEqual({ t });
    expect(await read("p.json", JSON.stringify({ t }))).toEqual({ t });
    expect(await read("p.yaml", Bun.YAML.stringify({ t }, null, 2))).toEqual({ t });
  });
  await fc.assert(survives, { seed: 7, numRuns: 60 });
});
