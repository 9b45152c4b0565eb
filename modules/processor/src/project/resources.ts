import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The runtime module that a bundle replaces with the project's resources. */
export const EMBEDDED_RESOURCES_MODULE: RegExp = /[\\/]runtime[\\/]src[\\/]embedded-resources\.ts$/;

export function embeddedResourcesSource(root: string): string {
  const cwd = join(root, "resources");
  const names = existsSync(cwd) ? [...new Bun.Glob("**").scanSync({ cwd, dot: true, followSymlinks: true })] : [];
  const entries = names
    .filter((name) => !name.endsWith(".test.properties"))
    .sort()
    .map((name) => [name.replaceAll("\\", "/"), readFileSync(join(cwd, name), "base64")]);
  return `export const embeddedResources = new Map(${JSON.stringify(entries)});`;
}
