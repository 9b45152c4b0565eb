import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  LINE_FEED,
  LOWER_E,
  LOWER_N,
  MINUS,
  NINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  POINT,
  QUOTE,
  RETURN,
  SPACE,
  TAB,
  ZERO,
} from "../characters";
import type { JsonLimits } from "../codec/documents";
import { type JsonNumber, uncheckedJsonNumber } from "../json-number";
import { type FieldLayout, Kind, type Layout } from "./layout";

/** Beyond this length, the engine's parser passes over a string faster than a loop does. */
const MAX_STRING = 80;
/** Strings are slices of a window this long, so one that is kept holds on to its window and not to the whole body. */
const WINDOW = 4096;
/** So many digits always fit a double, and dividing them by a power of ten rounds as `Number` does. */
const SAFE_DIGITS = 15;
const POWERS_OF_TEN = /* @__PURE__ */ Float64Array.from({ length: SAFE_DIGITS + 1 }, (_, power) =>
  Number(`1e${power}`),
);
// The first four bytes of each word, little-endian.
const NULL_WORD = 0x6c6c756e;
const TRUE_WORD = 0x65757274;
const FALSE_WORD = 0x736c6166;

/** Made once, since nobody sees it. */
const UNEXPECTED = /* @__PURE__ */ new Error("The document does not fit its layout");

function isSpace(code: number): boolean {
  return code <= SPACE && (code === SPACE || code === LINE_FEED || code === RETURN || code === TAB);
}

function afterSpace(bytes: Uint8Array, from: number): number {
  let at = from;
  while (isSpace(bytes[at] as number)) at++;
  return at;
}

/** Whether a byte stands for itself in a string. */
function isPlain(code: number): boolean {
  return code >= SPACE && code < 0x80 && code !== QUOTE && code !== BACKSLASH;
}

/** The same for four bytes at once: each term sets a high bit for one kind of byte that is not plain. */
function arePlain(word: number): boolean {
  const controls = word - 0x20202020;
  const quotes = (word ^ 0x22222222) - 0x01010101;
  const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101;
  return ((word | controls | quotes | backslashes) & 0x80808080) === 0;
}

function hasKey(view: DataView, at: number, { keyLength, keyWords, lastKeyWord }: FieldLayout): boolean {
  if (view.getInt32(at + keyLength - 4, true) !== lastKeyWord) return false;
  for (let word = 0; word < keyWords.length; word++)
    if (view.getInt32(at + 4 * word, true) !== keyWords[word]) return false;
  return true;
}

/**
 * Reads one document from UTF-8 by its layout. It throws at all that is invalid, beyond a limit or not in the layout,
 * and at what the engine's parser reads faster: long strings, escapes, text beyond ASCII and long doubles.
 * Each method gets the position of its value, which keeps that in a register, and leaves `end` just after the value.
 */
export class Scanner {
  private readonly bytes: Buffer;
  private readonly view: DataView;
  /** The values of the object being read at each depth. */
  private readonly values: unknown[][] = [];
  private end = 0;
  private window = "";
  private windowStart = 0;
  private windowEnd = 0;

  constructor(
    { buffer, byteOffset, length }: Uint8Array,
    private readonly limits: JsonLimits,
  ) {
    this.bytes = Buffer.from(buffer, byteOffset, length);
    this.view = new DataView(buffer, byteOffset, length);
  }

  document(layout: Layout): unknown {
    const json = this.value(layout, afterSpace(this.bytes, 0), 0);
    if (!this.bytes.subarray(this.end).every(isSpace)) throw UNEXPECTED;
    return json;
  }

  private value(layout: Layout, at: number, depth: number): unknown {
    if (layout.kind < Kind.List || this.bytes[at] === LOWER_N) return this.scalar(layout.kind, at);
    if (depth >= this.limits.maxDepth) throw UNEXPECTED;
    return layout.kind === Kind.List ? this.list(layout.item as Layout, at, depth) : this.object(layout, at, depth);
  }

  private scalar(kind: Kind, at: number): unknown {
    if (kind === Kind.Boolean || this.bytes[at] === LOWER_N) return this.word(at);
    return kind === Kind.String ? this.string(at) : this.number(at, kind);
  }

  private list(item: Layout, start: number, depth: number): unknown[] {
    const { bytes } = this;
    if (bytes[start] !== OPEN_BRACKET) throw UNEXPECTED;
    const items: unknown[] = [];
    let at = afterSpace(bytes, start + 1);
    if (bytes[at] !== CLOSE_BRACKET) {
      at = start;
      do {
        items.push(this.value(item, afterSpace(bytes, at + 1), depth + 1));
        at = afterSpace(bytes, this.end);
      } while (bytes[at] === COMMA);
      if (bytes[at] !== CLOSE_BRACKET) throw UNEXPECTED;
    }
    this.end = at + 1;
    return items;
  }

  private object({ fields, build }: Layout, start: number, depth: number): object | undefined {
    const { bytes } = this;
    if (bytes[start] !== OPEN_BRACE) throw UNEXPECTED;
    this.values[depth] ??= [];
    const values = this.values[depth];
    for (let index = 0; index < fields.length; index++) values[index] = undefined;
    let at = afterSpace(bytes, start + 1);
    if (bytes[at] !== CLOSE_BRACE) {
      at = start;
      let field: FieldLayout | undefined;
      do {
        at = afterSpace(bytes, at + 1);
        const index = this.fieldAt(at, fields, field ? field.next : 0);
        if (field) field.next = index;
        field = fields[index] as FieldLayout;
        const { layout } = field;
        at = afterSpace(bytes, at + field.keyLength);
        // Past `value`, which the engine does not inline since it recurses.
        values[index] = layout.kind < Kind.List ? this.scalar(layout.kind, at) : this.value(layout, at, depth + 1);
        at = afterSpace(bytes, this.end);
      } while (bytes[at] === COMMA);
      if (bytes[at] !== CLOSE_BRACE) throw UNEXPECTED;
    }
    this.end = at + 1;
    return build?.(values);
  }

  /** The index of the field whose key stands here, searched from the `expected` one on. */
  private fieldAt(at: number, fields: readonly FieldLayout[], expected: number): number {
    let index = expected;
    do {
      const field = fields[index] as FieldLayout;
      if (at + field.keyLength <= this.bytes.length && hasKey(this.view, at, field)) return index;
      index = index + 1 === fields.length ? 0 : index + 1;
    } while (index !== expected);
    throw UNEXPECTED;
  }

  private string(start: number): string {
    const { bytes } = this;
    let at = start + 1;
    while (at + 4 <= bytes.length && arePlain(this.view.getInt32(at, true))) at += 4;
    while (isPlain(bytes[at] as number)) at++;
    if (bytes[start] !== QUOTE || bytes[at] !== QUOTE || at - start - 1 > MAX_STRING) throw UNEXPECTED;
    this.end = at + 1;
    return this.text(start + 1, at);
  }

  /** An exponent, and a fraction where an integer is expected, are left for the caller to trip over. */
  private number(start: number, kind: Kind): number | JsonNumber {
    const { bytes } = this;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let value = 0;
    let at = first;
    for (let code = bytes[at] as number; code >= ZERO && code <= NINE; code = bytes[++at] as number)
      value = value * 10 + (code - ZERO);
    if (at === first || (bytes[first] === ZERO && at > first + 1)) throw UNEXPECTED;
    let digits = at - first;
    let scale = 0;
    if (bytes[at] === POINT && kind !== Kind.Integer) {
      for (let code = bytes[++at] as number; code >= ZERO && code <= NINE; code = bytes[++at] as number, scale++)
        value = value * 10 + (code - ZERO);
      if (scale === 0) throw UNEXPECTED;
      digits += scale;
    }
    if (digits > this.limits.maxNumberDigits || (digits > SAFE_DIGITS && kind === Kind.Double)) throw UNEXPECTED;
    this.end = at;
    if (digits > SAFE_DIGITS || kind === Kind.Decimal) return uncheckedJsonNumber(this.text(start, at));
    if (scale > 0) value /= POWERS_OF_TEN[scale] as number;
    return first === start ? value : -value;
  }

  private word(at: number): boolean | null {
    const word = this.view.getInt32(at, true);
    this.end = at + 4;
    if (word === NULL_WORD) return null;
    if (word === TRUE_WORD) return true;
    if (word === FALSE_WORD && this.bytes[this.end++] === LOWER_E) return false;
    throw UNEXPECTED;
  }

  private text(start: number, end: number): string {
    if (end > this.windowEnd) {
      this.windowStart = start;
      this.windowEnd = Math.max(end, start + WINDOW);
      this.window = this.bytes.toString("latin1", start, this.windowEnd);
    }
    return this.window.slice(start - this.windowStart, end - this.windowStart);
  }
}
