import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { Config, configure, getConfig } from "@rxmicro/config";
import { configureLogger, getLogger } from "@rxmicro/logger";
import { GET, POST } from "@rxmicro/rest";
import { onShutdown } from "@rxmicro/runtime";
import { alternative, captureOutput, componentTest, mockOf, restServiceTest } from "../src";

const events: string[] = [];

class DeskConfig extends Config {
  name = "front";
}

interface Printer {
  model(): string;
}

class Laser implements Printer {
  model() {
    return "laser";
  }
}

class Desk {
  private tickets = 0;
  private readonly model: string;

  constructor(
    printer: Printer,
    private readonly config: DeskConfig,
  ) {
    this.model = printer.model();
    events.push("start");
  }

  @POST("/") take() {
    return { ticket: ++this.tickets, desk: this.config.name, model: this.model };
  }

  @GET("/loud") loud() {
    console.log("%d out", 1);
    process.stdout.write("raw");
    console.error("err");
    getLogger("desk").warn("Out of ?", "paper");
  }

  [Symbol.dispose]() {
    events.push("close");
  }
}

const printing = (model) => alternative<Printer>({ model: () => model });
const take = async (service) => (await service.http.post("/")).body;

describe("each test", () => {
  const service = restServiceTest(Desk, { config: { "desk.name": "back" }, alternatives: [printing("ink")] });
  let closed = false;
  beforeAll(() => void onShutdown(() => (closed = true)));

  test("may have config and alternatives of its own", async () => {
    await service.start({ config: { "desk.name": "own" }, alternatives: [printing("pin")] });
    expect(await take(service)).toEqual({ ticket: 1, desk: "own", model: "pin" });
    configure({ args: ["desk.name=leaked"] });
    configureLogger({ levels: { desk: "TRACE" } });
  });

  test.each([1, 2])("finds nothing of the one before, and closes only its own (%d)", async () => {
    expect(await take(service)).toEqual({ ticket: 1, desk: "back", model: "ink" });
    expect([getLogger("desk").isTraceEnabled(), closed]).toEqual([false, false]);
  });

  afterAll(() => expect(getConfig(DeskConfig).name).toBe("front"));
});

describe("with autoStart off", () => {
  const printer = mockOf<Printer>();
  const service = restServiceTest(Desk, { autoStart: false, alternatives: [alternative<Printer>(printer)] });
  const desk = componentTest(Desk, { autoStart: false, alternatives: [alternative<Printer>(printer)] });

  test.each(["a", "b"])("a test prepares before its service starts (%s)", async (model) => {
    expect(() => service.url).toThrow("Await start() first");
    printer.model.mockReturnValue(model);
    await service.start();
    expect((await take(service)).model).toBe(model);
    expect(printer.model).toHaveBeenCalledTimes(1);
  });

  test("or its component", async () => {
    printer.model.mockReturnValue("c");
    await desk.start({ config: { "desk.name": "own" } });
    expect(desk.instance.take()).toEqual({ ticket: 1, desk: "own", model: "c" });
  });
});

describe("a service for the block", () => {
  const service = restServiceTest(Desk, { lifetime: "block" });
  beforeAll(() => take(service));
  test.concurrent.each([1, 2])("is shared, even by concurrent tests (%d)", async () => {
    const { model, ticket } = await take(service);
    expect([model, ticket > 1]).toEqual([new Laser().model(), true]);
  });
});

describe.each([
  ["service", () => restServiceTest(Desk)],
  ["component", () => componentTest(Desk)],
])("the order around a %s", (_, declare) => {
  const note = (event) => () => void events.push(event);
  beforeAll(() => void events.splice(0, Infinity, "beforeAll"));
  beforeEach(note("before above"));
  afterEach(note("after above"));
  declare();
  beforeEach(note("before below"));
  afterEach(note("after below"));
  test.each([1, 2])("is kept (%d)", () => {
    expect(events.at(-1)).toBe("before below");
    events.push("test");
  });
  afterAll(() => {
    const each = ["before above", "start", "before below", "test", "after above", "after below", "close"];
    expect(events).toEqual(["beforeAll", ...each, ...each]);
  });
});

describe("captured output", () => {
  const { log } = console;
  const output = captureOutput();
  const service = restServiceTest(Desk);
  afterAll(() => expect(console.log).toBe(log));

  test.each([1, 2])("holds what this test printed and logged (%d)", async () => {
    await service.http.get("/loud", { headers: { "Request-Id": "r1" } });
    expect([output.stdout, output.stderr]).toEqual(["1 out\nraw", "err\n"]);
    expect(output.logs).toMatchObject([{ level: "WARN", logger: "desk", message: "Out of paper", requestId: "r1" }]);
  });
});
