export interface Clock {
  now(): Temporal.PlainDateTime;
}

export class SystemClock implements Clock {
  now() {
    return Temporal.Now.plainDateTimeISO();
  }
}
