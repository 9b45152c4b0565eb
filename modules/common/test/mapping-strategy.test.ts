import { expect, test } from "bun:test";
import { MappingStrategy, mapName } from "../src";

test("every strategy", () => {
  expect(Object.values(MappingStrategy).map((strategy) => mapName("endpointVersion", strategy))).toEqual([
    "endpoint_version",
    "ENDPOINT_VERSION",
    "endpoint-version",
    "ENDPOINT-VERSION",
    "endpoint version",
    "ENDPOINT VERSION",
    "Endpoint_Version",
    "Endpoint-Version",
    "EndpointVersion",
  ]);
});

test.each([
  ["maxHTTPRetry", "max-http-retry"],
  ["PostgreSQL", "postgre-sql"],
  ["sha256Sum", "sha256-sum"],
  ["großÄnderung", "groß-änderung"],
  ["id", "id"],
])("splits %s into words", (name, mapped) => {
  expect(mapName(name, "LOWERCASE_WITH_HYPHEN")).toBe(mapped);
});
