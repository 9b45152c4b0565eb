import type { Rule } from "../../check/diagnostics";

export const MONITORING_RULES = {
  enabledTwice: {
    code: "RX9501",
    title: "A monitoring decorator is written twice in a project",
    remedy: "Keep one. It applies to every server of the project.",
  },
  badProbePath: {
    code: "RX9502",
    title: "A health check or the metrics cannot be served at a path",
    remedy: "Give each a path of its own, without variables.",
  },
} as const satisfies Record<string, Rule>;
