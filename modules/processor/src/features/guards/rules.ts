import type { Rule } from "../../check/diagnostics";

export const GUARD_RULES = {
  notAGuard: {
    code: "RX2201",
    title: "A class cannot be a guard",
    remedy:
      "Give it a public `authorize(request)` that returns a principal or `true`, and refuses with `undefined`, `false` or an exception.",
  },
  guardsNothing: {
    code: "RX2202",
    title: "A guard decorator has no effect",
    remedy: "Put `@Guard` on a controller or a handler, and `@Unguarded` on a handler that has no `@Guard` of its own.",
  },
  noPrincipal: {
    code: "RX2203",
    title: "No guard gives the principal that a parameter takes",
    remedy: "Add a `@Guard` to the handler or its class, and give the parameter the type that its `authorize` returns.",
  },
  unmarkedPrincipal: {
    code: "RX2204",
    title: "What looks like the principal would be read from the request",
    remedy:
      "Mark the parameter `@Principal()`. If the caller is meant to send it, mark it `@RequestBody()` or change its type.",
  },
  badCredentials: {
    code: "RX2205",
    title: "`@GuardCredentials` is written wrongly",
    remedy: "Give exactly one of `scheme`, `header` and `cookie`, as a single word.",
  },
} as const satisfies Record<string, Rule>;
