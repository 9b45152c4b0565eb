import { JsonNumber } from "@rxmicro/json";
import { load } from "../database/optional-modules";

interface Scalar {
  value: unknown;
  readonly source?: string;
}

interface Document {
  readonly errors: readonly Error[];
  readonly warnings: readonly Error[];
  toJS(options: object): unknown;
}

interface Yaml {
  parseAllDocuments(text: string, options: object): Document[];
  visit(document: Document, visitor: { Scalar(key: unknown, node: Scalar): void }): void;
}

/** The documents of a file, with each number as it was written. `Bun.YAML` would make 4.5 of `4.50`, and 7 of `007`. */
export async function readYaml(text: string): Promise<unknown[]> {
  const { parseAllDocuments, visit } = await load<Yaml>("yaml", "", "A YAML dataset");
  return parseAllDocuments(text.replace(/\r\n?/g, "\n"), { merge: true, schema: "core" }).map((document) => {
    const [fault] = [...document.errors, ...document.warnings];
    if (fault) throw new Error(fault.message.split(":\n")[0]);
    visit(document, {
      Scalar(key, node) {
        if (typeof node.value === "number") node.value = key === "key" ? node.source : exact(node.source as string);
      },
    });
    // Rows may share defaults through as many aliases as they like.
    return document.toJS({ maxAliasCount: 100_000 });
  });
}

function exact(source: string): JsonNumber | string {
  try {
    return JsonNumber.of(source);
  } catch {
    return source;
  }
}
