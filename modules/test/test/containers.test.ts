// No Docker is involved: a stand-in for Testcontainers records the calls and points at a loopback server.
import { afterAll, describe, expect, mock, test } from "bun:test";
import { PassThrough } from "node:stream";
import type * as library from "testcontainers";
import { integrationTest } from "../src";
import { load } from "../src/database/optional-modules";
import type { Testcontainers } from "../src/integration/containers";

// The type check fails here if the kit calls Testcontainers in a way that the library does not declare.
undefined as unknown as typeof library satisfies Testcontainers;

let calls: unknown[] = [];
let logs = new PassThrough();
const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => Response.json(logs.write("served\n")) });
afterAll(() => server.stop(true));

class Recorder {
  constructor(...args) {
    calls = [args];
    logs = new PassThrough();
    for (const name of [
      "withEnvironment",
      "withExposedPorts",
      "withStartupTimeout",
      "start",
      "up",
      "getContainer",
      "stop",
      "down",
    ]) {
      this[name] = (...given) => {
        calls.push([name, ...given]);
        return name === "start" ? Promise.resolve(this) : this;
      };
    }
  }
  withLogConsumer(consume) {
    consume(logs);
    return this;
  }
  logs = async () => logs;
  getHost = () => "127.0.0.1";
  getMappedPort = (port) => (port === 8080 ? server.port : 0);
}

mock.module("testcontainers", () => ({ GenericContainer: Recorder, DockerComposeEnvironment: Recorder }));
// The real library must not be reached, since it would look for a Docker.
expect<unknown>((await load<Testcontainers>("testcontainers", "", "This test")).GenericContainer).toBe(Recorder);

const env = { A: "1" };
describe.each([
  [
    { image: "shop:1", env },
    [
      ["shop:1"],
      ["withEnvironment", env],
      ["withExposedPorts", 8080],
      ["withStartupTimeout", 30_000],
      ["start"],
      ["stop"],
    ],
  ],
  [
    { compose: "deploy/compose.yaml", service: "shop", env },
    [
      [`${process.cwd()}/deploy`, "compose.yaml"],
      ["withEnvironment", env],
      ["withStartupTimeout", 30_000],
      ["up"],
      ["getContainer", "shop-1"],
      ["down"],
    ],
  ],
])("%j", (options, expected) => {
  const service = integrationTest(options);
  afterAll(() => expect(calls).toEqual(expected));

  test("is called on its mapped port, and its log is kept", async () => {
    expect((await service.http.get("/")).status).toBe(200);
    await service.waitForOutput("served");
    expect(service.stdout).toBe("served\n");
  });
});
