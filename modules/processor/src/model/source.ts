import type { Annotated, Constant } from "./annotation";
import type { Declaration, Location } from "./declaration";

/** A top-level class as written. Its types are read on demand, through `Source`. */
export interface SourceClass extends Annotated {
  readonly declaration: Declaration;
  readonly abstract: boolean;
  readonly generic: boolean;
  /** The classes it extends, nearest first. */
  readonly ancestors: readonly Declaration[];
  /** Its own members and those it inherits. An override also inherits the decorators it does not repeat. */
  readonly members: readonly Member[];
  /** The offset just past its closing brace. */
  readonly end: number;
}

export interface Member extends Annotated {
  readonly name: string;
  readonly kind: "constructor" | "method" | "property" | "getter" | "setter";
  readonly access: "public" | "protected" | "private" | "#private";
  readonly static: boolean;
  readonly abstract: boolean;
  /** The class that declares it. */
  readonly owner: Declaration;
  readonly location: Location;
  readonly documentation: string | undefined;
}

/** A call of a framework function that needs generated code, such as `schemaOf<Order>()`. */
export interface LinkedCall {
  /** The function's declaration id. */
  readonly id: string;
  /** The span of the function's name and type arguments, which linking replaces. */
  readonly location: Location;
  readonly typeArgumentCount: number;
  /** The arguments; any that is known only at run time is `NOT_CONSTANT`, and is not reported. */
  readonly arguments: readonly Constant[];
}

export function extendsClass(type: SourceClass, id: string): boolean {
  return type.ancestors.some((ancestor) => ancestor.id === id);
}
