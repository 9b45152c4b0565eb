/** What every RxMicro decorator returns. The processor checks where each one may stand. */
export type Decorator = (target: object, key?: string | symbol, detail?: PropertyDescriptor | number) => void;

/** The body of every decorator and linked call. The processor removes or replaces them, so none should ever run. */
export function unprocessed(what: string): never {
  const error = new Error(
    `${what} ran without the RxMicro processor. Add these lines at the top of bunfig.toml:

  preload = ["@rxmicro/processor/preload"]
  test.preload = ["@rxmicro/processor/preload"]

If the file has a [test] section, the second line goes there instead, without "test.".
Then start Bun in the folder of that file, and check that tsconfig.json includes the source file.
To bundle, use \`rxmicro build\` or Bun.build({ plugins: [rxmicro()] }).`,
  );
  // The framework's own classes have decorators too. Importing a module must work anywhere, and the error
  // should point at the user's code, so those do nothing.
  if (what.startsWith("@") && isFrameworkOnly(error.stack ?? "")) return (() => {}) as never;
  throw error;
}

function isFrameworkOnly(stack: string): boolean {
  const frames = stack.replaceAll("\\", "/").match(/^ +at .*:\d+:\d+\)?$/gm) ?? [];
  const [, modules] = /^(.*\/)common\/src$/.exec(import.meta.dir.replaceAll("\\", "/")) ?? [];
  const isOurs = (frame: string): boolean =>
    /\/node_modules\/@rxmicro\/[\w-]+\/src\//.test(frame) ||
    (modules !== undefined && /^[\w-]+\/src\//.test(frame.split(modules)[1] ?? ""));
  return frames.length > 1 && frames.every(isOurs);
}
