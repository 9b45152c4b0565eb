import { afterAll, beforeAll, expect, test } from "bun:test";
import { ServiceProcess, TestProject } from "@rxmicro/dev";
import parse from "parse-prometheus-text-format";

const project = new TestProject(
  {
    "src/main.ts": `
      import { counter } from "@rxmicro/monitoring";
      import { GET } from "@rxmicro/rest";
      import { startRestServer } from "@rxmicro/rest-server";

      const visits = counter("visits_total", { help: "Visits." });
      export class Hello {
        @GET("/hello")
        hello() {
          visits.add(1);
        }
      }
      await startRestServer(Hello);`,
    "src/never-imported.ts": `
      import { EnableHttpHealthCheck, EnableMetrics } from "@rxmicro/monitoring";
      @EnableHttpHealthCheck("/ping", { method: "POST", readinessPath: "/ready" }) @EnableMetrics("/stats")
      export class Monitoring {}`,
    "src/alone.ts": `
      import { startRestServer } from "@rxmicro/rest-server";
      import { Monitoring } from "./never-imported";
      await startRestServer(Monitoring);`,
    "test/traced.test.ts": `
      import { EnableTracing } from "@rxmicro/monitoring";
      @EnableTracing() class OnlyInTests {}`,
    "build.ts": `
      import { rxmicro } from "@rxmicro/processor";
      await Bun.build({ entrypoints: ["src/main.ts"], target: "bun", plugins: [rxmicro()], outdir: "dist" });`,
  },
  ["monitoring"],
);
beforeAll(async () => expect(await project.run(["build.ts"])).toMatchObject({ exitCode: 0 }), 120_000);
afterAll(() => project[Symbol.dispose]());

const start = (env = {}, args = ["src/main.ts"]) =>
  new ServiceProcess(project.spawn(args, { HTTP_SERVER_HOST: "127.0.0.1", HTTP_SERVER_PORT: "0", ...env }));
const concurrently = (title, run) => test.concurrent(title, run, 60_000);

test("without tracing or databases, the bundle has neither OpenTelemetry nor a driver", () => {
  const bundled = project.read("dist/main.js").match(/^\/\/ \S+\.m?[jt]s$/gm);
  expect(bundled.join()).toContain("monitoring/src/health/routes.ts");
  expect(bundled.filter((file) => /opentelemetry|tracing|postgres|mongo|data-sql|rest-client/.test(file))).toEqual([]);
});

concurrently("a class with only these decorators can be served, at its own paths", async () => {
  using service = start({}, ["src/alone.ts"]);
  const url = await service.url();
  const responses = await Promise.all([
    fetch(`${url}/ping`, { method: "POST" }),
    ...["/ready", "/stats", "/"].map((path) => fetch(url + path)),
  ]);
  expect(responses.map(({ status }) => status)).toEqual([200, 200, 200, 404]);
});

concurrently("after SIGTERM, readiness fails while liveness and requests still pass", async () => {
  using service = start({ HTTP_SERVER_SHUTDOWN_DELAY: "3s" });
  const url = await service.url();
  const statuses = () =>
    Promise.all(["/ready", "/health/live", "/hello"].map(async (path) => (await fetch(url + path)).status));
  expect(await statuses()).toEqual([200, 200, 200]);
  service.child.kill("SIGTERM");
  await service.waitFor(/Shutting down/);
  expect([await statuses(), await service.exited]).toEqual([[503, 200, 200], 0]);
});

concurrently("a scrape of any worker has the series of all", async () => {
  using service = start({ HTTP_SERVER_PROCESSES: "2" });
  await service.waitFor(/All 2 workers listen/);
  const url = await service.url();
  for (let count = 0; count < 20; count++) await fetch(`${url}/hello`, { keepalive: false });
  for (let count = 0; count < 4; count++) {
    const text = await (await fetch(`${url}/stats`, { keepalive: false })).text();
    const { metrics } = parse(text).find(({ name }) => name === "visits_total");
    expect(metrics.map(({ labels }) => labels.worker).sort()).toEqual(["0", "1"]);
    expect(Number(metrics[0].value) + Number(metrics[1].value)).toBe(20);
  }
  service.child.kill("SIGTERM");
  expect(await service.exited).toBe(0);
});

test.concurrent.each([
  [{}, ["/hello"]],
  [{ REST_SERVER_DISABLE_LOGGER_MESSAGES_FOR_HTTP_HEALTH_CHECKS: "false" }, ["/ready", "/hello"]],
  [{ REST_SERVER_HEALTH_CHECK_TOOL_ADDRESSES: "127.0.0.1" }, []],
])(
  "with %j, the TRACE log has %j",
  async (env, expected) => {
    using service = start(env, ["src/main.ts", "-Dlogger.rxmicro.rest-server.level=TRACE"]);
    const url = await service.url();
    for (const path of ["/ready", "/hello"]) await fetch(url + path);
    service.child.kill("SIGTERM");
    await service.exited;
    expect([...service.output.matchAll(/HTTP request from \S+ GET (\S+)/g)].map(([, path]) => path)).toEqual(expected);
  },
  60_000,
);
