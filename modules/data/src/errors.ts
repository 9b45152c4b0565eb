/**
 * The base of the errors that repositories raise.
 * @example
 * if (error instanceof DataException) logger.warn("The database refused: ?", error.message);
 */
export class DataException extends Error {
  override name = "DataException";
}

/**
 * A method that promises a result found none. Add `| undefined` to its result if that is a normal outcome.
 * @example
 * await expect(parcels.getById(404n)).rejects.toThrow(InvalidMethodReturnTypeException);
 */
export class InvalidMethodReturnTypeException extends DataException {
  override name = "InvalidMethodReturnTypeException";
}

/**
 * A value does not fit: a stored one its field, or a given one its column.
 * @example
 * await expect(parcels.insert(tooLong)).rejects.toThrow(InvalidValueTypeException);
 */
export class InvalidValueTypeException extends DataException {
  override name = "InvalidValueTypeException";
}

/**
 * The stored data is not what the code expects, as when an update changes the wrong number of rows.
 * @example
 * if (error instanceof InvalidDatabaseStateException) return retryWithFreshVersion();
 */
export class InvalidDatabaseStateException extends DataException {
  override name = "InvalidDatabaseStateException";
}

/** For generated code: `method` found nothing, and its result `type` is required. */
export function missingResult(method: string, type: string): never {
  throw new InvalidMethodReturnTypeException(
    `Method must return Promise<${type} | undefined> instead of Promise<${type}>, because null is not valid business value: ${method} found nothing`,
  );
}
