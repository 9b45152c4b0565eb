import { getConfig } from "@rxmicro/config";
import { onShutdown } from "@rxmicro/runtime";
import { alternativeFor, declareDatabase, StartupError } from "@rxmicro/runtime/internal";
import type { ISql } from "postgres";
import type { Backend, PoolStats } from "./backend/backend";
import { DriverBackend } from "./backend/driver-backend";
import { type DriverOptions, driverOptions } from "./backend/driver-options";
import { namesServer, PostgreSQLConfig } from "./postgre-sql-config";
import { enclosingTransaction } from "./transaction-scope";

export const DEFAULT_NAMESPACE = "postgre-sql";

/**
 * The connections to one database, shared by the repositories of its namespace. It opens on first use and closes at shutdown.
 * @example
 * class Reports { constructor(private readonly pool: PostgreSQLPool) {} }
 */
export interface PostgreSQLPool {
  readonly namespace: string;
  /** The `postgres` driver. Inside `transaction()` it runs on that transaction, so read it anew for each query. */
  readonly sql: ISql;
  readonly stats: PoolStats;
}

/** Wraps the backend of a namespace, to watch its statements or to stand in for them. */
export type BackendDecorator = (backend: Backend, namespace: string) => Backend;

const pools = new Map<string, Pool>();
const customizers = new Map<string, (options: DriverOptions) => DriverOptions>();
const throwawayUrls = new Map<string, string>();
const standIns = new Map<string, readonly Backend[]>();
let decorators: readonly BackendDecorator[] = [];

/** With a backend of its own, it is a test's alternative for a `PostgreSQLPool`. */
export class Pool implements PostgreSQLPool {
  #opened: Backend | undefined;
  #decorated: { readonly backend: Backend; readonly by: typeof decorators } | undefined;
  #forgetAtShutdown: (() => void) | undefined;

  constructor(
    readonly namespace: string,
    private readonly open: (namespace: string) => Backend = openBackend,
  ) {}

  get isOpen(): boolean {
    return this.#opened !== undefined;
  }

  get backend(): Backend {
    if (this.#decorated?.by === decorators) return this.#decorated.backend;
    declarePool(this.namespace);
    this.#opened ??= this.open(this.namespace);
    this.#forgetAtShutdown ??= onShutdown(() => this.close(), "connections");
    const backend = decorators.reduce((inner, decorate) => decorate(inner, this.namespace), this.#opened);
    this.#decorated = { backend, by: decorators };
    return backend;
  }

  get sql(): ISql {
    return (enclosingTransaction(this.namespace) ?? this.backend).sql;
  }

  get stats(): PoolStats {
    return this.#opened?.stats ?? { connections: 0, idle: 0, leased: 0, waiting: 0 };
  }

  /** The next use opens it again, with the config of that time. */
  async close(): Promise<void> {
    const backend = this.#opened && this.backend;
    this.#forgetAtShutdown?.();
    this.#opened = this.#decorated = this.#forgetAtShutdown = undefined;
    await backend?.close();
  }
}

function openBackend(namespace: string): Backend {
  return standIns.get(namespace)?.at(-1) ?? openDriver(namespace);
}

export function openDriver(namespace: string, overrides?: DriverOptions): Backend {
  const config = getConfig(PostgreSQLConfig, namespace);
  // `rxmicro dev` cannot tell what the code will configure, so it offers its database and the service decides.
  const offered = namesServer(config) ? undefined : offeredByDev(namespace);
  const { url, options } = driverOptions(namespace, config, throwawayUrls.get(namespace) ?? offered);
  return new DriverBackend(namespace, config, url, {
    ...(customizers.get(namespace)?.(options) ?? options),
    ...overrides,
  });
}

function offeredByDev(namespace: string): string | undefined {
  const urls = new URLSearchParams(process.env["RXMICRO_DEV_DATABASES"]);
  return urls.get(namespace) ?? urls.get("*") ?? undefined;
}

function ownPool(namespace: string): Pool {
  return pools.get(namespace) ?? pools.getOrInsert(namespace, new Pool(namespace));
}

/** Lets readiness and metrics know of a namespace that the service uses. */
export function declarePool(namespace: string): void {
  declareDatabase({
    system: "postgresql",
    namespace,
    ping: async () => backendOf(namespace).run({ text: "SELECT 1", values: [] }),
    pool() {
      const { connections, idle, waiting } = ownPool(namespace).stats;
      return { idle, used: connections - idle, waiting };
    },
  });
}

/**
 * The pool of a namespace.
 * @example
 * const [{ now }] = await getPool().sql`SELECT now()`;
 */
export function getPool(namespace: string = DEFAULT_NAMESPACE): PostgreSQLPool {
  return alternativeFor<PostgreSQLPool>("@rxmicro/data-sql#PostgreSQLPool", namespace) ?? ownPool(namespace);
}

export function backendOf(namespace: string): Backend {
  const { backend } = getPool(namespace) as Partial<Pool>;
  if (!backend)
    throw new StartupError(`The alternative for the '${namespace}' pool cannot run a repository's statements.`);
  return backend;
}

/**
 * Changes the options that the driver gets, for what the config does not cover. Call it before the pool opens.
 * @example
 * customizePostgreSQL((options) => ({ ...options, password: () => fetchAccessToken() }));
 */
export function customizePostgreSQL(
  customize: (options: DriverOptions) => DriverOptions,
  namespace: string = DEFAULT_NAMESPACE,
): void {
  if (ownPool(namespace).isOpen)
    throw new StartupError(`The '${namespace}' pool is open already. Customize it before its first use.`);
  const earlier = customizers.get(namespace);
  customizers.set(namespace, (options) => customize(earlier?.(options) ?? options));
}

/** Wraps every backend, open or not, from the next statement on. Returns the function that takes the wrapper off. */
export function decorateBackends(decorator: BackendDecorator): () => void {
  decorators = [...decorators, decorator];
  return () => {
    decorators = decorators.filter((each) => each !== decorator);
  };
}

export function openPools(): Pool[] {
  return [...pools.values()].filter((pool) => pool.isOpen);
}

/** For the test kit: gives a namespace this backend in place of the driver. Returns the function that undoes it. */
export async function replaceBackend(namespace: string, backend: Backend): Promise<() => Promise<void>> {
  const others = (): Backend[] => (standIns.get(namespace) ?? []).filter((each) => each !== backend);
  standIns.set(namespace, [...others(), backend]);
  await ownPool(namespace).close();
  return () => {
    standIns.set(namespace, others());
    return ownPool(namespace).close();
  };
}

export function throwawayUrlOf(namespace: string): string | undefined {
  return throwawayUrls.get(namespace);
}

/** For the test kit: sends a namespace to a throwaway database or, with no URL, back to its config. */
export async function redirectPool(namespace: string, url: string | undefined): Promise<void> {
  if (throwawayUrls.get(namespace) === url) return;
  if (url) throwawayUrls.set(namespace, url);
  else throwawayUrls.delete(namespace);
  await ownPool(namespace).close();
}
