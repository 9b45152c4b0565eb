import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { type Declaration, isFramework } from "../model/declaration";
import type { Packages } from "../project/packages";
import { literal } from "./code";
import type { Names } from "./names";

interface Import {
  readonly specifier: string;
  readonly exported: string;
  readonly local: string;
  readonly hidden: boolean;
  typeOnly: boolean;
}

/** The name under which the plugin exports a declaration that its file keeps to itself. */
export function hiddenExportName(name: string): string {
  return `$${name}`;
}

/** An import specifier that leads from one file to another. */
export function relativeSpecifier(from: string, to: string): string {
  const path = relative(dirname(from), to)
    .replaceAll("\\", "/")
    .replace(/(\.d)?\.([cm]?)tsx?$/, (_, _declaration, kind) => (kind ? `.${kind}js` : ""));
  return path.startsWith("../") ? path : `./${path}`;
}

/** The imports of one generated file. */
export class Imports {
  readonly #imports = new Map<string, Import>();

  constructor(
    private readonly path: string,
    private readonly names: Names,
    private readonly packages: Packages,
  ) {}

  fromPackage(specifier: string, name: string, typeOnly: boolean): string {
    return this.#add(specifier, () => this.#reachable(specifier), name, name, typeOnly, false);
  }

  fromSource({ id, name, exportName, location }: Declaration, typeOnly: boolean): string {
    const owner = isFramework(id) ? this.packages.ownerOf(location.file) : undefined;
    if (owner && new RegExp(`\\b${name}\\b`).test(readFileSync(join(owner.directory, "src/index.ts"), "utf8"))) {
      return this.fromPackage(owner.name, name, typeOnly);
    }
    const specifier = (): string => relativeSpecifier(this.path, location.file);
    const wanted = name === "default" ? "DefaultExport" : name;
    return this.#add(location.file, specifier, exportName ?? hiddenExportName(name), wanted, typeOnly, !exportName);
  }

  render(): string[] {
    const groups = Map.groupBy(
      this.#imports.values(),
      (each) => `${each.specifier.startsWith(".") ? 1 : 0} ${each.specifier} ${each.hidden}`,
    );
    return [...groups.keys()].sort().flatMap((key) => {
      const group = (groups.get(key) as Import[]).sort((a, b) => (a.exported < b.exported ? -1 : 1));
      const { specifier, hidden } = group[0] as Import;
      const allTypes = group.every((each) => each.typeOnly);
      const bindings = group.map(
        ({ exported, local, typeOnly }) =>
          `${typeOnly && !allTypes ? "type " : ""}${exported}${exported === local ? "" : ` as ${local}`}`,
      );
      const statement = `import ${allTypes ? "type " : ""}{ ${bindings.join(", ")} } from ${literal(specifier)};`;
      return hidden
        ? ["// @ts-expect-error: the source does not export this; the plugin does, as it loads the file", statement]
        : [statement];
    });
  }

  #add(
    origin: string,
    specifier: () => string,
    exported: string,
    wanted: string,
    typeOnly: boolean,
    hidden: boolean,
  ): string {
    const known = this.#imports.getOrInsertComputed(`${origin} ${exported}`, () => ({
      specifier: specifier(),
      exported,
      local: this.names.topLevel(wanted),
      hidden,
      typeOnly,
    }));
    known.typeOnly &&= typeOnly;
    return known.local;
  }

  /** The specifier itself, or a path to its file when only another module depends on that package. */
  #reachable(specifier: string): string {
    const [, name = "", entry = "index"] = /^(@rxmicro\/[^/]+)(?:\/(.+))?$/.exec(specifier) ?? [];
    const directory = name && !this.packages.visibleDirectory(name) ? this.packages.directoryOf(name) : undefined;
    return directory ? relativeSpecifier(this.path, join(directory, "src", `${entry}.ts`)) : specifier;
  }
}
