import { exitInOrder } from "./signals";

/** Holds `<the supervisor's pid>:<index>:<port>`. */
export const WORKER_VARIABLE = "RXMICRO_WORKER";

/** What a supervisor and its workers say to each other. It passes a question to all of them, and each answer back. */
export type Message =
  | { readonly rxmicro: "listening" }
  | { readonly rxmicro: "question"; readonly id: string; readonly asker: number }
  | { readonly rxmicro: "asked"; readonly id: string; readonly workers: number }
  | { readonly rxmicro: "answer"; readonly id: string; readonly asker: number; readonly value: unknown };

export interface Worker {
  readonly index: number;
  readonly port: number;
}

/** Set if this process is one of several on a port. */
export function currentWorker(): Worker | undefined {
  const [supervisor, index = 0, port = 0] = process.env[WORKER_VARIABLE]?.split(":").map(Number) ?? [];
  // A worker's own child processes inherit the variable.
  return supervisor === process.ppid ? { index, port } : undefined;
}

export function tellSupervisor(message: Message): void {
  if (process.connected) process.send?.(message);
}

/** Reports that this worker listens, and ties its life to the supervisor's until the returned function is called. */
export function joinSupervisor(): () => void {
  const leave = (): Promise<void> => exitInOrder("the supervisor's exit");
  process.on("disconnect", leave);
  tellSupervisor({ rxmicro: "listening" });
  if (!process.connected) void leave();
  return () => {
    process.off("disconnect", leave);
    // The channel alone must not keep a worker that no longer serves alive.
    process.channel?.unref();
  };
}
