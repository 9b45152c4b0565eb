/** What a service's own caller is told of an error. `json` is the whole body, in place of `{ message }`. */
export interface OutwardAnswer {
  readonly status: number;
  readonly message: string;
  readonly json?: string | undefined;
  /** Set if the cause is in the log already, so that a flood of these is logged at DEBUG whatever the status. */
  readonly alreadyReported?: true;
}

export const outwardAnswer: unique symbol = Symbol("outward answer");

/** An error whose message is meant for the log, since it describes another service. */
export interface AnswersOutward {
  [outwardAnswer](hideDetails: boolean): OutwardAnswer;
}
