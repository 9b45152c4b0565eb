import { describe, expect, test } from "bun:test";
import { type Byte, type Char, Decimal, type Int, type Long, type Short, type Uuid } from "@rxmicro/common";
import { GET, Header, POST } from "@rxmicro/rest";
import { restServiceTest } from "@rxmicro/test";
import * as fc from "fast-check";

enum Size {
  Small = "small",
  Large = "large",
}

enum Rank {
  silver = 1,
  gold = 2,
}

interface Plain {
  text?: string;
  flag?: boolean;
  byte?: Byte;
  short?: Short;
  int?: Int;
  number?: number;
  char?: Char;
  uuid?: Uuid;
  bytes?: Uint8Array;
  size?: Size;
  rank?: Rank;
  colour?: "red" | "green" | "blue";
  stars?: 1 | 2 | 3;
  date?: Date;
  instant?: Temporal.Instant;
  day?: Temporal.PlainDate;
  time?: Temporal.PlainTime;
  dateTime?: Temporal.PlainDateTime;
  zoned?: Temporal.ZonedDateTime;
  duration?: Temporal.Duration;
}

interface Values extends Plain {
  long?: Long;
  big?: bigint;
  decimal?: Decimal;
}

type InHeaders = { [K in keyof Values]: Values[K] };

class HeaderValues {
  @Header() flag?: boolean;
  @Header() long?: Long;
  @Header() decimal?: Decimal;
  @Header() rank?: Rank;
  @Header() instant?: Temporal.Instant;
}

let received: any;

class Echo {
  @GET("/")
  @POST("/")
  all(values: Values): InHeaders {
    received = values;
    return values;
  }

  @POST("/plain")
  plain(values: Plain): Plain {
    received = values;
    return values;
  }

  @GET("/headers")
  headers(values: HeaderValues) {
    return values;
  }

  @GET("/path/${long}/${size}/${instant}")
  path(long: Long, size: Size, instant: Temporal.Instant) {
    return { long, size, instant };
  }

  @GET("/nan")
  nan() {
    return { ratio: Number.NaN };
  }
}

const service = restServiceTest(Echo);

describe("every value type, in JSON and in a query", () => {
  test.each([
    ["text", '"é😀"', "é😀"],
    ["flag", "false", false],
    ["byte", "-128", -128],
    ["short", "32767", 32767],
    ["int", "0", 0],
    ["number", "1.5e-7", 1.5e-7],
    ["long", "9007199254740993", 9007199254740993n],
    ["long", "-9223372036854775808", -9223372036854775808n],
    ["big", "123456789012345678901234567890", 123456789012345678901234567890n],
    ["decimal", "4.50", Decimal.of("4.50")],
    ["char", '"y"', "y"],
    ["uuid", '"0b9c1f6e-3d52-4a87-9e14-6c2f8a7d5b30"', "0b9c1f6e-3d52-4a87-9e14-6c2f8a7d5b30"],
    ["bytes", '"/+8="', new Uint8Array([255, 239])],
    ["size", '"large"', Size.Large],
    ["rank", '"gold"', Rank.gold],
    ["colour", '"red"', "red"],
    ["stars", "2", 2],
    ["date", '"2026-02-03T04:05:06.007Z"', new Date("2026-02-03T04:05:06.007Z")],
    ["instant", '"2026-02-03T04:05:06.123456700Z"', Temporal.Instant.from("2026-02-03T04:05:06.1234567Z")],
    ["day", '"2024-02-29"', Temporal.PlainDate.from("2024-02-29")],
    ["time", '"23:59:01"', Temporal.PlainTime.from("23:59:01")],
    ["dateTime", '"2026-02-03T04:05:06.500"', Temporal.PlainDateTime.from("2026-02-03T04:05:06.5")],
    [
      "zoned",
      '"2026-07-01T12:00:00+02:00[Europe/Paris]"',
      Temporal.ZonedDateTime.from("2026-07-01T12:00[Europe/Paris]"),
    ],
    ["duration", '"PT1H30M"', Temporal.Duration.from("PT1H30M")],
  ])("%s %s", async (name, json, value) => {
    const document = `{"${name}":${json}}`;
    const check = (response) => {
      expect(response.text).toBe(document);
      expect([received[name].constructor, String(received[name])]).toEqual([value.constructor, String(value)]);
    };
    check(await service.http.post("/", document));
    check(await service.http.get("/", { query: { [name]: json.replaceAll('"', "") } }));
  });
});

test("values in headers and in a path", async () => {
  const headers = {
    flag: "false",
    long: "9007199254740993",
    decimal: "0.10",
    rank: "gold",
    instant: "2026-02-03T04:05:06Z",
  };
  const response = await service.http.get("/headers", { headers });
  expect(Object.fromEntries(response.headers)).toMatchObject(headers);
  expect([response.text, response.headers.get("content-type")]).toEqual(["", null]);
  expect((await service.http.get("/path/9007199254740993/small/2026-02-03T05:05:06+01:00")).text).toBe(
    '{"long":9007199254740993,"size":"small","instant":"2026-02-03T04:05:06Z"}',
  );
});

test("numbers make an exact round trip", async () => {
  const decimal = fc
    .tuple(fc.bigInt(), fc.stringMatching(/^\d{0,20}[1-9]0{0,3}$/))
    .map(([whole, fraction]) => `${whole}.${fraction}`);
  const long = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
  const double = fc.double({ noNaN: true, noDefaultInfinity: true });
  const property = fc.asyncProperty(
    fc.integer(),
    double,
    long,
    fc.bigInt(),
    decimal,
    async (...[int, number, ...exact]) => {
      const document = `{"int":${int},"number":${number},"long":${exact[0]},"big":${exact[1]},"decimal":${exact[2]}}`;
      expect((await service.http.post("/", document)).text).toBe(document);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 200 });
});

test("any JSON in any field gives a 200 or a 400 that names the field", async () => {
  const names = [
    "text",
    "flag",
    "int",
    "number",
    "long",
    "decimal",
    "char",
    "bytes",
    "rank",
    "stars",
    "date",
    "zoned",
    "duration",
  ];
  const property = fc.asyncProperty(fc.constantFrom(...names), fc.json({ maxDepth: 2 }), async (name, json) => {
    const { status, body } = await service.http.post<any>("/", `{"${name}":${json}}`);
    if (status !== 200) expect([status, body.message.split(":")[0]]).toEqual([400, `Invalid parameter "${name}"`]);
  });
  await fc.assert(property, { seed: 3, numRuns: 400 });
});

describe("a bad JSON value is a 400 and the handler does not run", () => {
  const INSTANT = "an ISO-8601 instant (Example: '1987-04-10T23:40:15.789Z')";
  const anyModel = [
    ["text", "5", "a string value, but actual is '5' (number)"],
    ["text", '{"a":1}', `a string value, but actual is '{"a":1}' (object)`],
    ["text", '[1,"a"]', `a string value, but actual is '[1,"a"]' (array of numbers, strings)`],
    ["text", "[]", "a string value, but actual is '[]' (empty array)"],
    ["flag", '"true"', "a boolean value, but actual is 'true' (string)"],
    ["int", '"5"', "an integer value, but actual is '5' (string)"],
    ["int", "1.5", "an integer value, but actual is '1.5'"],
    ["int", "9007199254740993", "an integer value that <= '2147483647', but actual is '9007199254740993'"],
    ["byte", "-129", "an integer value that >= '-128', but actual is '-129'"],
    ["number", "1e999", "a decimal value that <= '1.7976931348623157E308', but actual is '1e999'"],
    ["number", "true", "a decimal value, but actual is 'true' (boolean)"],
    ["char", '"ab"', "a character, but actual is 'ab' (string)"],
    ["colour", '"Red"', "a string value from the set [red, green, blue], but actual is 'Red'"],
    ["rank", "2", "a string value, but actual is '2' (number)"],
    ["stars", "4", "a value from the set [1, 2, 3], but actual is '4' (number)"],
    ["instant", '"2026-02-30T00:00:00Z"', `${INSTANT}, but actual is '2026-02-30T00:00:00Z'`],
    ["date", '"2026-02-03"', `${INSTANT}, but actual is '2026-02-03'`],
    ["day", '"2026-02-03T10:00"', "an ISO-8601 date (Example: '1987-04-10'), but actual is '2026-02-03T10:00'"],
    ["bytes", '"a b"', "a Base64 string, but actual is 'a b'"],
    ["char", `"${"x".repeat(300)}"`, `a character, but actual is '${"x".repeat(200)}...' (string)`],
  ];
  test.each([
    ...anyModel.flatMap((row) => [
      ["/plain", ...row],
      ["/", ...row],
    ]),
    [
      "/",
      "long",
      "9223372036854775808",
      "an integer value that <= '9223372036854775807', but actual is '9223372036854775808'",
    ],
    ["/", "long", "1.0", "an integer value, but actual is '1.0'"],
    ["/", "decimal", '"4.50"', "a decimal value, but actual is '4.50' (string)"],
  ])("%s %s %#", async (path, name, json, problem) => {
    received = undefined;
    const { status, body } = await service.http.post(path, `{"${name}":${json}}`);
    expect([status, body, received]).toEqual([
      400,
      { message: `Invalid parameter "${name}": Expected ${problem}!` },
      undefined,
    ]);
  });
});

test.each([
  ["/?flag=TRUE", `Invalid parameter "flag": Expected a boolean value ('true' or 'false'), but actual is 'TRUE'!`],
  ["/?int=0x10", `Invalid parameter "int": Expected an integer value, but actual is '0x10'!`],
  ["/?number=NaN", `Invalid parameter "number": Expected a decimal value, but actual is 'NaN'!`],
  ["/?decimal=1e999999999", `Invalid parameter "decimal": Expected a decimal value, but actual is '1e999999999'!`],
  ["/?size=huge", `Invalid parameter "size": Expected a value from the set [small, large], but actual is 'huge'!`],
  ["/?text=%ff", `Invalid parameter "text": Expected percent-encoded UTF-8, but actual is '%ff'!`],
  ["/?%zz=1", "Query string is invalid: the name '%zz' is not percent-encoded UTF-8!"],
  ["/path/x/small/x", `Invalid path "long": Expected an integer value, but actual is 'x'!`],
])("GET %s is a 400", async (path, message) => {
  expect(await service.http.get(path)).toMatchObject({ status: 400, body: { message } });
});

test("a bad header is named as one", async () => {
  expect((await service.http.get("/headers", { headers: { LONG: "x" } })).body).toEqual({
    message: `Invalid header "long": Expected an integer value, but actual is 'x'!`,
  });
});

test.each([
  ["text=a+b", { text: "a b" }],
  ["text=a=b", { text: "a=b" }],
  ["text=a&text=b&other=%zz", { text: "a" }],
  ["text=&int", {}],
  ["%74ext=%2B", { text: "+" }],
])("the query %s", async (query, body) => {
  expect((await service.http.get(`/?${query}`)).body).toEqual(body);
});

test("NaN in a result is a 500, not a null", async () => {
  expect((await service.http.get("/nan")).status).toBe(500);
});
