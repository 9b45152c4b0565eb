export { EmbeddedServer } from "./embedded-server";
export { connect } from "./optional-modules";
export { createMigratedDatabase, MIGRATIONS_FOLDER, MigrationError } from "./throwaway";
