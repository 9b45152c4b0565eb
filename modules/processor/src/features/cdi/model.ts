import type { Annotated, Annotation } from "../../model/annotation";
import type { Component } from "../../model/component";
import type { Declaration, Location } from "../../model/declaration";
import type { LinkedCall, Member, SourceClass } from "../../model/source";
import type { Type } from "../../model/types";
import type { Contract } from "./contract";

/** Anything that asks for a bean: an injection point or a call. */
export interface Request {
  /** The name of the field or parameter. */
  readonly name: string | undefined;
  readonly location: Location;
  readonly contract: Contract;
  readonly qualifier: string | undefined;
  readonly optional: boolean;
  readonly hasDefault: boolean;
  /** Whether absence is `null`, since the type does not admit `undefined`. */
  readonly absentAsNull: boolean;
}

/** Its annotations are those of the member and of its parameter. */
export interface Point extends Request, Annotated {
  readonly name: string;
  readonly via: "parameter" | "rest parameter" | "field" | "method";
  /** The field or setter to fill. */
  readonly member: string;
  readonly resource: ResourcePoint | undefined;
}

export interface ResourcePoint {
  readonly annotation: Annotation;
  readonly path: string;
  readonly converter: Declaration | undefined;
  readonly asyncConverter: boolean;
  /** The type to read, unless a user's converter does the reading. */
  readonly type: Type | undefined;
}

/** A method that the wiring calls. */
export interface Callback {
  readonly member: Member;
  readonly requiredParameters: number;
  readonly async: boolean;
  /** With any promise taken off. */
  readonly result: Contract;
  /** The result and all that it extends or implements. */
  readonly resultSupertypes: readonly Contract[];
}

export interface BeanClass {
  readonly source: SourceClass;
  /** Without those of its ancestors: a subclass does not take over a name. */
  readonly ownAnnotations: readonly Annotation[];
  readonly typeParameters: readonly string[];
  /** The class itself, then all that it extends or implements. */
  readonly supertypes: readonly Contract[];
  readonly overloadedConstructor: boolean;
  readonly points: readonly Point[];
  /** Decorated members that cannot take a value, with the reason. */
  readonly malformed: readonly { readonly member: Member; readonly problem: string }[];
  readonly factoryMethods: readonly Callback[];
  readonly postConstructs: readonly Callback[];
  /** The `get()` of a factory class. */
  readonly supplier: Callback | undefined;
  readonly isController: boolean;
}

/** A call of `getBean`, `getBeanAsync` or `componentTest`. */
export interface BeanCall {
  readonly call: LinkedCall;
  /** Absent if the test makes the instance itself, or if `problem` is set. */
  readonly request: Request | undefined;
  readonly problem: string | undefined;
  /** Whether it stands in a function, and so may run long after start-up. */
  readonly deferred: boolean;
}

export interface AlternativeCall {
  readonly call: LinkedCall;
  readonly contract: Contract;
  readonly byClass: boolean;
  /** The fields that could hold a hand-made object of that type, as `Class.field`. */
  readonly fields: readonly string[];
}

/** What happens when a file is loaded. */
export interface ModuleFacts {
  /** The files that it imports at run time, and whether it uses an import while it is still loading. */
  readonly imports: ReadonlyMap<string, { readonly eager: boolean }>;
  readonly topLevelAwait: boolean;
  /** Whether loading it runs the service or a test. */
  readonly entry: boolean;
}

export interface CdiModel {
  /** The elements that have a decorator of this feature. */
  readonly decorated: readonly Annotated[];
  /** Empty if the project injects nothing. */
  readonly classes: readonly BeanClass[];
  readonly components: readonly Component[];
  readonly extraRoots: readonly Declaration[];
  readonly calls: readonly BeanCall[];
  readonly alternatives: readonly AlternativeCall[];
  /** The repositories and clients that a function fetches by hand, with the file of the call. */
  readonly fetched: readonly { readonly contract: Contract; readonly file: string }[];
  readonly modules: ReadonlyMap<string, ModuleFacts>;
}
