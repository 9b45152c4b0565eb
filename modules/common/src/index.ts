export { BaseModel, format } from "./format";
export { MappingStrategy, mapName } from "./mapping-strategy";
export type { Byte, Char, Int, Long, Short, Uuid } from "./value-types";
