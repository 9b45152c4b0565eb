/** A span of a source file. `text` is the whole file. */
export interface Location {
  readonly file: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** A named thing in the program. There is one object for each, so `===` compares them. */
export interface Declaration {
  /** `<package>#<name>`, such as `@rxmicro/rest#GET` or `global#Temporal.Instant`. Unique for libraries only. */
  readonly id: string;
  readonly name: string;
  readonly kind: "class" | "interface" | "alias" | "enum" | "function" | "variable" | "other";
  readonly location: Location;
  /** Whether it stands directly in its file, where generated code can reach it. */
  readonly topLevel: boolean;
  readonly exportName: string | undefined;
  readonly documentation: string | undefined;
}

export function isFramework(id: string): boolean {
  return id.startsWith("@rxmicro/");
}
