import type { Annotation } from "../model/annotation";
import type { Diagnostics } from "./diagnostics";
import { CORE_RULES } from "./rules";

/** `field` is a public instance property, accessor or constructor parameter property: part of a model. */
export type Place =
  | "class"
  | "method"
  | "static method"
  | "field"
  | "non-public field"
  | "static field"
  | "abstract property"
  | "parameter"
  | "constructor parameter";

export interface DecoratorSpec {
  readonly on: readonly Place[];
  readonly repeatable?: boolean;
}

/** The decorators of one element, and the places that it counts as. */
export interface DecoratedElement {
  readonly places: readonly Place[];
  readonly annotations: readonly Annotation[];
}

export function checkPlacement(
  elements: readonly DecoratedElement[],
  specs: Readonly<Record<string, DecoratorSpec>>,
  diagnostics: Diagnostics,
): void {
  for (const { places, annotations } of elements) {
    annotations.forEach(({ id, name, location, custom }, index) => {
      const spec = specs[id];
      if (!spec) {
        diagnostics.error(CORE_RULES.misplaced, location, `@${name} is not a decorator that this processor knows.`);
      } else if (!places.some((place) => spec.on.includes(place))) {
        const message = `@${name} cannot stand on this ${places[0]}. It goes on: ${spec.on.join(", ")}.`;
        diagnostics.error(CORE_RULES.misplaced, location, message);
      } else if (
        !spec.repeatable &&
        annotations.findIndex((other) => other.id === id && other.custom === custom) < index
      ) {
        diagnostics.error(CORE_RULES.repeated, location, `@${name} may be written only once here.`);
      }
    });
  }
}
