import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

export type Versions = Readonly<Record<string, string>>;
export type FileContents = Record<string, string | Uint8Array>;

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly files?: readonly string[];
  readonly dependencies?: Versions;
  readonly devDependencies?: Versions;
}

export function readManifest(directory: string): Manifest {
  return JSON.parse(readFileSync(join(directory, "package.json"), "utf8"));
}

/** Every file under a folder, by its path from there. */
export function readTree(cwd: string): Record<string, Buffer> {
  const names = existsSync(cwd) ? [...new Bun.Glob("**").scanSync({ cwd, dot: true })].sort() : [];
  return Object.fromEntries(names.map((name) => [name.replaceAll("\\", "/"), readFileSync(join(cwd, name))]));
}

/** The name that npm gives a package's tarball. */
export function tarballName(name: string, version: string): string {
  return `${name.replace("@", "").replace("/", "-")}-${version}.tgz`;
}

/**
 * Packs a package's `files`, README and licence, with `version` for itself and for its workspace dependencies.
 * `bun pm pack` cannot do this in a copy that was installed from git, where no workspace is set up.
 */
export async function packDirectory(directory: string, version: string, extra: FileContents): Promise<Uint8Array> {
  const { devDependencies: _, ...manifest } = readManifest(directory);
  const pinned = (_key: string, value: unknown): unknown => (value === "workspace:*" ? version : value);
  const files: FileContents = { "package.json": `${JSON.stringify({ ...manifest, version }, pinned, 2)}\n` };
  for (const entry of ["README.md", "LICENSE", ...(manifest.files ?? [])]) {
    const path = join(directory, entry);
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) files[entry] = readFileSync(path);
    else for (const [name, contents] of Object.entries(readTree(path))) files[`${entry}/${name}`] = contents;
  }
  const entries = Object.entries({ ...files, ...extra })
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, contents]) => [`package/${name}`, contents]);
  return Bun.gzipSync(withFixedTimes(Buffer.from(await new Bun.Archive(Object.fromEntries(entries)).bytes())));
}

const TAR = { block: 512, size: 124, time: 136, checksum: 148 };
// The time that npm gives every packed file.
const FIXED_TIME = Date.UTC(1985, 9, 26, 8, 15) / 1000;

/** Bun stamps each entry with the clock. Lock files hold a tarball's hash, so equal files must give equal bytes. */
function withFixedTimes(tar: Buffer<ArrayBuffer>): Buffer<ArrayBuffer> {
  for (let at = 0; tar[at]; ) {
    const header = tar.subarray(at, at + TAR.block);
    header.write(FIXED_TIME.toString(8).padStart(11, "0"), TAR.time);
    header.fill(" ", TAR.checksum, TAR.checksum + 8);
    const checksum = header.reduce((sum, byte) => sum + byte, 0);
    header.write(`${checksum.toString(8).padStart(6, "0")}\0`, TAR.checksum);
    const size = Number.parseInt(header.toString("ascii", TAR.size, TAR.time), 8);
    at += TAR.block * (1 + Math.ceil(size / TAR.block));
  }
  return tar;
}
