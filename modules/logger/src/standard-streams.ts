import { writeSync } from "node:fs";

export const STDOUT = 1;
export const STDERR = 2;

/** Writes before it returns, so a record survives an exit or a crash on the next line. */
export function writeFully(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // A full pipe drains. Anything else (a reader that left, a full disk) must not fail the code that logged.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
      Bun.sleepSync(1);
    }
  }
}
