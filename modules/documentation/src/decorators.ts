import {
  type Decorator,
  type IncludeMode,
  type ResourceGroupSection,
  type ResourceOptions,
  type SectionOptions,
  unprocessed,
} from "@rxmicro/common/internal";

/** The options of `@Title`, `@Description` and `@Example`. */
export interface TextOptions {
  /** Values for the `${name}` placeholders of the text. Each must be used, and each placeholder must have one. */
  readonly variables?: Readonly<Record<string, string | number | bigint | boolean>>;
}

/** The options of `@IncludeDescription`. */
export interface IncludeOptions extends TextOptions {
  /** Default: `INCLUDE_REFERENCE`. */
  readonly includeMode?: IncludeMode;
}

/** A value as it is in JSON. A `Decimal` or a `Long` may also be a string of digits. */
export type ExampleValue =
  string | number | bigint | boolean | null | readonly ExampleValue[] | { readonly [key: string]: ExampleValue };

/**
 * Names a controller's chapter, or gives a handler its summary in OpenAPI. Default: the name in code, in words.
 * @example
 * @Title("Parcels")
 * class ParcelController {}
 */
export function Title(_text: string, _options?: TextOptions): Decorator {
  return unprocessed("@Title");
}

/**
 * Describes a class, a handler, a field or a parameter in AsciiDoc, in place of its doc comment.
 * @example
 * class Parcel { @Description("The *gross* weight") grams!: Int }
 */
export function Description(_text: string, _options?: TextOptions): Decorator {
  return unprocessed("@Description");
}

/**
 * Takes a description from an AsciiDoc file, named from the project's folder.
 * @example
 * class Parcel { @IncludeDescription("docs/tariffs.adoc") tariff!: string }
 */
export function IncludeDescription(_resource: string, _options?: IncludeOptions): Decorator {
  return unprocessed("@IncludeDescription");
}

/**
 * The value that examples show. It is checked against the type; on a list, each one is an item.
 * @example
 * class Parcel { @Example("fragile") @Example("express") labels!: string[] }
 */
export function Example(_value: ExampleValue, _options?: TextOptions): Decorator {
  return unprocessed("@Example");
}

/**
 * Chooses and orders the sections under a controller's Basics.
 * @example
 * @ResourceGroupDefinition({ sectionOrder: ["CUSTOM_SECTION", "CORS"], customSection: ["docs/quotas.adoc"] })
 * class ParcelController {}
 */
export function ResourceGroupDefinition(_options: SectionOptions<ResourceGroupSection>): Decorator {
  return unprocessed("@ResourceGroupDefinition");
}

/**
 * Chooses what the sections of a handler, or of a controller's handlers, hold. The nearest one applies whole.
 * @example
 * @ResourceDefinition({ withJsonSchema: false })
 * class ParcelController {}
 */
export function ResourceDefinition(_options: ResourceOptions): Decorator {
  return unprocessed("@ResourceDefinition");
}
