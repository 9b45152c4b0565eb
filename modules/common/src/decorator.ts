/** What every RxMicro decorator returns. The processor checks where each one may stand. */
export type Decorator = (target: object, key?: string | symbol, detail?: PropertyDescriptor | number) => void;

/** The body of every decorator and linked call. The processor removes or replaces them, so none should ever run. */
export function unprocessed(what: string): never {
  throw new Error(
    `${what} ran without the RxMicro processor. Add these lines to bunfig.toml:

  preload = ["@rxmicro/processor/preload"]
  test.preload = ["@rxmicro/processor/preload"]

Then start Bun in the folder of that file, and check that tsconfig.json includes the source file.
To bundle, use \`rxmicro build\` or Bun.build({ plugins: [rxmicro()] }).`,
  );
}
