/** An error whose stack starts where the user called `entry`, so that `bun test` shows the user's line. */
export function failureAt(entry: (...args: never[]) => unknown, message: string): Error {
  const error = new Error(message);
  Error.captureStackTrace(error, entry);
  return error;
}

/** A report stays readable however much differs. */
export function listDifferences(headline: string, differences: readonly string[], limit = 30): string {
  const more = differences.length > limit ? [`and ${differences.length - limit} more`] : [];
  return [headline, ...differences.slice(0, limit), ...more].join("\n  ");
}
