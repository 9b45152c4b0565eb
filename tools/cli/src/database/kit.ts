import type { Project } from "../project";

export type DatabaseKit = typeof import("@rxmicro/test/internal/database");

export const MIGRATIONS = "db/migrations";

/** The embedded server comes with the project's test kit, which keeps it out of production. */
export function loadDatabaseKit(project: Project): Promise<DatabaseKit> {
  return project.load("@rxmicro/test", "internal/database");
}
