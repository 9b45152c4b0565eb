// Usage: generate-types.ts <openapi.json> <out.ts>
// openapi-typescript needs the JavaScript API of TypeScript 5, which this package installs for it.
const typescript = await import("typescript");
Bun.plugin({
  name: "typescript-5",
  setup: (build) => void build.module("typescript", () => ({ loader: "object", exports: { ...typescript } })),
});
const { default: openapiTypeScript, astToString } = await import("openapi-typescript");
const [document, output] = Bun.argv.slice(2);
await Bun.write(output, astToString(await openapiTypeScript(await Bun.file(document).json())));
