/** One run of the user's service. Its preload runs the processor, so a diagnostic ends only this process. */
export class Service {
  readonly #child: Bun.Subprocess;
  #stopping = false;

  constructor(
    cwd: string,
    args: readonly string[],
    env: Record<string, string | undefined>,
    onOwnExit: (how: string) => void,
  ) {
    // With --no-orphans it ends even if this process is killed outright, and takes its own children along.
    this.#child = Bun.spawn([process.execPath, "--no-orphans", ...args], {
      cwd,
      env,
      stdio: ["inherit", "inherit", "inherit"],
      // In a process group of its own it gets Ctrl-C once, from us. Windows has no such groups.
      detached: process.platform !== "win32",
      onExit: ({ pid }, code, signal) => {
        killGroup(pid);
        if (!this.#stopping) onOwnExit(signal ? `was ended by ${signal}` : `exited with code ${code}`);
      },
    });
  }

  /** Sends the signal, and kills the service if it is still there after the grace period or once `force` resolves. */
  async stop(signal: NodeJS.Signals, graceMs: number, force: Promise<void>): Promise<void> {
    this.#stopping = true;
    this.#child.kill(signal);
    await Promise.race([this.#child.exited, Bun.sleep(graceMs), force]);
    this.#child.kill("SIGKILL");
    await this.#child.exited;
  }
}

// A service that dies of a signal cannot end what it started.
function killGroup(leader: number): void {
  try {
    process.kill(-leader, "SIGKILL");
  } catch {
    // The group is empty.
  }
}
