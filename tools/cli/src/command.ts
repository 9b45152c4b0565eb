export interface Option {
  readonly description: string;
  /** How the help names its value. An option without one is a switch. */
  readonly value?: string;
}

export interface Invocation {
  readonly operands: readonly string[];
  has(option: string): boolean;
  /** Every value given for an option, in order. */
  valuesOf(option: string): readonly string[];
}

export interface Command {
  readonly summary: string;
  readonly details: string;
  /** The names of its required operands. */
  readonly operands?: readonly string[];
  /** Set if all but its own options, and all after `--`, is taken as operands. Names them in the help. */
  readonly passesOn?: string;
  readonly options?: Readonly<Record<string, Option>>;
  /** Gives the exit code. */
  run(invocation: Invocation): Promise<number>;
}

/** Ends the command with this message and exit code 1, without a stack trace. */
export class CliError extends Error {}

/** A wrong command line: exit code 2. */
export class UsageError extends CliError {}
