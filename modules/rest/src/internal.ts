export * from "./connection-string";
export * from "./header-values";
