import { describe, expect, test } from "bun:test";
import type { Decimal, Int } from "@rxmicro/common";
import { GET, Header, Parameter, POST, QueryParameter, RequestBody, RequestId } from "@rxmicro/rest";
import { restServiceTest } from "@rxmicro/test";
import {
  type AllowEmptyString,
  AssertTrue,
  DigitsOnly,
  DisableValidation,
  defineConstraint,
  Email,
  MaxInt,
  MaxLength,
  MaxSize,
  MinInt,
  MinLength,
  MinSize,
  Pattern,
  UniqueItems,
  Uppercase,
  URI,
} from "@rxmicro/validation";

class Line {
  @Uppercase() @Parameter("SKU") sku!: string;
  @MinInt(1) quantity: Int = 1;
}

class Card {
  kind!: "card";
  @DigitsOnly() number!: string;
}

class Order {
  @MinLength(6) @Email() email!: string;
  @MinSize(1) @MaxSize(2) @UniqueItems() lines?: Line[];
  byWarehouse?: Map<string, Line>;
  @MaxSize(2) @MaxLength(3) tags?: (string | null)[];
  @MinSize(2) @MinInt(0) sizes?: Set<Int>;
  @MaxInt(5) grid?: Record<string, Int[]>;
  labels?: string[];
  payment?: Card | { kind: "cash" };
  parent?: Order;
  note = "";
}

class Person {
  @MinLength(3) @Uppercase() name!: string;
  @MaxInt(10) age?: Int;
}

class Guest extends Person {
  @Email() email?: string;
  @MinLength({ off: true }) declare name: string;
  @MaxInt(20) declare age?: Int;
}

class Stay {
  @MinInt(1) from!: Int;
  to!: Int;

  @AssertTrue()
  get inOrder(): boolean {
    return this.from <= this.to;
  }
}

class Link {
  readonly #url: URL;
  #title = "none";

  constructor(@URI() @Pattern(/https:.*/) readonly href: string) {
    this.#url = new URL(href);
  }

  @MaxLength(5)
  set title(text: string) {
    if (text.length > 5) throw new Error("The setter met a refused value");
    this.#title = text.trim();
  }

  describe() {
    return `${this.#title} at ${this.#url.host}`;
  }
}

class Box<T> {
  @MaxLength(2) value!: T;
}

@DisableValidation()
class Draft extends Person {
  title!: string;
  line?: Line;
}

class Published extends Draft {
  @Email() editor?: string;
}

class Search {
  @MinLength(2) text!: string;
  @QueryParameter() @MaxInt(9) page?: Int;
  @Header("X-Token") @DigitsOnly() token?: string;
  @Uppercase() area!: string;
}

interface Profile {
  name: string;
  bio: AllowEmptyString<string>;
}

const isWeekend = (day: number) => day > 5;

const MultipleOf = defineConstraint({
  check: (value: Int, { step }: { step: number }) => (value % step ? `Expected a multiple of ${step}!` : undefined),
});
const Zero = defineConstraint<Decimal | bigint>({
  check: (value) => (Number(String(value)) === 0 ? undefined : "Expected a zero value!"),
});
const Not = defineConstraint({
  check: (value: number, { test }: { test: (value: number) => boolean }) => (test(value) ? "Not that!" : undefined),
});
const ShortStay = defineConstraint({
  check: (stay: { from: number; to: number }) => (stay.to - stay.from > 7 ? "It is too long!" : undefined),
});
const Careless = defineConstraint({ check: (value: string) => (value === "ok") as never });
const EvenDigits = defineConstraint({ check: (value: string) => (BigInt(value) % 2n ? "It is odd!" : undefined) });

class Customs {
  @MultipleOf({ step: 6 }) bottles?: Int[];
  @MultipleOf({ off: true }) loose?: Int;
  @Zero() balance?: Decimal;
  @Not({ test: isWeekend }) day?: Int;
  @ShortStay() stays?: Stay[];
  @Careless() careless?: string;
  @DigitsOnly() @EvenDigits() code?: string;
}

class Shop {
  @POST("/orders") order(order: Order) {
    return { isInstance: order instanceof Order, note: order.note };
  }
  @POST("/people") person(_person: Person) {}
  @POST("/guests") guest(_guest: Guest) {}
  @POST("/picked") picked(_person: Partial<Omit<Person, "age">>) {}
  @POST("/stays") stay(@ShortStay() _stay: Stay) {}
  @POST("/links") links(links: Link[]) {
    return links.map((link) => link.describe());
  }
  @POST("/link") link(_link: Link) {}
  @POST("/boxes") box(_box: Box<string[]>) {}
  @POST("/drafts") draft(_draft: Draft) {}
  @POST("/published") published(_article: Published) {}
  @POST("/search/${area}") search(_search: Search) {}
  @POST("/profiles") profile(_profile: Profile) {}
  @POST("/customs") customs(_customs: Customs) {}
  @POST("/raw") raw(@RequestBody() @MaxLength(3) _text: string, @RequestId() @MaxLength(30) _id: string) {}
  @POST("/emails") emails(@RequestBody() @MinSize(1) @Email() _emails: string[]) {}
  @GET("/parameters/${id}") parameters(
    @MinInt(1) id: Int,
    @Email() email: string,
    @MaxInt(3) @MaxSize(2) pages?: Int[],
    @Header("X-Name") name?: string,
    @MinInt(5) limit: Int = 0,
  ) {
    return { id, email, pages, name, limit };
  }
  @POST("/unchecked") @DisableValidation() unchecked(_order: Order) {}
}

const email = "info@example.com";
const invalid = (field, problem, kind = "parameter") =>
  expect.stringContaining(`Invalid ${kind} "${field}": ${problem}`);

describe("the first failure", () => {
  const service = restServiceTest(Shop);
  const answer = async (path, body?, headers?) => {
    const response = await service.http.send<any>(body === undefined ? "GET" : "POST", path, { body, headers });
    expect(response.status).toBeOneOf([200, 400]);
    if (response.status === 400) expect(Object.keys(response.body)).toEqual(["message"]);
    return response.status === 200 ? "ok" : response.body.message;
  };

  test.each([
    ["/orders", { email, lines: [{ SKU: "A" }, { SKU: "b" }] }, invalid("lines[1].SKU", "Expected an uppercase")],
    ["/orders", { email, lines: [{ SKU: "A" }, { SKU: "A", quantity: 1 }] }, invalid("lines", "Expected unique")],
    [
      "/orders",
      { email, byWarehouse: { north: { SKU: "A", quantity: 0 } } },
      invalid("byWarehouse.north.quantity", ""),
    ],
    ["/orders", { email, tags: [null, "long"] }, invalid("tags[1]", "Expected that 'string length' <= 3")],
    ["/orders", { email, tags: ["long", "b", "c"] }, invalid("tags", "Expected that array length <= 2")],
    ["/orders", { email, sizes: [1, -1] }, invalid("sizes[1]", "Expected that value >= 0")],
    ["/orders", { email, grid: { a: [5], b: [1, 6] } }, invalid("grid.b[1]", "Expected that value <= 5")],
    ["/orders", { email, labels: ["a", ""] }, invalid("labels[1]", "Empty string is not valid value!")],
    ["/orders", { email, payment: { kind: "card", number: "x" } }, invalid("payment.number", "Expected a string with")],
    ["/orders", { email, parent: { email, parent: { email: "no mail" } } }, invalid("parent.parent.email", "")],
    ["/orders", { email, note: "" }, invalid("note", "Empty string")],
    ["/orders", { email, lines: null, labels: [], payment: { kind: "cash" } }, "ok"],
    ["/people", { name: "AB" }, invalid("name", "Expected that 'string length'")],
    ["/guests", { name: "AB", age: 20 }, "ok"],
    ["/guests", { name: "" }, invalid("name", "Empty string")],
    ["/guests", { name: "AB", age: 21 }, invalid("age", "Expected that value <= 20")],
    ["/guests", { email: "x", name: "ab" }, invalid("name", "Expected an uppercase")],
    ["/picked", { name: "abc" }, invalid("name", "Expected an uppercase")],
    ["/stays", { from: 1, to: 2 }, "ok"],
    ["/stays", { from: 3, to: 2 }, invalid("inOrder", "Expected 'true'")],
    ["/stays", { from: 1, to: 20 }, "Invalid http body: It is too long!"],
    ["/link", { href: "docs", title: "a" }, invalid("href", "Expected that 'value' matches")],
    ["/links", [{ href: "https://example.com", title: "too long" }], invalid("[0].title", "")],
    ["/boxes", { value: ["abc"] }, invalid("value[0]", "Expected that 'string length' <= 2")],
    ["/drafts", { name: "x", title: "" }, "ok"],
    ["/drafts", { name: "x" }, 'Parameter "title" is required!'],
    ["/drafts", { name: "x", title: "", line: { SKU: "a" } }, invalid("line.SKU", "")],
    ["/published", { name: "ABC", title: "", editor: "x" }, invalid("editor", "")],
    ["/unchecked", { email: "", lines: [{ SKU: "a" }] }, "ok"],
    ["/unchecked", { email: 5 }, invalid("email", "Expected a string value")],
    ["/profiles", { name: "a", bio: "" }, "ok"],
    ["/profiles", { name: "", bio: "" }, invalid("name", "Empty string")],
    ["/raw", "", "ok"],
    ["/raw", "abcd", expect.stringContaining("Invalid http body: Expected that 'string length' <= 3")],
    ["/emails", [email, "x"], invalid("[1]", "Expected a valid email format!")],
    ["/customs", { bottles: [6, 12], loose: 1, balance: 0, day: 1, stays: [{ from: 1, to: 8 }], code: "12" }, "ok"],
    ["/customs", { bottles: [6, 7] }, invalid("bottles[1]", "Expected a multiple of 6!")],
    ["/customs", { balance: 1.23 }, invalid("balance", "Expected a zero value!")],
    ["/customs", { day: 6 }, invalid("day", "Not that!")],
    ["/customs", { stays: [{ from: 1, to: 9 }] }, invalid("stays[0]", "It is too long!")],
    ["/customs", { code: "x" }, invalid("code", "Expected a string with digits only")],
    [`/parameters/1?email=${email}`, undefined, "ok"],
    ["/parameters/0?email=x", undefined, invalid("id", "Expected that value >= 1", "path")],
    ["/parameters/1?email=", undefined, 'Parameter "email" is required!'],
    [`/parameters/1?email=${email}&pages=1|4`, undefined, invalid("pages", "Expected that value <= 3")],
    [`/parameters/1?email=${email}&limit=4`, undefined, invalid("limit", "Expected that value >= 5")],
  ])("%s %j", async (path, body, expected) => {
    expect(await answer(path, body)).toEqual(expected);
  });

  test("a model arrives whole, and its defaults are not judged", async () => {
    expect((await service.http.post("/orders", { email })).body).toEqual({ isInstance: true, note: "" });
    expect((await service.http.post("/links", [{ href: "https://example.com", title: " a " }])).body).toEqual([
      "a at example.com",
    ]);
  });

  test("constraints run in the order written", async () => {
    expect(await answer("/orders", { email: "a" })).toEqual(invalid("email", "Expected that 'string length' >= 6"));
  });

  test("a wrong type comes before a broken constraint, and a missing field takes its turn", async () => {
    expect(await answer("/stays", { from: 0, to: "x" })).toEqual(invalid("to", "Expected an integer"));
    expect(await answer("/stays", { from: 0 })).toEqual(invalid("from", "Expected that value >= 1"));
  });

  test("the path comes first, then headers, then parameters, each under its wire name", async () => {
    const token = { "X-Token": "x" };
    expect(await answer("/search/eu?page=10", { text: "a" }, token)).toEqual(invalid("area", "", "path"));
    expect(await answer("/search/EU?page=10", { text: "a" }, token)).toEqual(invalid("X-Token", "", "header"));
    expect(await answer("/search/EU?page=10", { text: "ab" })).toEqual(invalid("page", ""));
  });

  test("an empty header is an empty string, and a request id can be constrained", async () => {
    const empty = await answer(`/parameters/1?email=${email}`, undefined, { "X-Name": "" });
    expect(empty).toEqual(invalid("X-Name", "Empty string", "header"));
    expect(await answer("/raw", "a", { "Request-Id": "a".repeat(31) })).toEqual(invalid("Request-Id", "", "header"));
  });

  test("a check that answers with a boolean approves nothing", async () => {
    expect((await service.http.post("/customs", { careless: "ok" })).status).toBe(500);
  });
});

describe("all failures", () => {
  const service = restServiceTest(Shop, { config: { "rest-server.allValidationErrors": true } });
  const fields = async (path, body, headers?) => {
    const response = await service.http.post<any>(path, body, { headers });
    expect(response.status).toBe(400);
    expect(response.body.message).toBe(response.body.errors[0].message);
    return response.body.errors.map(({ field }) => field);
  };

  test("presence, types and constraints are listed together", async () => {
    const { body } = await service.http.post("/orders", { lines: [{ SKU: "a", quantity: "x" }, 5], note: "" });
    expect(body).toEqual({
      message: 'Parameter "email" is required!',
      errors: [
        { field: "email", message: 'Parameter "email" is required!' },
        { field: "lines[0].SKU", message: invalid("lines[0].SKU", "Expected an uppercase") },
        { field: "lines[0].quantity", message: invalid("lines[0].quantity", "Expected an integer") },
        { field: "lines[1]", message: invalid("lines[1]", "Expected a json object") },
        { field: "note", message: invalid("note", "Empty string") },
      ],
    });
  });

  test.each([
    ["/orders", { email: "a" }, ["email", "email"]],
    ["/orders", { email, lines: [{}, {}, {}] }, ["lines[0].SKU", "lines[1].SKU", "lines[2].SKU", "lines"]],
    ["/orders", { email, sizes: ["a", "b"] }, ["sizes[0]", "sizes[1]"]],
    [
      "/orders",
      { email: 1, lines: 1, tags: {}, sizes: 1, grid: { a: 1 } },
      ["email", "lines", "tags", "sizes", "grid.a"],
    ],
    ["/guests", { name: "", email: "" }, ["name", "email"]],
    ["/stays", {}, ["from", "to"]],
    ["/link", {}, ["href", "title"]],
    [
      "/links",
      [
        { href: 1, title: 1 },
        { href: "https://example.com", title: "too long" },
      ],
      ["[0].href", "[0].title", "[1].title"],
    ],
    [
      "/customs",
      { stays: [{ from: 1 }], bottles: ["x", 1], code: "x" },
      ["bottles[0]", "bottles[1]", "stays[0].to", "code"],
    ],
    ["/orders", "{", [""]],
    ["/orders", [], [""]],
  ])("%s %j", async (path, body, expected) => {
    expect(await fields(path, body)).toEqual(expected);
  });

  test("every part of the request is listed", async () => {
    expect(await fields("/search/eu?page=x", {}, { "X-Token": "x" })).toEqual(["area", "X-Token", "text", "page"]);
  });

  test("the list ends at 100", async () => {
    expect(await fields("/emails", Array(5000).fill("x"))).toHaveLength(100);
  });
});
