import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readResource } from "@rxmicro/runtime";
import { readIfPresent } from "@rxmicro/runtime/internal";
import { DataSetError, rethrowAt } from "./model";

const DOWNLOAD_TIMEOUT_MS = 10_000;

/** Reads a resource, else a file from the working directory or from beside the test, or a URL. */
export async function readSource(source: string | URL): Promise<{ name: string; bytes: Uint8Array }> {
  const text = String(source);
  if (/^https?:\/\//i.test(text)) return download(new URL(text));
  const name = text.startsWith("file:") ? fileURLToPath(text) : text;
  const isResource = !/^\.\.?[/\\]/.test(name) && resolve(name) !== name;
  const bytes =
    (isResource ? readResource(name) : undefined) ??
    readIfPresent(resolve(name)) ??
    readIfPresent(resolve(dirname(Bun.main), name));
  if (bytes) return { name, bytes };
  throw new DataSetError(`${name} is not in test/resources, in resources, in ${process.cwd()} or beside the test`);
}

async function download(url: URL): Promise<{ name: string; bytes: Uint8Array }> {
  // Credentials and tokens stay out of messages.
  const name = url.origin + url.pathname;
  const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) }).catch(rethrowAt(name));
  if (!response.ok) throw new DataSetError(`${name} answers ${response.status}`);
  return { name, bytes: await response.bytes() };
}
