export { diagnosticCases } from "./diagnostic-cases";
export { TestProject, typeCheckWithGenerated } from "./project";
export { foldersWith, repositoryRoot } from "./workspace";
