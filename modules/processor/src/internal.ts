export { BuildError, type Diagnostic, formatDiagnostics } from "./check/diagnostics";
export { processProject } from "./process-project";
export { lastInputs, stampOf } from "./project/cache";
export { findProjectRoot, GENERATED_DIRECTORY, listSourceFiles } from "./project/layout";
export { typeCheck } from "./read/type-check";
