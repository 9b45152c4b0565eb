export * from "./codec/basic-codecs";
export * from "./codec/containers";
export * from "./codec/documents";
export * from "./codec/enum-codec";
export * from "./codec/input";
export * from "./codec/number-codecs";
export type { ScalarCodec } from "./codec/scalar-codec";
export * from "./codec/time-codecs";
