import type { Rule } from "../../check/diagnostics";

export const CLIENT_RULES = {
  clientShape: {
    code: "RX6001",
    title: "A REST client class cannot be implemented",
    remedy: "Make it an abstract class with no type parameters, whose constructor needs no arguments.",
  },
  operation: {
    code: "RX6002",
    title: "A client's member is neither generated nor hand-written",
    remedy:
      "Declare a call as an abstract property of function type with exactly one of @GET, @POST and the like. Leave them off hand-written methods.",
  },
  outsideClient: {
    code: "RX6003",
    title: "A client's decorator stands outside a client",
    remedy: "Add @RestClient() to the class, or remove the decorator.",
  },
  result: {
    code: "RX6004",
    title: "A client's method cannot have this result",
    remedy: "Return a Promise, an Observable or an AsyncIterable. A reply to HEAD has only a status and headers.",
  },
  config: {
    code: "RX6005",
    title: "A client's config class or namespace cannot be used",
    remedy: "Name a class that extends RestClientConfig, and a namespace of letters, digits, `-`, `_` and `.`.",
  },
  expression: {
    code: "RX6006",
    title: "A static header or query parameter has a bad expression",
    remedy: "Write `${name}`, where the name is a single-valued property of the client's config class.",
  },
  fallback: {
    code: "RX6007",
    title: "A fallback does not fit its method",
    remedy:
      "Give it the method's parameters or the first few of them, optionally the failure after all of them, and the method's result.",
  },
  notRetried: {
    code: "RX6008",
    title: "@Retry stands on a method that is not idempotent",
    remedy: "Add `nonIdempotent: true` if the other service can tell a repeat from a new request, or remove @Retry.",
  },
} as const satisfies Record<string, Rule>;
