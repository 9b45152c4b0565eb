import type { Location } from "../model/declaration";
import { literal } from "./code";
import { hiddenExportName } from "./imports";

/** The name by which a source file reaches its generated module. */
export const LINK = "$rxmicro";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The plugin's changes to one source file. No edit adds or removes a line, so stack traces and coverage stay true. */
export class SourceEdits {
  readonly #edits: Edit[] = [];
  readonly #hidden = new Set<string>();

  constructor(private readonly text: string) {}

  /** Overwrites a span with `text`, padded with spaces. Its line breaks stay. */
  replace({ start, end }: Location, text = ""): void {
    const blank = this.text.slice(start, end).replace(/[^\r\n\u2028\u2029]/g, " ");
    this.#edits.push({ start, end, text: text + blank.replace(new RegExp(`^ {0,${text.length}}`), "") });
  }

  insert(at: number, text: string): void {
    this.#edits.push({ start: at, end: at, text });
  }

  exposeHidden(name: string): void {
    this.#hidden.add(name);
  }

  /** The import goes last, so that the file's own imports still run in the order written. */
  apply(generatedModule: string | undefined): string {
    let result = "";
    let from = 0;
    for (const { start, end, text } of this.#edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.text.slice(from, start) + text;
      from = end;
    }
    const trailer = [...this.#hidden].sort().map((name) => `export { ${name} as ${hiddenExportName(name)} };`);
    if (generatedModule) trailer.push(`import * as ${LINK} from ${literal(generatedModule)};`);
    const edited = result + this.text.slice(from);
    // On a line of its own, the trailer would be a line of the coverage report that the file does not have.
    const code = edited.trimEnd();
    const mayEndInComment = /\/\/|^#!/.test(code.slice(code.lastIndexOf("\n") + 1));
    if (mayEndInComment || trailer.length === 0) return `${edited}\n${trailer.join(" ")}`;
    return `${code}; ${trailer.join(" ")}${edited.slice(code.length)}`;
  }
}
