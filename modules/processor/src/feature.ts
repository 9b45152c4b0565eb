import type { Argument } from "./check/argument";
import type { Diagnostics, Rule } from "./check/diagnostics";
import type { DecoratorSpec } from "./check/placement";
import type { Annotation } from "./model/annotation";
import type { Component } from "./model/component";
import type { Declaration } from "./model/declaration";
import type { ProjectConfig } from "./project/options";
import type { Packages } from "./project/packages";
import type { Source } from "./read/source";
import type { Output } from "./write/output";

/** What every phase of every feature may use. */
export interface Context {
  readonly root: string;
  readonly packages: Packages;
  readonly diagnostics: Diagnostics;
  readonly strict: boolean;
  readonly maxJsonNestedDepth: number;
  /** An entry of `rxmicro.config.ts` that a feature lists in its `options`. */
  option(name: keyof ProjectConfig): Argument;
  argument(annotation: Annotation, index: number): Argument;
  /** Makes a change to a file outside the program, or its appearing, invalidate the cache. */
  dependOn(file: string): void;
  /** Another feature's model, read once. */
  modelOf<Model>(feature: Feature<Model>): Promise<Model>;
  /** What all features give for one of the injection hooks. */
  components(): Promise<Component[]>;
  beanRoots(): Promise<Declaration[]>;
}

/** One capability of the processor. `write` runs only if no feature has reported an error. */
export interface Feature<Model = unknown> {
  readonly rules: Readonly<Record<string, Rule>>;
  /** Where each of its decorators may stand, by declaration id. */
  readonly decorators?: Readonly<Record<string, DecoratorSpec>>;
  readonly options?: readonly (keyof ProjectConfig)[];
  read(source: Source, context: Context): Promise<Model>;
  /** What it makes that can be injected. */
  components?(model: Model): readonly Component[];
  /** The classes that its code passes to `resolveSingleton`. They are checked and wired, with all that they need. */
  beanRoots?(model: Model): readonly Declaration[];
  check(model: Model, context: Context): void;
  write(model: Model, output: Output, context: Context): void | Promise<void>;
}
