export { JsonNumber } from "./json-number";
export { JsonSyntaxError } from "./json-syntax-error";
export { JsonArray, JsonObject, toJsonValue } from "./json-wrappers";
export { type JsonValue, type ParseJsonOptions, parseJson } from "./parse-json";
export { type WriteJsonOptions, writeJson } from "./write-json";
