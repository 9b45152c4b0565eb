import { describe, expect, test } from "bun:test";
import { transaction } from "@rxmicro/data-sql";
import { captureLogs } from "@rxmicro/logger/internal";
import { counter, gauge, histogram } from "@rxmicro/monitoring";
import * as fc from "fast-check";
import parse from "parse-prometheus-text-format";
import { exposition, snapshot } from "../src/metrics/exposition";
import { gate, runShop } from "./shop";

const ownText = () => exposition([snapshot(undefined)]);
const samplesOf = (text, name) => parse(text).find((family) => family.name === name)?.metrics ?? [];
/** The parser merges a histogram's series, so their counts are read as a metric of their own. */
const countsOf = (text, name) =>
  samplesOf(text.match(new RegExp(`^${name}_count.*\n`, "gm"))?.join("") ?? "", `${name}_count`);

describe("built-in metrics", async () => {
  const { http, pricing } = await runShop();
  const scrape = async () => (await http.get("/metrics")).text;
  /** The series that some work adds to, with how much. */
  async function growth(name, work) {
    const before = countsOf(await scrape(), name);
    await work();
    return countsOf(await scrape(), name)
      .map(({ labels, value }) => ({
        ...labels,
        by: value - (before.find((old) => Bun.deepEquals(old.labels, labels))?.value ?? 0),
      }))
      .filter(({ by }) => by > 0)
      .map((each) => Object.values(each).join(" "))
      .sort();
  }

  test("requests are labelled by template; probes are left out, and unknown paths share a label", async () => {
    const paths = [
      "/items/a",
      "/items/b",
      "/now",
      "/broken",
      "/unknown/1",
      "/unknown/2",
      "/health/live",
      "/health/ready",
      "/",
    ];
    using _ = captureLogs();
    const work = () => Promise.all([...paths.map((path) => http.get(path)), http.send("PROPFIND", "/now")]);
    expect(await growth("http_server_request_duration_seconds", work)).toEqual([
      "GET /broken 500 1",
      "GET /items/${sku} 200 2",
      "GET /now 200 1",
      "GET unmatched 404 2",
      "_OTHER unmatched 405 1",
    ]);
  });

  test("statements and operations are counted by outcome, streams included", async () => {
    using _ = captureLogs();
    const work = () => Promise.all(["/items/a", "/all", "/broken", "/health/ready"].map((path) => http.get(path)));
    expect(await growth("db_client_operation_duration_seconds", work)).toEqual([
      "mongodb Notes find success 1",
      "postgresql Items SELECT error 1",
      "postgresql Items SELECT success 2",
    ]);
  });

  test("gauges show waiting requests and busy connections", async () => {
    await http.get("/items/a");
    const held = http.get("/gated");
    while (gate.waiting < 1) await Bun.sleep(2);
    const text = await transaction(scrape);
    gate.current.resolve();
    await held;
    Object.assign(gate, { current: Promise.withResolvers(), waiting: 0 });
    const connections = (system, state) =>
      Number(
        samplesOf(text, "db_client_connections").find(
          ({ labels }) => labels.system === system && labels.state === state,
        ).value,
      );
    expect([connections("postgresql", "used"), connections("mongodb", "used")]).toEqual([1, 0]);
    expect(connections("mongodb", "idle")).toBeGreaterThan(0);
    expect(samplesOf(text, "db_client_waiting_calls").map(({ value }) => value)).toEqual(["0", "0"]);
    expect([text, await scrape()].map((each) => samplesOf(each, "http_server_active_requests")[0].value)).toEqual([
      "1",
      "0",
    ]);
  });

  test("the process is measured, and the content type is Prometheus's", async () => {
    const { text, headers } = await http.get("/metrics");
    expect(headers.get("content-type")).toBe("text/plain; version=0.0.4; charset=utf-8");
    expect(Number(samplesOf(text, "process_resident_memory_bytes")[0].value)).toBeGreaterThan(1e6);
    expect(Number(samplesOf(text, "process_cpu_seconds_total")[0].value)).toBeGreaterThan(0);
  });

  test("a client's attempts are labelled by template and status, or as errors", async () => {
    using _ = captureLogs();
    const work = async () => {
      for (const sku of ["a", "b", "gone"]) await http.get(`/items/${sku}`);
      await pricing.stop(true);
      await http.get("/items/a");
    };
    expect(await growth("http_client_request_duration_seconds", work)).toEqual([
      "Pricing GET /quotes/${sku} 200 2",
      "Pricing GET /quotes/${sku} 410 1",
      "Pricing GET /quotes/${sku} error 1",
    ]);
  });
});

describe("a service's own metrics", () => {
  test("a histogram's buckets are cumulative and hold their bounds", () => {
    const sizes = histogram("basket_items", { help: "Items.", buckets: [1, 5] });
    for (const size of [1, 2, 5, 9]) sizes.observe(size);
    expect(samplesOf(ownText(), "basket_items")).toEqual([
      { buckets: { 1: "1", 5: "3", "+Inf": "4" }, count: "4", sum: "17" },
    ]);
  });

  test("a counter starts at 0, and the same definition gives the same one", () => {
    const define = () => counter("visits_total", { help: "A back\\slash and a\nline." });
    define();
    expect(samplesOf(ownText(), "visits_total")).toEqual([{ value: "0" }]);
    define().add(1);
    define().add(2);
    expect(parse(ownText())).toContainEqual({
      name: "visits_total",
      help: "A back\\slash and a\nline.",
      type: "COUNTER",
      metrics: [{ value: "3" }],
    });
  });

  test("any label values stay text, and stay apart", async () => {
    const levels = gauge("levels", { help: "Levels.", labels: ["a", "b"] });
    const text = fc.string({ unit: fc.constantFrom(...'ab1:"\\\n{}=, #é') });
    const pairs = await fc.sample(fc.record({ a: text, b: text }), { seed: 1, numRuns: 300 });
    const expected = new Map(
      pairs.map((labels, index) => [JSON.stringify(labels), { labels: { ...labels }, value: String(index) }]),
    );
    for (const [index, labels] of pairs.entries()) levels.set(index, labels);
    expect(samplesOf(ownText(), "levels")).toEqual([...expected.values()]);
  });

  test("a collector that throws loses only its own metric", () => {
    let working = false;
    gauge("flaky", { help: "Flaky.", collect: (own) => own.set(working ? 7 : JSON.parse("{")) });
    using logs = captureLogs();
    expect(ownText()).not.toContain("flaky");
    expect(logs.records).toHaveLength(1);
    working = true;
    expect(samplesOf(ownText(), "flaky")).toEqual([{ value: "7" }]);
  });

  const help = "Help.";
  test.each([
    ["letters, digits", () => counter("a-b", { help })],
    ["reserved", () => counter("reserved_total", { help, labels: ["le"] })],
    ["clashes with the gauge twice", () => [gauge("twice", { help }), counter("twice", { help })]],
    ["clashes with the histogram h", () => [histogram("h", { help }), gauge("h_sum", { help })]],
    ["cannot grow by -1", () => counter("down_total", { help }).add(-1)],
    ["cannot observe NaN", () => histogram("not_a_number", { help }).observe(Number.NaN)],
    ["ascending", () => histogram("unsorted", { help, buckets: [2, 1] })],
    ["its label kind", () => counter("unlabelled_total", { help, labels: ["kind"] }).add(1)],
  ])("a mistake is named: %s", (message, mistake) => {
    expect(mistake).toThrow(message);
  });
});
