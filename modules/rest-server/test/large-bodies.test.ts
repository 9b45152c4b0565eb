import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import type { Decimal, Int, Long } from "@rxmicro/common";
import { Parameter, POST } from "@rxmicro/rest";
import { restServiceTest } from "./service-test";

class Line {
  @Parameter("item_code") code!: string;
  count: Int = 7;
  weight?: number | null;
  unit?: "kg" | "lb";
  fragile?: boolean;
  at?: Date;
  tags?: Set<string>;
  parts?: Line[];
  box?: { constructor?: string; sides: Int[] };
}

class PricedLine extends Line {
  id?: Long;
  price?: Decimal;
}

// A field of type `unknown` cannot be scanned, so these routes always use the general parsers.
class Shipments {
  @POST("/plain/scanned")
  plainScanned(@Parameter("lines") lines: Line[], note?: string) {
    return { lines, note, real: lines[0] instanceof Line };
  }

  @POST("/plain/parsed")
  plainParsed(@Parameter("lines") lines: Line[], note?: string, @Parameter("other") _other?: unknown) {
    return { lines, note, real: lines[0] instanceof Line };
  }

  @POST("/exact/scanned")
  exactScanned(@Parameter("lines") lines: PricedLine[], note?: string) {
    return { lines, note };
  }

  @POST("/exact/parsed")
  exactParsed(@Parameter("lines") lines: PricedLine[], note?: string, @Parameter("other") _other?: unknown) {
    return { lines, note };
  }
}

const service = restServiceTest(Shipments);
const endingIn = (line) =>
  `{"lines":[${'{"item_code":"A-1","count":2,"weight":0.25},'.repeat(200)}${line}],"note":"n"}`;
const withField = (field) => endingIn(`{"item_code":"Z",${field}}`);

async function post(path, body) {
  const response = await fetch(service.url + path, { method: "POST", body });
  return `${response.status} ${await response.text()}`;
}

test("only bodies of a fixed shape get a scanner", () => {
  const code = readFileSync(".rxmicro/test/large-bodies.test.generated.ts", "utf8");
  expect(code.match(/\w+(?= = scanning)/g)).toEqual(["scanningOfPlainScanned", "scanningOfExactScanned"]);
});

test.each([
  [200, withField('"box":{"sides":[1,-0],"constructor":"c"},"tags":["a","a"],"fragile":false,"unit":"lb"')],
  [200, withField('"at":"2030-01-02T03:04:05Z","weight":null,"count":null,"box":{"sides":[]}')],
  [200, withField('"id":9007199254740993,"price":4.50')],
  [200, withField('"parts":[ {"weight":-1.5 , "item_code":"P","parts":[]} ]')],
  [400, withField(`"parts":${'[{"item_code":"P","parts":'.repeat(40)}[]${"}]".repeat(40)}`)],
  [200, withField('"id":-12,"price":-0.0')],
  [200, withField('"count":1.0,"weight":1e3')],
  [200, withField('"weight":0.1234567890123456789')],
  [200, withField('"item_code":"é\\n","extra":{"a":[1]}')],
  [200, withField('"\\u0063ount":3')],
  [200, `\uFEFF${withField('"count":1')}`],
  [400, withField('"count":1.50')],
  [400, withField('"count":2147483648')],
  [400, withField('"count":123456789012345678901')],
  [400, withField('"count":01')],
  [400, withField('"weight":1e999')],
  [400, withField('"unit":"oz"')],
  [400, withField('"fragile":"no"')],
  [400, withField('"at":"soon"')],
  [400, withField('"box":{}')],
  [400, withField('"box":[{"a":1}]')],
  [400, withField(`"extra":${"[".repeat(70)}${"]".repeat(70)}`)],
  [400, endingIn("{}")],
  [400, endingIn("null")],
  [400, endingIn("")],
  [400, `${withField('"count":1')}x`],
  [400, Buffer.from(withField('"unit":"\xff"'), "latin1")],
])("a large body gets the answer that the general parsers give: %#", async (status, body) => {
  for (const models of ["/plain", "/exact"]) {
    // A body that fits ends the pause after an earlier miss.
    expect(await post(`${models}/scanned`, withField('"count":1'))).toStartWith("200");
    const answer = await post(`${models}/scanned`, body);
    expect(answer).toStartWith(String(status));
    expect(answer).toBe(await post(`${models}/parsed`, body));
  }
});
