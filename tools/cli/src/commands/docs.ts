import { relative } from "node:path";
import { CliError, type Command } from "../command";
import { Project } from "../project";

export const docs: Command = {
  summary: "Write the API documentation to dist/docs",
  details: "Writes openapi.json, index.html and the AsciiDoc document. It needs @rxmicro/documentation.",
  async run() {
    const project = new Project();
    const { formatDiagnostics, hasDocumentation, processProject, writeAllDocuments } = await project.processor();
    if (!hasDocumentation(project.root)) {
      throw new CliError(
        `@rxmicro/documentation is not a dependency of ${project.root}, or is not installed. List it in package.json and run \`bun install\`.`,
      );
    }
    const { warnings } = await processProject(project.root);
    if (warnings.length > 0) console.error(`${formatDiagnostics(warnings)}\n`);
    const written = await writeAllDocuments(project.root).catch((error: Error) => {
      throw new CliError(`Cannot write the documentation: ${error.message}`);
    });
    for (const warning of written?.warnings ?? []) console.error(`Asciidoctor warns: ${warning}`);
    for (const file of written?.files ?? []) console.log(`Wrote ${relative(process.cwd(), file)}`);
    return 0;
  },
};
