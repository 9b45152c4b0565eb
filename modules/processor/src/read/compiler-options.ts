import { type CompilerOptions, ModuleKind, ModuleResolutionKind } from "typescript/async";

/** A project's options, with what Bun does whatever they say. The modules ship as source, and rely on it. */
export function asBunRuns(options: CompilerOptions): CompilerOptions {
  return {
    ...options,
    // Under `nodenext`, an import with no extension would not resolve.
    module: ModuleKind.Preserve,
    moduleResolution: ModuleResolutionKind.Bundler,
    lib: [...(options.lib ?? ["lib.esnext.full.d.ts"]), "lib.esnext.d.ts"],
  };
}
