/** A file for each bean. Each implements its own interface and needs the two before it. The program prints how many were made. */
export function layeredProject(size: number): Record<string, string> {
  const files: Record<string, string> = {
    "src/count.ts": "export const count = { made: 0 };",
    "src/main.ts": `import { getBeanAsync } from "@rxmicro/cdi";
      import { count } from "./count";
      import type { Layer${size - 1} } from "./layer-${size - 1}";
      await getBeanAsync<Layer${size - 1}>();
      console.log(String(count.made));`,
  };
  for (let index = 0; index < size; index++) {
    const below = [index - 1, index - 2].filter((each) => each >= 0);
    files[`src/layer-${index}.ts`] = `import { count } from "./count";
      ${below.map((each) => `import type { Layer${each} } from "./layer-${each}";`).join("\n")}
      export interface Layer${index} {}
      export class Bean${index} implements Layer${index} {
        constructor(${below.map((each) => `readonly layer${each}: Layer${each}`).join(", ")}) {}
        async postConstruct() { count.made++; }
      }`;
  }
  return files;
}
