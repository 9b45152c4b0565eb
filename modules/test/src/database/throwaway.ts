import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { connect } from "./optional-modules";

const MIGRATIONS_FOLDER = "db/migrations";

/** A namespace's own folder of migrations if it has one, else the common one. */
export function migrationsOf(root: string, namespace: string): string {
  const own = join(root, MIGRATIONS_FOLDER, namespace);
  return existsSync(own) ? own : join(root, MIGRATIONS_FOLDER);
}

/** The `*.sql` files of a folder in name order. A missing folder has none. */
export function migrationFiles(folder: string): string[] {
  return existsSync(folder)
    ? readdirSync(folder)
        .filter((file) => /^[^.].*\.sql$/.test(file))
        .sort()
    : [];
}

/** A PostgreSQL that we started. Nothing here takes any other, so migrations cannot reach a configured server. */
export interface Server {
  urlOf(database: string): string;
  stop(): Promise<void>;
}

/** A migration does not apply. The message names its file and line. */
export class MigrationError extends Error {
  override name = "MigrationError";
}

/** Creates a database, as a copy of `template` if there is one, and gives its name. */
export async function createDatabase(server: Server, template = "template0"): Promise<string> {
  const name = `rxmicro_${crypto.randomUUID().slice(0, 8)}`;
  await using admin = await connect(server.urlOf("postgres"));
  await admin.run(`CREATE DATABASE ${name} TEMPLATE ${template}`);
  return name;
}

export async function dropDatabase(server: Server, name: string): Promise<void> {
  await using admin = await connect(server.urlOf("postgres"));
  await admin.run(`DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
}

/** Creates a database and applies the folder's migrations. */
export async function createMigratedDatabase(server: Server, folder: string): Promise<string> {
  const name = await createDatabase(server);
  for (const file of migrationFiles(folder)) {
    const script = readFileSync(join(folder, file), "utf8").replace(/^\uFEFF/, "");
    // A connection for each, since a dump changes the session's search path.
    await using connection = await connect(server.urlOf(name));
    await connection.run(script).catch((cause: Error & { position?: string }) => {
      const line = cause.position
        ? `:${
            [...script]
              .slice(0, Number(cause.position) - 1)
              .join("")
              .split("\n").length
          }`
        : "";
      throw new MigrationError(
        `${relative(process.cwd(), join(folder, file))}${line} - the migration failed: ${cause.message}`,
        { cause },
      );
    });
  }
  return name;
}
