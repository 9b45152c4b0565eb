/** What a service's own caller is told of an error. `json` is the whole body, in place of `{ message }`. */
export interface OutwardAnswer {
  readonly status: number;
  readonly message: string;
  readonly json?: string | undefined;
}

export const outwardAnswer: unique symbol = Symbol("outward answer");
export const alreadyReported: unique symbol = Symbol("already reported");

/** An error whose message is meant for the log, since it describes another service. */
export interface AnswersOutward {
  /** Set if its cause is in the log already, so that a flood of it is logged at DEBUG whatever its status. */
  readonly [alreadyReported]?: true;
  [outwardAnswer](hideDetails: boolean): OutwardAnswer;
}
