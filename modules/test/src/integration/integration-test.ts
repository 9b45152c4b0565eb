import { type HttpClientSettings, type HttpTarget, TestHttpClient } from "../http/http-client";
import { around, aroundEachTest, type Lifetime } from "../lifecycle/hooks";
import { startCompose, startImage } from "./containers";
import { ServiceOutput } from "./service-output";
import { spawnService } from "./spawn-service";
import { type Launch, portOf, type Target, waitUntilReady } from "./target";

/** A function is called when the value is needed, so it can use what an earlier hook has started. */
type Late<T> = T | (() => T | Promise<T>);

interface CommonOptions {
  readonly http?: HttpClientSettings;
  /** Tests start once this path answers 2xx. Default: once the port takes connections. */
  readonly readyPath?: string;
  /** Default: 30,000. */
  readonly startTimeoutMillis?: number;
  /** With `test`, each test gets a process or container of its own. Default: `block`. */
  readonly lifetime?: Lifetime;
}

interface Launched extends CommonOptions {
  readonly env?: Late<Readonly<Record<string, string>>>;
}

/** The options of `integrationTest`. */
export type IntegrationTestOptions =
  /** A service that runs already. */
  | (CommonOptions & { readonly url: Late<string> })
  /** A program and its arguments. It gets a free port in `HTTP_SERVER_PORT` and `PORT`. */
  | (Launched & { readonly command: readonly string[]; readonly cwd?: string })
  /** A Docker image that listens on `port`, by default 8080. */
  | (Launched & { readonly image: string; readonly port?: number })
  /** A Compose file, and the service of it to call. */
  | (Launched & { readonly compose: string; readonly service: string; readonly port?: number });

/** What `integrationTest` gives. */
export interface IntegrationTest {
  readonly http: TestHttpClient;
  readonly url: string;
  readonly port: number;
  /** What the process or container has printed during this test. A container's two streams both arrive here. */
  readonly stdout: string;
  readonly stderr: string;
  /** Output may arrive after the reply. This waits for it on either stream, by default for up to 3,000 ms. */
  waitForOutput(text: string | RegExp, timeoutMillis?: number): Promise<void>;
}

const KINDS = ["url", "command", "image", "compose"];
/** Pulling an image may take minutes, and comes before the start's own limit. */
const PULL_TIMEOUT_MS = 600_000;

/**
 * Tests a whole service from outside: one that runs already, a program, or a container.
 * @example
 * const service = integrationTest({ command: ["dist/service"] });
 * test("greets", async () => {
 *   expect((await service.http.get("/hello?name=Bun")).status).toBe(200);
 * });
 */
export function integrationTest(options: IntegrationTestOptions): IntegrationTest {
  if (KINDS.filter((kind) => kind in options).length !== 1)
    throw new TypeError(`integrationTest takes exactly one of: ${KINDS.join(", ")}`);
  const { lifetime = "block", startTimeoutMillis: timeoutMillis = 30_000 } = options;
  const output = new ServiceOutput();
  let current: (Target & HttpTarget) | undefined;

  around(
    lifetime,
    async (cleanUp) => {
      output.clear();
      const env = ("env" in options && (await settled(options.env))) || {};
      const launch = { env, timeoutMillis, output, cleanUp };
      const target = await start(options, launch);
      await waitUntilReady(target, options, launch);
      const ending = new AbortController();
      current = { ...target, ended: ending.signal };
      cleanUp.defer(() => {
        current = undefined;
        ending.abort();
      });
    },
    PULL_TIMEOUT_MS + 2 * timeoutMillis,
  );
  aroundEachTest(async (cleanUp) => {
    const earlier = await current?.ending?.();
    if (earlier) throw new Error(`The service ${earlier} before this test began`);
    if (lifetime === "block") output.clear();
    cleanUp.defer(async () => {
      const ending = await current?.ending?.();
      if (ending) throw new Error(`The service ${ending} during this test.${output.tail()}`);
    });
  });

  const running = (): HttpTarget => {
    if (current) return current;
    throw new Error("The service is not running. Call integrationTest() outside any test, and use it inside one");
  };
  return {
    http: new TestHttpClient(running, options.http),
    get url() {
      return running().url;
    },
    get port() {
      return portOf(running().url);
    },
    get stdout() {
      return output.stdout;
    },
    get stderr() {
      return output.stderr;
    },
    waitForOutput: (text, timeout = 3000) => output.waitFor(text, timeout),
  };
}

async function start(options: IntegrationTestOptions, launch: Launch): Promise<Target> {
  if ("command" in options) return spawnService(options.command, options.cwd, launch);
  if ("image" in options) return startImage(options.image, options.port ?? 8080, launch);
  if ("compose" in options) return startCompose(options.compose, options.service, options.port ?? 8080, launch);
  const url = String(await settled(options.url));
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
    throw new TypeError(`The url of a service starts with http:// or https://, but is '${url}'`);
  return { url: url.replace(/\/+$/, "") };
}

async function settled<T>(value: Late<T>): Promise<T> {
  return typeof value === "function" ? (value as () => T)() : value;
}
