import { describe, expect, test } from "bun:test";
import { Decimal, type Int } from "@rxmicro/common";
import {
  GET,
  type Header,
  Parameter,
  ParameterMappingStrategy,
  POST,
  PUT,
  QueryParameter,
  RequestBody,
} from "@rxmicro/rest";
import { restServiceTest } from "@rxmicro/test";
import { type Static, Type } from "@sinclair/typebox";

@ParameterMappingStrategy()
class Line {
  sku!: string;
  unitPrice!: Decimal;
  quantity: Int = 1;

  get total(): Decimal {
    return this.unitPrice.multiply(Decimal.of(this.quantity));
  }
}

class Audited {
  @Parameter("by") author?: string;
}

@ParameterMappingStrategy("LOWERCASE_WITH_HYPHEN")
export class Basket extends Audited {
  readonly basketLines!: Line[];
  giftNote?: string | null;
  private secret = "hidden";

  describe() {
    return `${this.basketLines.length} lines, ${this.secret}`;
  }
}

class Point {
  constructor(
    readonly x: Int,
    @Parameter("Y") readonly y: Int = 7,
  ) {}
}

interface Page<T> {
  items: readonly T[];
  next: string | null;
}

interface Folder {
  name: string;
  children?: Folder[];
}

type Payment = { kind: "card"; digits: string } | { kind: "cash" | "cheque"; change?: Int };

type Sku = string & { readonly brand: "Sku" };

interface Containers {
  list?: (string | null)[];
  grid?: Int[][];
  set?: Set<string>;
  days?: Set<Temporal.PlainDate>;
  map?: Map<string, Point>;
  record?: Record<string, Int>;
  anything?: unknown;
  sku?: Sku;
  constructor?: string;
}

const Tag = Type.Object({ label: Type.String(), weight: Type.Optional(Type.Number()) });

let received: any;

function echo<T>(value: T): T {
  received = value;
  return value;
}

class Models {
  @POST("/basket")
  basket(basket: Basket) {
    return echo(basket);
  }

  @POST("/picked")
  picked(line: Pick<Line, "unitPrice">): Partial<Omit<Line, "sku">> {
    return echo(line);
  }

  @POST("/points")
  points(points: Point[]): Page<Point> {
    return { items: echo(points), next: null };
  }

  @POST("/folder")
  folder(folder: Folder) {
    return folder;
  }

  @POST("/payment")
  payment(payment: Payment) {
    return payment;
  }

  @POST("/containers")
  containers(containers: Containers) {
    return echo(containers);
  }

  @POST("/tag")
  tag(tag: Static<typeof Tag>) {
    return tag;
  }

  @PUT("/points/${id}")
  mixed(id: Int, point: Point, @QueryParameter("dry-run") dryRun = false, token?: Header<string, "X-Token">) {
    return { id, point, dryRun, token };
  }

  @POST("/named")
  @ParameterMappingStrategy()
  named(@Parameter("from") start: Point, stepSizes: Int[]) {
    return { start, stepSizes };
  }

  @POST("/numbers")
  numbers(@RequestBody() numbers: Int[]) {
    return numbers;
  }

  @GET("/leak")
  leak(): Folder {
    const row = { name: "a", passwordHash: "x", toJSON: () => "replaced" };
    return row;
  }

  @GET("/either")
  either(left: boolean) {
    return left ? { left: 1 } : { right: "r", none: [] };
  }
}

const service = restServiceTest(Models);
const post = async (path, body) => (await service.http.post(path, body)).body;

test("a class arrives as an instance, with its defaults, and is written parent first, getters included", async () => {
  const sent = '{"basket-lines":[{"sku":"a","unit_price":1.50,"total":0,"extra":1}],"by":"me","secret":"mine"}';
  const { text } = await service.http.post("/basket", sent, {
    headers: { "Content-Type": "application/json; charset=utf-8" },
  });
  expect(text).toBe('{"by":"me","basket-lines":[{"sku":"a","unit_price":1.50,"quantity":1,"total":1.50}]}');
  expect(received).toBeInstanceOf(Basket);
  expect(received.basketLines[0]).toBeInstanceOf(Line);
  expect(received.describe()).toBe("1 lines, hidden");
});

test("null is kept where the type has it, and is absence elsewhere; empty lists are values", async () => {
  expect(await post("/basket", { "basket-lines": [], "gift-note": null, by: null })).toEqual({
    "basket-lines": [],
    "gift-note": null,
  });
});

test("decorators survive Pick, Omit and Partial", async () => {
  expect(await post("/picked", { unit_price: 2, sku: "dropped" })).toEqual({ unit_price: 2 });
  expect(received).not.toBeInstanceOf(Line);
});

test("an array body, constructor parameters and a generic result", async () => {
  expect(await post("/points", [{ x: 1 }, { x: 2, Y: 3 }])).toEqual({
    items: [
      { x: 1, Y: 7 },
      { x: 2, Y: 3 },
    ],
    next: null,
  });
  expect(received[0]).toBeInstanceOf(Point);
});

test.each([
  ["/folder", { name: "a", children: [{ name: "b", children: [{ name: "c" }] }] }],
  ["/payment", { kind: "card", digits: "4242" }],
  ["/payment", { kind: "cheque", change: 0 }],
  ["/tag", { label: "new", weight: 0.5 }],
  ["/numbers", [1, 2]],
  [
    "/containers",
    { list: ["a", null], grid: [[1], []], map: { a: { x: 1, Y: 2 } }, record: {}, anything: [{ a: 1.5 }], sku: "s" },
  ],
])("%s echoes %j", async (path, body) => {
  expect(await post(path, body)).toEqual(body);
});

test("sets drop repeats and keep order", async () => {
  const body = await post("/containers", { set: ["b", "a", "b"], days: ["2026-01-01", "2026-01-01"] });
  expect(body).toEqual({ set: ["b", "a"], days: ["2026-01-01"] });
  expect(received.set).toEqual(new Set(["b", "a"]));
});

test("__proto__ and constructor are data or ignored", async () => {
  const { text } = await service.http.post(
    "/containers",
    '{"__proto__":{"sku":"x"},"record":{"__proto__":1,"constructor":2},"constructor":"c"}',
  );
  expect(text).toBe('{"record":{"__proto__":1,"constructor":2},"constructor":"c"}');
  expect([Object.getPrototypeOf(received), Object.getPrototypeOf(received.record)]).toEqual([
    Object.prototype,
    Object.prototype,
  ]);
  expect(received.sku).toBeUndefined();
});

test("a model stands beside path, query and header parameters", async () => {
  const { body } = await service.http.put("/points/4?dry-run=true", { x: 1 }, { headers: { "x-token": "t" } });
  expect(body).toEqual({ id: 4, point: { x: 1, Y: 7 }, dryRun: true, token: "t" });
});

test("plain parameters are keys of the body", async () => {
  expect(await post("/named", { from: { x: 1 }, step_sizes: [2] })).toEqual({ start: { x: 1, Y: 7 }, stepSizes: [2] });
});

test("only declared fields are written", async () => {
  expect((await service.http.get("/leak")).text).toBe('{"name":"a"}');
});

test("an inferred union is written as it is", async () => {
  expect((await service.http.get("/either?left=true")).text).toBe('{"left":1}');
  expect((await service.http.get("/either?left=false")).text).toBe('{"right":"r","none":[]}');
});

describe("a fault names its field by path", () => {
  test.each([
    ["/basket", {}, 'Parameter "basket-lines" is required!'],
    [
      "/basket",
      { "basket-lines": [{ sku: "a", unit_price: 1 }, { unit_price: 1 }] },
      'Parameter "basket-lines[1].sku" is required!',
    ],
    ["/basket", { "basket-lines": [null] }, 'Parameter "basket-lines[0]" is required!'],
    [
      "/basket",
      { "basket-lines": 1 },
      `Invalid parameter "basket-lines": Expected a json array, but actual is '1' (number)!`,
    ],
    ["/points", [{ x: 1 }, {}], 'Parameter "[1].x" is required!'],
    ["/points", {}, "Invalid http body: Expected a json array!"],
    ["/payment", { kind: "card" }, 'Parameter "digits" is required!'],
    [
      "/payment",
      { kind: "gold" },
      `Invalid parameter "kind": Expected a string value from the set [card, cash, cheque], but actual is 'gold'!`,
    ],
    ["/containers", { set: "a" }, `Invalid parameter "set": Expected an array of strings, but actual is 'a' (string)!`],
    [
      "/containers",
      { grid: [[], [true]] },
      `Invalid parameter "grid[1][0]": Expected an integer value, but actual is 'true' (boolean)!`,
    ],
    ["/containers", { map: { a: { x: null } } }, 'Parameter "map.a.x" is required!'],
    [
      "/containers",
      { record: [] },
      `Invalid parameter "record": Expected a json object where all values are numbers, but actual is '[]' (empty array)!`,
    ],
  ])("%s %j", async (path, body, message) => {
    expect(await service.http.post(path, body)).toMatchObject({ status: 400, body: { message } });
  });
});

class Tally {
  count: Int = 2;
  since!: Readonly<Date>;

  twice() {
    return this.count * 2;
  }
}

class Tallies {
  @POST("/")
  add(tally: Readonly<Tally>) {
    return { twice: tally.twice(), year: tally.since.getUTCFullYear() };
  }
}

describe("Readonly of a class", () => {
  const service = restServiceTest(Tallies);

  test("arrives as an instance, with its defaults and methods", async () => {
    const { body } = await service.http.post("/", { since: "2026-03-01T09:30:00Z" });
    expect(body).toEqual({ twice: 4, year: 2026 });
  });
});
