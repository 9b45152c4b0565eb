// The repository's pack command: `bun run pack [folder] [--registry]`.
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { CLI_DIRECTORY, packRepository } from "./packages/distribution";

const { values, positionals } = parseArgs({ options: { registry: { type: "boolean" } }, allowPositionals: true });
const folder = resolve(positionals[0] ?? join(CLI_DIRECTORY, "../../dist/packages"));
const { tarballs } = await packRepository({ forRegistry: values.registry ?? false });
for (const [name, bytes] of Object.entries(tarballs)) {
  await Bun.write(join(folder, name), bytes);
  console.log(join(folder, name));
}
