/** The scalars come first. */
export enum Kind {
  String,
  Integer,
  Double,
  Decimal,
  Boolean,
  List,
  Object,
}

/** What a model expects of a JSON value. `null` fits every layout. All kinds share one shape, which the engine reads fastest. */
export interface Layout {
  readonly kind: Kind;
  readonly item: Layout | undefined;
  readonly fields: readonly FieldLayout[];
  readonly build: Build | undefined;
}

export interface FieldLayout {
  readonly layout: Layout;
  /** The bytes of `"name":`, as their count and as 32-bit words, of which the last may overlap the one before. */
  readonly keyLength: number;
  readonly keyWords: Int32Array;
  readonly lastKeyWord: number;
  /** The index of the field that came after this one last time. Senders keep to one order, if not to the model's. */
  next: number;
}

/** Makes an object of its fields' values. As a literal, it gives all objects one shape in one step. */
type Build = (values: readonly unknown[]) => object;

function layoutOf(kind: Kind, item?: Layout, fields: readonly FieldLayout[] = [], build?: Build): Layout {
  return { kind, item, fields, build };
}

export const STRING_LAYOUT: Layout = /* @__PURE__ */ layoutOf(Kind.String);
export const INTEGER_LAYOUT: Layout = /* @__PURE__ */ layoutOf(Kind.Integer);
export const DOUBLE_LAYOUT: Layout = /* @__PURE__ */ layoutOf(Kind.Double);
export const DECIMAL_LAYOUT: Layout = /* @__PURE__ */ layoutOf(Kind.Decimal);
export const BOOLEAN_LAYOUT: Layout = /* @__PURE__ */ layoutOf(Kind.Boolean);

export function listLayout(item: Layout): Layout {
  return layoutOf(Kind.List, item);
}

/** There must be a field, and no name may be empty. `build` gets the values in the order of `fields`. */
export function objectLayout(fields: readonly (readonly [name: string, layout: Layout])[], build: Build): Layout {
  const described = fields.map(([name, layout], index): FieldLayout => {
    const key = Buffer.from(`${JSON.stringify(name)}:`);
    return {
      layout,
      keyLength: key.length,
      keyWords: Int32Array.from({ length: Math.ceil(key.length / 4) - 1 }, (_, word) => key.readInt32LE(4 * word)),
      lastKeyWord: key.readInt32LE(key.length - 4),
      next: (index + 1) % fields.length,
    };
  });
  return layoutOf(Kind.Object, undefined, described, build);
}
