import { type Processed, readCache, writeCache } from "./project/cache";
import { listSourceFiles } from "./project/layout";

/** Brings a project's generated code up to date. An unchanged project does not even load the checker. */
export async function processProject(root: string): Promise<Processed> {
  const sourceFiles = listSourceFiles(root);
  const cached = readCache(root, sourceFiles);
  if (cached) return cached;

  const { runPipeline } = await import("./pipeline");
  const [processed, run] = await runPipeline(root, sourceFiles);
  writeCache(root, processed, run);
  return processed;
}
