import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { formatConnectionString, parseConnectionString } from "../src/internal";

test.each([
  ["pricing", "HTTP", "pricing", 80],
  ["pricing:8081", "HTTP", "pricing", 8081],
  ["https://example.com/", "HTTPS", "example.com", 443],
  ["https://example.com:80", "HTTPS", "example.com", 80],
  ["http://[::1]:9", "HTTP", "::1", 9],
])("%s", (text, schema, host, port) => {
  expect(parseConnectionString(text)).toEqual({ schema, host, port });
});

test.each(["", "ftp://a", "a:99999", "http://a/path", "http://user:secret@a", "http://a?b"])(
  "%j is refused without being quoted",
  (text) => {
    expect(() => parseConnectionString(text)).toThrow(/^Expected \[http:\/\/ or https:\/\/\]host\[:port\]$/);
  },
);

test("what is formatted parses back", async () => {
  const endpoint = fc.record({
    schema: fc.constantFrom("HTTP", "HTTPS"),
    host: fc.oneof(fc.domain(), fc.ipV4()),
    port: fc.nat(65_535),
  });
  await fc.assert(
    fc.property(endpoint, (given) =>
      Bun.deepEquals(parseConnectionString(formatConnectionString(given)), { ...given }),
    ),
    { seed: 1 },
  );
});
