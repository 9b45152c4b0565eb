export * from "./codec/basic-codecs";
export * from "./codec/containers";
export * from "./codec/documents";
export * from "./codec/enum-codec";
export * from "./codec/input";
export * from "./codec/number-codecs";
export type { ScalarCodec } from "./codec/scalar-codec";
export * from "./codec/time-codecs";
export {
  BOOLEAN_LAYOUT,
  DECIMAL_LAYOUT,
  DOUBLE_LAYOUT,
  INTEGER_LAYOUT,
  listLayout,
  objectLayout,
  STRING_LAYOUT,
} from "./scan/layout";
export { type ScanDocument, scanning } from "./scan/scan-document";
