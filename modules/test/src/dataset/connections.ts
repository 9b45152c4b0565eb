import type { SqlAccess, TestConnection } from "../database/sql-access";

/** Holds a connection for as long as its namespace means the same database. */
export class ConnectionHolder {
  #held: { readonly database: string; readonly connection: TestConnection } | undefined;

  constructor(private readonly namespace: string) {}

  get(access: SqlAccess): TestConnection {
    const database = access.databaseOf(this.namespace);
    if (this.#held?.database !== database) {
      this.release().catch(() => {});
      this.#held = { database, connection: new access.TestConnection(this.namespace) };
    }
    return this.#held.connection;
  }

  async release(): Promise<void> {
    const held = this.#held;
    this.#held = undefined;
    await held?.connection.close();
  }
}

const forTheRun = new Map<string, ConnectionHolder>();

/** Never released: an idle connection does not keep the process alive. */
export function holderForTheRun(namespace: string): ConnectionHolder {
  return forTheRun.getOrInsertComputed(namespace, () => new ConnectionHolder(namespace));
}
