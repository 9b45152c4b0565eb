import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Processor } from "../project";

const MIN_INTERVAL_MS = 100;
const SETTLE_MS = 40;
const WATCHED_FOLDERS = ["src", "resources", "db/migrations"];
const SETTINGS_FILE = /^(package\.json|bun\.lock|bunfig\.toml|tsconfig.*\.json|\.env(\..+)?|.+\.properties)$/;
const EDITOR_FILE = /(^|[\\/])(\.#[^\\/]*|#[^\\/]*#|\.DS_Store|4913)$|(~|\.sw[a-p]|\.tmp|___jb_\w+___)$/;

/**
 * Notices changes to what a service is made of, but not to the logs or data that it writes beside that.
 * It polls, since file events are lost on container mounts and when an editor saves by renaming.
 */
export class Watcher {
  readonly #stamps = new Map<string, string>();

  constructor(
    private readonly root: string,
    private readonly processor: Processor,
  ) {
    this.#scan();
  }

  /** The next file that changes, comes or goes; `undefined` once `cancelled` holds. */
  async nextChange(cancelled: () => boolean): Promise<string | undefined> {
    while (!cancelled()) {
      const startedAt = performance.now();
      const changed = this.#scan();
      if (changed) {
        // A branch switch or a formatter writes many files, and should cause one restart.
        do await Bun.sleep(SETTLE_MS);
        while (!cancelled() && this.#scan());
        return changed;
      }
      // A large project is polled less often, to stay within a twentieth of a core.
      await Bun.sleep(Math.min(2000, Math.max(MIN_INTERVAL_MS, (performance.now() - startedAt) * 20)));
    }
    return undefined;
  }

  #scan(): string | undefined {
    const { lastInputs, stampOf } = this.processor;
    for (const file of this.#ownFiles()) this.#stamps.getOrInsert(file, "absent");
    // Files outside the project become known only once the processor has read them, which is not a change.
    for (const file of lastInputs(this.root)) this.#stamps.getOrInsertComputed(file, stampOf);
    let changed: string | undefined;
    for (const [file, before] of this.#stamps) {
      const now = stampOf(file);
      if (now !== before) changed ??= file;
      this.#stamps.set(file, now);
    }
    return changed;
  }

  #ownFiles(): string[] {
    const settings = readdirSync(this.root).filter((name) => SETTINGS_FILE.test(name));
    return [
      ...this.processor.listSourceFiles(this.root),
      ...settings.map((name) => join(this.root, name)),
      ...WATCHED_FOLDERS.flatMap((folder) => filesUnder(join(this.root, folder))),
    ].filter((file) => !EDITOR_FILE.test(file));
  }
}

function filesUnder(cwd: string): string[] {
  try {
    return [...new Bun.Glob("**").scanSync({ cwd, absolute: true, dot: true, followSymlinks: true })];
  } catch {
    // The folder is optional, and may vanish during the scan.
    return [];
  }
}
