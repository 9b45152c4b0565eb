/** A field's name or an item's index; `undefined` for the whole value. */
export type Key = string | number | undefined;

/** One thing wrong with a value. */
export interface Fault {
  /** The path to the value, such as `items[2].sku`; empty for the whole. */
  readonly field: string;
  readonly message: string;
}

export type InputKind = "parameter" | "header" | "path";

export interface InputOptions {
  /** Makes the error to throw. */
  readonly raise: (faults: readonly Fault[]) => Error;
  /** How many faults to gather before throwing. With more than one, call `finish` after reading. */
  readonly maxFaults: number;
  /** What messages call the whole value, such as `http body`. */
  readonly subject: string;
}

const MAX_QUOTED_LENGTH = 200;
const MAX_PATH_LENGTH = 1000;

/** Cuts a text that a message quotes. */
export function excerpt(text: string): string {
  return text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH).toWellFormed()}...` : text;
}

/** Follows generated code through a value, so that a fault can name its field. Names are built only for faults. */
export class Input {
  /** The JSON text being read, where the engine's parser has rounded its numbers. */
  source: string | undefined;
  readonly path: Key[] = [];

  constructor(
    private readonly options: InputOptions,
    private readonly kind: InputKind = "parameter",
    readonly faults: Fault[] = [],
  ) {}

  /** An input for another part of the same request. */
  of(kind: InputKind): Input {
    return new Input(this.options, kind, this.faults);
  }

  enter(key: Key): void {
    // Only a value that contains itself gets this deep: parsed JSON has a limit of its own.
    if (this.path.push(key) > MAX_PATH_LENGTH) {
      throw this.options.raise([{ field: "", message: `Invalid ${this.options.subject}: It is nested too deeply!` }]);
    }
  }

  leave(): void {
    this.path.pop();
  }

  /** Records a fault, and throws once there are enough. Until then it returns `undefined` in the value's place. */
  reject(key: Key, problem: string): never {
    const field = this.#fieldName(key);
    return this.#record(field, `Invalid ${field ? `${this.kind} "${field}"` : this.options.subject}: ${problem}`);
  }

  missing(key: Key): never {
    const field = this.#fieldName(key);
    const subject = field ? `${this.kind} "${field}"` : this.options.subject;
    return this.#record(field, `${subject.charAt(0).toUpperCase()}${subject.slice(1)} is required!`);
  }

  /** Throws if any fault has been gathered. */
  finish(): void {
    if (this.faults.length > 0) throw this.options.raise(this.faults);
  }

  #record(field: string, message: string): never {
    if (this.faults.push({ field, message }) >= this.options.maxFaults) this.finish();
    return undefined as never;
  }

  #fieldName(last: Key): string {
    let name = "";
    for (const key of [...this.path, last]) {
      if (typeof key === "number") name += `[${key}]`;
      else if (key !== undefined) name += `${name ? "." : ""}${excerpt(key)}`;
    }
    return name;
  }
}
