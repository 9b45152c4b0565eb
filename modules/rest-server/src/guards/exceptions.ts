import { HttpErrorException } from "@rxmicro/rest";

/**
 * The caller has not shown who it is: 401.
 * @example
 * throw new UnauthorizedException("The session has expired");
 */
export class UnauthorizedException extends HttpErrorException {
  constructor(message = "Unauthorized", ...args: readonly unknown[]) {
    super(401, message, ...args);
  }
}

/**
 * The caller is known, and may not do this: 403.
 * @example
 * throw new ForbiddenException("The scope ? is needed", "orders:write");
 */
export class ForbiddenException extends HttpErrorException {
  constructor(message = "Forbidden", ...args: readonly unknown[]) {
    super(403, message, ...args);
  }
}
