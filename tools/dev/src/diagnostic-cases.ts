import { beforeAll, expect, test } from "bun:test";
import type { Diagnostic } from "@rxmicro/processor/internal";
import { type Files, TestProject } from "./project";

export interface DiagnosticCasesOptions {
  /** Put before every case, for imports and shared declarations. */
  readonly prelude?: string;
  readonly files?: Files;
  readonly modules?: readonly string[];
}

/**
 * Declares a test for each case, and runs the processor once for all of them. A case is one source file.
 * A line that must be reported ends in `// RX1234 part of the message`, and no other line may be.
 */
export function diagnosticCases(cases: Readonly<Record<string, string>>, options: DiagnosticCasesOptions = {}): void {
  const sources = Object.entries(cases).map(([title, source], index) => ({
    title,
    file: `src/case-${index}.ts`,
    text: `${options.prelude ?? ""}\n${source}`,
  }));
  let diagnostics: readonly Diagnostic[] = [];

  beforeAll(async () => {
    using project = new TestProject(
      { ...options.files, ...Object.fromEntries(sources.map(({ file, text }) => [file, text])) },
      options.modules,
    );
    diagnostics = await project.diagnose();
  }, 120_000);

  for (const { title, file, text } of sources) {
    test(title, () => {
      const expected = text.split("\n").flatMap((line, index) =>
        [...line.matchAll(/\/\/ (RX\d+) ?(.*?)(?= \/\/ RX|$)/g)].map(([, code, part = ""]) => ({
          line: index + 1,
          code,
          message: expect.stringContaining(part),
        })),
      );
      const actual = diagnostics
        .filter((each) => each.file === file)
        .map(({ line, code, message }) => ({ line, code, message }));
      expect(actual).toEqual(expected as typeof actual);
    });
  }
}
