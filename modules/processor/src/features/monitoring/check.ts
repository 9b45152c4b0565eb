import { relative } from "node:path";
import type { Context } from "../../feature";
import type { MonitoringModel } from "./read";
import { MONITORING_RULES } from "./rules";

export function checkMonitoring({ switches }: MonitoringModel, { diagnostics, root }: Context): void {
  const ofService = switches.filter(({ inTest }) => !inTest);
  const takenInService = new Set<string>();
  for (const { annotation, inTest, routes } of switches) {
    const { id, name, location } = annotation;
    const first = ofService.find((each) => each.annotation.id === id)?.annotation;
    if (!inTest && first && first !== annotation) {
      const message = `@${name} is already written in ${relative(root, first.location.file)}.`;
      diagnostics.error(MONITORING_RULES.enabledTwice, location, message);
      continue;
    }
    const taken = inTest ? new Set<string>() : takenInService;
    const report = (message: string): void => diagnostics.error(MONITORING_RULES.badProbePath, location, message);
    for (const [method, path] of routes) {
      if (/\$\{|\/:|\*/.test(path)) report(`${path} has a variable or a wildcard.`);
      else if (taken.has(`${method} ${path}`)) report(`${method} ${path} would be served twice.`);
      taken.add(`${method} ${path}`);
    }
  }
}
