/** A segment with variables: `v${major}.${minor}` is the prefix `v`, then variables that end at `.` and at the end. */
interface Pattern {
  readonly prefix: string;
  /** The text after each variable. */
  readonly separators: readonly string[];
}

const VARIABLE = /\$\{([^}]+)\}/;

/** A declared path. It is matched against the path as sent, so an encoded slash or separator stays part of a value. */
export class PathTemplate {
  readonly variables: string[] = [];
  /** A literal segment as it is sent, or a pattern. */
  readonly segments: readonly (string | Pattern)[];
  /** The same for paths that differ only in their variables' names. */
  readonly shape: string;

  constructor(path: string) {
    const shape: string[] = [];
    this.segments = splitPath(path).map((segment) => {
      const parts = segment.split(VARIABLE);
      const literals = parts.filter((_, index) => index % 2 === 0).map(encodeLiteral);
      this.variables.push(...parts.filter((_, index) => index % 2 === 1));
      shape.push(literals.join("${}"));
      const [prefix = "", ...separators] = literals;
      return separators.length === 0 ? prefix : { prefix, separators };
    });
    this.shape = `/${shape.join("/")}`;
  }

  /** The variables' values, given segments whose literal ones are known to match. */
  match(segments: readonly string[]): string[] | undefined {
    const values: string[] = [];
    for (let index = 0; index < segments.length; index++) {
      const pattern = this.segments[index] as string | Pattern;
      if (typeof pattern !== "string" && !matchSegment(pattern, segments[index] as string, values)) return undefined;
    }
    return values;
  }
}

/** The segments of a path that starts with a slash. */
export function splitPath(path: string): string[] {
  return path === "/" ? [] : path.slice(1).split("/");
}

function encodeLiteral(text: string): string {
  return text.replace(/[^\x21-\x7e]+|["<>^`]/g, encodeURIComponent);
}

/** A variable runs to the first occurrence of the text after it, with no backtracking, so matching takes linear time. */
function matchSegment({ prefix, separators }: Pattern, segment: string, values: string[]): boolean {
  if (!segment.startsWith(prefix)) return false;
  let from = prefix.length;
  for (const separator of separators) {
    const end = separator === "" ? segment.length : segment.indexOf(separator, from);
    if (end < 0 || (end === from && separator === "")) return false;
    values.push(segment.slice(from, end));
    from = end + separator.length;
  }
  return from === segment.length;
}
