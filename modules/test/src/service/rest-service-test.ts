import { afterAll, beforeAll } from "bun:test";
import { type ConfigOverrides, overrideConfig } from "@rxmicro/config/internal";
import { type ControllerClass, type ElysiaPlugin, type RestServer, startRestServer } from "@rxmicro/rest-server";
import type { Alternatives } from "../beans/alternative";
import { TestBeans } from "../beans/test-beans";
import { TestHttpClient } from "../http/http-client";

export interface RestServiceTestOptions {
  /** Applied on top of every other config source. */
  readonly config?: ConfigOverrides;
  /** Fakes to use in place of beans, repositories, clients and hand-made dependencies. */
  readonly alternatives?: Alternatives;
  readonly plugins?: readonly ElysiaPlugin[];
}

export interface RestServiceTest {
  readonly http: TestHttpClient;
  /** Known only while the service runs: inside tests and hooks. */
  readonly url: string;
  readonly port: number;
}

/**
 * Runs controllers on a free loopback port for the tests of the enclosing file or `describe` block.
 * @example
 * const service = restServiceTest(HelloService);
 * test("greets", async () => {
 *   expect((await service.http.get("/")).body).toEqual({ message: "Hello World!" });
 * });
 */
export function restServiceTest(
  controllers: ControllerClass | readonly ControllerClass[],
  options: RestServiceTestOptions = {},
): RestServiceTest {
  let server: RestServer | undefined;
  const setUp = new AsyncDisposableStack();

  beforeAll(async () => {
    if (options.config) setUp.defer(overrideConfig(options.config));
    setUp.defer(overrideConfig({ "http-server.host": "127.0.0.1", "http-server.port": 0, "http-server.processes": 1 }));
    // Beans that were made earlier would know nothing of this test's fakes or config.
    const beans = (options.alternatives ?? options.config) && setUp.use(new TestBeans(options.alternatives));
    server = setUp.use(await startRestServer({ controllers: [controllers].flat(), plugins: options.plugins ?? [] }));
    beans?.started();
  });
  afterAll(async () => {
    server = undefined;
    await setUp.disposeAsync();
  });

  const running = (): RestServer => {
    if (!server)
      throw new Error("The service is not running. Call restServiceTest() outside any test, and use it inside one");
    return server;
  };
  return {
    http: new TestHttpClient(() => running().url),
    get url() {
      return running().url;
    },
    get port() {
      return running().port;
    },
  };
}
