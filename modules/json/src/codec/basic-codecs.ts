import { badValue, wrongType } from "./mismatch";
import { type ScalarCodec, textCodec } from "./scalar-codec";

export const STRING: ScalarCodec<string> = {
  read: (input, json, key) => (typeof json === "string" ? json : wrongType(input, key, "a string value", json)),
  parse: (input, text, key) => text ?? input.missing(key),
  write: (value) => value ?? undefined,
  format: String,
};

export const BOOLEAN: ScalarCodec<boolean> = {
  read: (input, json, key) => (typeof json === "boolean" ? json : wrongType(input, key, "a boolean value", json)),
  parse: (input, text, key) => {
    if (text === "true" || text === "false") return text === "true";
    return text === undefined ? input.missing(key) : badValue(input, key, "a boolean value ('true' or 'false')", text);
  },
  write: (value) => value ?? undefined,
  format: String,
};

export const CHAR: ScalarCodec<string> = {
  read: (input, json, key) =>
    typeof json === "string" && json.length === 1 ? json : wrongType(input, key, "a character", json),
  parse: (input, text, key) => {
    if (text === undefined) return input.missing(key);
    return text.length === 1 ? text : badValue(input, key, "a character", text);
  },
  write: (value) => value ?? undefined,
  format: String,
};

export const UUID: ScalarCodec<string> = /* @__PURE__ */ textCodec({
  expected: "a UUID (Example: '0b9c1f6e-3d52-4a87-9e14-6c2f8a7d5b30')",
  fromText: (text) => (/^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text) ? text : undefined),
  toText: String,
});

export const BYTES: ScalarCodec<Uint8Array> = /* @__PURE__ */ textCodec<Uint8Array>({
  expected: "a Base64 string",
  // The engine skips white space, which would hide a `+` that a query has turned into a space.
  fromText: (text) =>
    /\s/.test(text) ? undefined : Uint8Array.fromBase64(text, { alphabet: /[-_]/.test(text) ? "base64url" : "base64" }),
  toText: (bytes) => bytes.toBase64(),
  is: (value) => value instanceof Uint8Array,
});
