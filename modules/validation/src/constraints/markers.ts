import { type Decorator, unprocessed } from "@rxmicro/common/internal";
import type { ConstraintOptions } from "./options";

/**
 * Lets a string, or the strings of a container, be `""`.
 * @example
 * class Profile { @AllowEmptyString() bio!: string }
 */
export function AllowEmptyString(options?: ConstraintOptions): Decorator;
export function AllowEmptyString(): Decorator {
  return unprocessed("@AllowEmptyString");
}

/**
 * `@AllowEmptyString()` for places that take no decorator, such as an interface.
 * @marker
 * @example
 * interface Profile { bio: AllowEmptyString<string> }
 */
export type AllowEmptyString<T> = T;

/**
 * Generates no constraint checks for a model's fields, or for a controller, a client or one of their methods. Presence
 * and types are still checked in what is read.
 * @example
 * @DisableValidation() class Draft extends Article {}
 */
export function DisableValidation(): Decorator {
  return unprocessed("@DisableValidation");
}
