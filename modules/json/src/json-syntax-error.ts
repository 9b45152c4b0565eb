/**
 * Text that is not JSON, or that is over a limit. The message quotes one character of the input at most.
 * @example
 * if (error instanceof JsonSyntaxError) console.log(error.line, error.column, error.reason);
 */
export class JsonSyntaxError extends SyntaxError {
  override readonly name = "JsonSyntaxError";
  /** What is wrong, without the place. */
  readonly reason: string;
  /** The index in the text, from 0, in UTF-16 units. */
  readonly position: number;
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1. */
  readonly column: number;

  /** `standalone` keeps the place out of the message, for a reason that is a whole sentence. */
  constructor(reason: string, text: string, position: number, standalone = false) {
    let line = 1;
    let lineStart = 0;
    for (let at = text.indexOf("\n"); at >= 0 && at < position; at = text.indexOf("\n", lineStart)) {
      line++;
      lineStart = at + 1;
    }
    const column = position - lineStart + 1;
    super(standalone ? reason : `${reason} at line ${line}, column ${column}`);
    this.reason = reason;
    this.position = position;
    this.line = line;
    this.column = column;
  }
}
