import { Decimal } from "@rxmicro/common";
import { rawJson } from "@rxmicro/common/internal";

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const SHORT_INTEGER = /^-?\d{1,40}$/;

/** Wraps text that the parser has checked already. */
export let uncheckedJsonNumber: (text: string) => JsonNumber;

/**
 * A JSON number as it was written, so that nothing is rounded before you choose a type for it.
 * The exact getters throw a `RangeError` for a fraction or an overflow.
 * @example
 * JsonNumber.of("9007199254740993").toLong(); // 9007199254740993n
 */
export class JsonNumber {
  /** The source text. */
  readonly text: string;

  private constructor(text: string) {
    this.text = text;
  }

  static {
    uncheckedJsonNumber = (text) => new JsonNumber(text);
  }

  /** Throws a `SyntaxError` for what JSON cannot write as a number, such as `01`, `.5` or NaN. */
  static of(value: string | number | bigint | Decimal): JsonNumber {
    const text = String(value);
    if (!JSON_NUMBER.test(text)) throw new SyntaxError(`${JSON.stringify(text.slice(0, 40))} is not a JSON number`);
    return new JsonNumber(text);
  }

  /** The nearest `number`, which may lose digits. */
  toNumber(): number {
    return Number(this.text);
  }

  /** The exact value, with the scale that was written. */
  toDecimal(): Decimal {
    return Decimal.of(this.text);
  }

  /** The exact whole value. `1.0` and `1e3` are whole. */
  toBigInt(): bigint {
    return SHORT_INTEGER.test(this.text) ? BigInt(this.text) : this.toDecimal().toBigInt();
  }

  /** The exact whole value, within 64 bits. */
  toLong(): bigint {
    return this.#within(64);
  }

  /** The exact whole value, within 32 bits. */
  toInt(): number {
    return Number(this.#within(32));
  }

  /** The exact whole value, within 16 bits. */
  toShort(): number {
    return Number(this.#within(16));
  }

  /** The exact whole value, within 8 bits. */
  toByte(): number {
    return Number(this.#within(8));
  }

  /** -1, 0 or 1 by value: `1.0` and `1.00` give 0. */
  compareTo(other: JsonNumber): -1 | 0 | 1 {
    return this.toDecimal().compareTo(other.toDecimal());
  }

  /** Whether both are written alike: `1.0` does not equal `1.00`. */
  equals(other: JsonNumber): boolean {
    return this.text === other.text;
  }

  toString(): string {
    return this.text;
  }

  /** Makes `JSON.stringify` write the source text. */
  toJSON(): unknown {
    return rawJson(this.text);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `JsonNumber(${this.text})`;
  }

  #within(bits: number): bigint {
    const value = this.toBigInt();
    if (BigInt.asIntN(bits, value) !== value) throw new RangeError(`${this.text} does not fit in ${bits} bits`);
    return value;
  }
}
