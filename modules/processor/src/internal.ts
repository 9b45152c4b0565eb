export { BuildError, type Diagnostic, formatDiagnostics } from "./check/diagnostics";
export { checkAgainstSchema, type Description } from "./features/sql/check-schema";
export { readStatementList } from "./features/sql/statement-list";
export { processProject } from "./process-project";
export { lastInputs, stampOf } from "./project/cache";
export { hasDocumentation, writeAllDocuments } from "./project/documents";
export { findProjectRoot, GENERATED_DIRECTORY, listSourceFiles } from "./project/layout";
export { typeCheck } from "./read/type-check";
