import { readFileSync } from "node:fs";

/** Reads a file as Bun and TypeScript do: as UTF-16 if its byte-order mark says so, otherwise as UTF-8. */
export function readText(file: string): string {
  const bytes = readFileSync(file);
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  return new TextDecoder(encoding as Bun.Encoding).decode(bytes);
}
