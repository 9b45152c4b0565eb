import { afterEach, describe, expect, spyOn, test } from "bun:test";
import { Factory, getBean, getBeanAsync, Inject, Named, PostConstruct, type Supplier } from "@rxmicro/cdi";
import { shutdown } from "@rxmicro/runtime";

const events: string[] = [];
afterEach(async () => {
  await shutdown();
  events.length = 0;
});

class Disk implements Disposable {
  postConstruct() {
    events.push("disk started");
  }
  [Symbol.dispose]() {
    events.push("disk closed");
  }
}

class Index implements AsyncDisposable {
  @Inject() disk!: Disk;
  @PostConstruct() protected async load() {
    await Bun.sleep(1);
    events.push(`index loaded from ${this.disk.constructor.name}`);
  }
  async [Symbol.asyncDispose]() {
    await Bun.sleep(1);
    events.push("index closed");
  }
}

class Search {
  constructor(readonly index: Index) {
    events.push("search made");
  }
}

class FullIndex extends Index {
  postConstruct() {
    events.push("full index started");
  }
}

describe("post-construct methods", () => {
  test("run once everything is injected, and are awaited before a dependent is made", async () => {
    await getBeanAsync(Search);
    expect(events).toEqual(["disk started", "index loaded from Disk", "search made"]);
  });

  test("run once for callers that overlap", async () => {
    const [search, index] = await Promise.all([getBeanAsync(Search), getBeanAsync(Index), getBeanAsync(Search)]);
    expect(search.index).toBe(index);
    expect(events).toHaveLength(3);
  });

  test("of a base class run first", async () => {
    await getBeanAsync(FullIndex);
    expect(events.slice(1)).toEqual(["index loaded from Disk", "full index started"]);
  });

  test("getBean refuses to start an async bean, but gives one that has started", async () => {
    expect(() => getBean(Search)).toThrow(
      "Index starts asynchronously (Search -> Index). Use `await getBeanAsync(...)`.",
    );
    expect(events).toEqual([]);
    const starting = getBeanAsync(Search);
    expect(() => getBean(Search)).toThrow("Search starts asynchronously");
    expect(await starting).toBe(getBean(Search));
  });
});

class Broken {
  constructor(readonly index: Index) {}
  async postConstruct() {
    await Bun.sleep(5);
    throw new Error("no licence");
  }
}

class Stuck {
  [Symbol.dispose]() {
    throw new Error("stuck");
  }
}
class BrokenAtOnce {
  constructor(_disk: Disk, _stuck: Stuck) {
    throw new Error("no room");
  }
}

class Narcissus {
  readonly self: unknown = getBean(Narcissus);
}

describe("closing", () => {
  test("goes in reverse order at shutdown", async () => {
    await getBeanAsync(Search);
    await shutdown();
    expect(events.slice(3)).toEqual(["index closed", "disk closed"]);
  });

  test("happens once when start-up fails half-way, and every caller gets the error", async () => {
    const results = await Promise.allSettled([getBeanAsync(Broken), getBeanAsync(Broken)]);
    expect(results).toMatchObject([{ reason: { message: "no licence" } }, { reason: { message: "no licence" } }]);
    expect(events.slice(2)).toEqual(["index closed", "disk closed"]);
    await shutdown();
    expect(events).toHaveLength(4);
  });

  test("spares what another caller has been given", async () => {
    await Promise.allSettled([getBeanAsync(Broken), getBeanAsync(Search)]);
    expect(events).toEqual(["disk started", "index loaded from Disk", "search made"]);
  });

  test("goes on past a bean that fails to close, and keeps the first error", () => {
    using printed = spyOn(console, "error").mockImplementation(() => {});
    expect(() => getBean(BrokenAtOnce)).toThrow("no room");
    expect(events).toEqual(["disk started", "disk closed"]);
    expect(printed).toHaveBeenCalledWith("Stuck failed to close:", new Error("stuck"));
  });
});

test("a cycle through getBean, which the build cannot see, is named at run time", () => {
  expect(() => getBean(Narcissus)).toThrow("Narcissus is asked for while it is being made: Narcissus -> Narcissus.");
});

class Ledger {
  @Inject() disk!: Disk;
  private constructor(readonly origin: string) {}
  @Factory() static open() {
    return new Ledger("factory");
  }
  postConstruct() {
    events.push(`ledger on ${this.disk.constructor.name}`);
  }
}

class RemoteLedger {
  @Inject() disk!: Disk;
  @Factory() static async connect() {
    await Bun.sleep(1);
    return new RemoteLedger();
  }
}

interface Greeter {
  greet(): string;
}
@Factory()
class GreeterFactory implements Supplier<Greeter> {
  constructor(readonly disk: Disk) {}
  get(): Greeter {
    return new Proxy({} as Greeter, { get: (_, key) => (key === "greet" ? () => "proxy" : undefined) });
  }
}
@Factory()
class LoudGreeterFactory {
  @Named("loud") async get(): Promise<LoudGreeter> {
    return { greet: () => "HELLO", [Symbol.dispose]: () => void events.push("greeter closed") };
  }
}
type LoudGreeter = Greeter & Disposable;
class Lobby {
  @Inject() greeter!: Greeter;
  @Inject() supplier!: Supplier<Greeter>;
}

class Connection {
  constructor(readonly url: string) {}
}
@Factory()
class ConnectionFactory {
  get() {
    return new Connection("memory:");
  }
}

interface Nothing {
  readonly ready: boolean;
}
@Factory()
class NothingFactory {
  get(): Nothing {
    return undefined as never;
  }
}

describe("factories", () => {
  test("a static method stands in for the constructor, and injection follows", () => {
    expect(getBean(Ledger).origin).toBe("factory");
    expect(events).toEqual(["disk started", "ledger on Disk"]);
  });

  test("a static method may be async", async () => {
    expect((await getBeanAsync(RemoteLedger)).disk).toBe(getBean(Disk));
  });

  test("a class makes one product, and can itself be injected to make more", () => {
    const { greeter, supplier } = getBean(Lobby);
    expect(greeter.greet()).toBe("proxy");
    expect(greeter).toBe(getBean<Greeter>({ name: "greeter" }));
    expect(supplier).toBe(getBean(GreeterFactory));
    expect(supplier.get()).not.toBe(greeter);
  });

  test("a product may be named, awaited and closed", async () => {
    expect((await getBeanAsync<Greeter>({ name: "loud" })).greet()).toBe("HELLO");
    await shutdown();
    expect(events).toEqual(["greeter closed"]);
    expect(getBean(LoudGreeterFactory)).toBeInstanceOf(LoudGreeterFactory);
  });

  test("a class that a factory makes is not constructed as well", () => {
    expect(getBean(Connection)).toEqual(getBean(ConnectionFactory).get());
  });

  test("a factory that returns nothing is an error", () => {
    expect(getBean(NothingFactory).get()).toBeUndefined();
    expect(() => getBean<Nothing>()).toThrow("NothingFactory.get() returned undefined");
  });
});
