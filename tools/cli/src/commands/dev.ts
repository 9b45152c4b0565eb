import { relative } from "node:path";
import type { Command } from "../command";
import { inheritedEnvironment } from "../dev/environment";
import { Service } from "../dev/service";
import { DEV_STEPS } from "../dev/steps";
import { StopRequest } from "../dev/stop-request";
import { Watcher } from "../dev/watcher";
import { Project } from "../project";

const RESTART_GRACE_MS = 3_000;
const EXIT_GRACE_MS = 30_000;

const say = (message: string): void => console.log(`rxmicro: ${message}`);

export const dev: Command = {
  summary: "Run the service, and restart it on every change",
  details:
    "After a diagnostic or a crash it waits for the next change. Arguments such as -Dkey=value go to the service.",
  passesOn: "<service arguments>",
  async run({ operands }) {
    const project = new Project();
    const entry = project.entry();
    const watcher = new Watcher(project.root, await project.processor());
    const stop = new StopRequest();

    await using cleanup = new AsyncDisposableStack();
    const env = inheritedEnvironment();
    const beforeStart: (() => Promise<void>)[] = [];
    const preloads: string[] = [];
    for (const step of DEV_STEPS) await step({ project, env, cleanup, beforeStart, preloads, say });
    const args = [...preloads.flatMap((file) => ["--preload", file]), entry, ...operands];

    while (!stop.signal) {
      for (const prepare of beforeStart) await prepare();
      const service = new Service(project.root, args, env, (how) => say(`the service ${how}; waiting for a change`));
      try {
        const changed = await watcher.nextChange(() => stop.signal !== undefined);
        if (changed) say(`${relative(project.root, changed)} changed; restarting`);
      } finally {
        await service.stop(stop.signal ?? "SIGTERM", stop.signal ? EXIT_GRACE_MS : RESTART_GRACE_MS, stop.repeated);
      }
    }
    return 0;
  },
};
