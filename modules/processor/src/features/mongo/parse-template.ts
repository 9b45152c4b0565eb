import { type ConstantType, type Template, TemplateSyntaxError } from "./template";
import { CONSTANT_TYPES, normaliseConstant } from "./typed-constants";

const SPACE = /\s*/y;
const BARE_KEY = /[\p{ID_Continue}$][\p{ID_Continue}$.]*/uy;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/sy;
const REGEX = /\/(?:[^/\\[\n\0]|\\[^\n\0]|\[(?:[^\]\\\n\0]|\\[^\n\0])*\])+\/[a-z]*/y;
const WORD = /(?:new\s+)?[A-Za-z]\w*/y;
const PLACEHOLDER = /\?|'\?'|"\?"/y;
const KEYWORDS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const ESCAPES = new Map(Object.entries({ b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" }));
const MAX_DEPTH = 100;

/** Parses relaxed JSON: bare keys, either quote, trailing commas, `/regex/`, `ObjectId('...')` and its kin, and `?`. */
export function parseTemplate(text: string): Template {
  return new Parser(text).parse();
}

class Parser {
  #offset = 0;

  constructor(private readonly text: string) {}

  parse(): Template {
    const template = this.#value(0);
    this.#match(SPACE);
    return this.#offset < this.text.length ? this.#expected("the end") : template;
  }

  #value(depth: number): Template {
    if (depth > MAX_DEPTH) this.#fail(`More than ${MAX_DEPTH} levels of nesting`);
    if (this.#take("{")) return this.#document(depth);
    if (this.#take("[")) return { kind: "array", items: this.#list("]", () => this.#value(depth + 1)) };
    if (this.#match(PLACEHOLDER)) return { kind: "placeholder" };
    const value = this.#string();
    if (value !== undefined) return { kind: "literal", value };
    return this.#number() ?? this.#regex() ?? this.#word();
  }

  #document(depth: number): Template {
    const keys = new Set<string>();
    const entries = this.#list("}", () => {
      if (this.#match(PLACEHOLDER)) this.#fail("A placeholder stands for a value, and cannot be a key");
      const key = this.#string() ?? this.#match(BARE_KEY) ?? this.#expected("a key");
      if (key.includes("\0")) this.#fail("A key cannot hold a NUL character");
      if (keys.has(key)) this.#fail(`The key "${key}" is repeated`);
      keys.add(key);
      if (!this.#take(":")) this.#expected('":"');
      return [key, this.#value(depth + 1)] as const;
    });
    const [key = "", only] = entries.length === 1 ? (entries[0] ?? []) : [];
    const type = key.startsWith("$") ? CONSTANT_TYPES.get(key) : undefined;
    return type && only ? this.#constant(type, key, only) : { kind: "document", entries };
  }

  #list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.#take(close)) {
      items.push(item());
      if (this.#take(close)) break;
      if (!this.#take(",")) this.#expected(`"," or "${close}"`);
    }
    return items;
  }

  #string(): string | undefined {
    const quoted = this.#match(STRING);
    if (!quoted && /["']/.test(this.text.charAt(this.#offset))) this.#fail("A string is not closed");
    return quoted?.slice(1, -1).replace(/\\(u[0-9a-fA-F]{4}|.)/gs, (_, code: string) => {
      if (code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
      return ESCAPES.get(code) ?? (`"'\\/?`.includes(code) ? code : this.#fail(`The escape \\${code} is unknown`));
    });
  }

  #number(): Template | undefined {
    const text = this.#match(NUMBER);
    if (text === undefined) return undefined;
    const value = Number(text);
    if (/^-?\d+$/.test(text)) {
      return (value | 0) === value ? { kind: "literal", value: value + 0 } : this.#typed("int64", text);
    }
    // Written with a point, a whole number is still a double.
    return Number.isFinite(value) && !Number.isInteger(value)
      ? { kind: "literal", value }
      : this.#typed("double", text);
  }

  #regex(): Template | undefined {
    const text = this.#match(REGEX);
    if (text === undefined) return undefined;
    const end = text.lastIndexOf("/");
    const flags = text.slice(end + 1);
    if (/[^imsux]/.test(flags)) this.#fail("MongoDB's flags for a regular expression are i, m, s, u and x");
    return { kind: "regex", pattern: text.slice(1, end), flags };
  }

  #word(): Template {
    const start = this.#offset;
    const word = this.#match(WORD)?.replace(/^new\s+/, "") ?? "";
    const keyword = KEYWORDS.get(word);
    if (keyword !== undefined) return { kind: "literal", value: keyword };
    const type = CONSTANT_TYPES.get(word);
    if (!type || !this.#take("(")) {
      this.#offset = start;
      return this.#expected("a value");
    }
    // The digits as written, which a number might round or lose the scale of.
    const digits = this.#match(NUMBER);
    const constant = digits ? this.#typed(type, digits) : this.#constant(type, word, this.#value(MAX_DEPTH));
    return this.#take(")") ? constant : this.#expected('")"');
  }

  #constant(type: ConstantType, name: string, content: Template): Template {
    if (content.kind === "placeholder") this.#fail(`${name} takes a constant. Write ? alone, and type the parameter`);
    return content.kind === "literal" ? this.#typed(type, String(content.value)) : this.#fail(`${name} takes a string`);
  }

  #typed(type: ConstantType, written: string): Template {
    const text = normaliseConstant(type, written) ?? this.#fail(`${JSON.stringify(written)} is not a valid ${type}`);
    return { kind: "typed", type, text };
  }

  #take(symbol: string): boolean {
    this.#match(SPACE);
    const found = this.text.startsWith(symbol, this.#offset);
    if (found) this.#offset += symbol.length;
    return found;
  }

  #match(token: RegExp): string | undefined {
    if (token !== SPACE) this.#match(SPACE);
    token.lastIndex = this.#offset;
    const [text] = token.exec(this.text) ?? [];
    this.#offset += text?.length ?? 0;
    return text;
  }

  #expected(what: string): never {
    const rest = this.text.slice(this.#offset, this.#offset + 12);
    return this.#fail(`Expected ${what} but found ${rest ? JSON.stringify(rest) : "the end"}`);
  }

  #fail(problem: string): never {
    throw new TemplateSyntaxError(`${problem} (character ${this.#offset + 1})`);
  }
}
