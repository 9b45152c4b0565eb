import { join } from "node:path";
import { API, formatDiagnostics } from "typescript/async";

/** Type-checks what a project's tsconfig.json includes, and any further files. Gives the report; empty if all is well. */
export async function typeCheck(root: string, furtherFiles: readonly string[] = []): Promise<string> {
  await using api = new API({ cwd: root });
  const { fileNames, options, errors = [] } = await api.parseConfigFile(join(root, "tsconfig.json"));
  const program = await api.createProgram([...fileNames, ...furtherFiles], options);
  const found = await Promise.all([
    program.getSyntacticDiagnostics(),
    program.getProgramDiagnostics(),
    program.getGlobalDiagnostics(),
    program.getSemanticDiagnostics(),
  ]);
  return formatDiagnostics([...errors, ...found.flat()], program).trim();
}
