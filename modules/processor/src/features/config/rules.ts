import type { Rule } from "../../check/diagnostics";

export const CONFIG_RULES = {
  shape: {
    code: "RX3001",
    title: "A config class cannot be bound",
    remedy: "Give it a name, no type parameters, and a public constructor that needs no arguments.",
  },
  fieldType: {
    code: "RX3002",
    title: "A config field's type cannot be read from text",
    remedy:
      "Use a value type, an enum, a list, set or map of those, or a type with exported constants. A field that is not public is not a setting.",
  },
  sameVariable: {
    code: "RX3003",
    title: "Two config fields have the same environment variable",
    remedy: "Rename one of them.",
  },
  notConfig: {
    code: "RX3004",
    title: "A class is used as a config but is none",
    remedy: "Use a class that extends Config and is not abstract.",
  },
  defaultNamespace: {
    code: "RX3005",
    title: "A config value has no namespace, or the wrong one",
    remedy: "Write `namespace.property`, or a bare property with `configClass` or on a repository or REST client.",
  },
  unknownProperty: {
    code: "RX3006",
    title: "A default config value names no property",
    remedy: "Use the name of a public field or setter of the config class.",
  },
  duplicateDefault: {
    code: "RX3007",
    title: "A config property is given two default values",
    remedy: "Keep one of them.",
  },
  supplier: {
    code: "RX3008",
    title: "A supplier of a default config value cannot be called",
    remedy: "Pass the name of a top-level function, declared in a source file other than rxmicro.config.ts.",
  },
  onlyValue: {
    code: "RX3009",
    title: "A setting's type admits nothing but its default",
    remedy: "Write the type, as in `readonly port: number = 3000`. Make a constant static.",
  },
} as const satisfies Record<string, Rule>;
