import { type ConfigOverrides, overrideConfig } from "@rxmicro/config/internal";
import type { Alternative, Alternatives, LinkedAlternative } from "../beans/alternative";
import { TestBeans } from "../beans/test-beans";
import { CleanUp } from "./clean-up";
import { around, type Lifetime } from "./hooks";

/** What a service or a component is made with. */
export interface TestSetUp {
  /** Applied on top of every other config source. */
  readonly config?: ConfigOverrides;
  /** Fakes to use in place of beans, repositories, clients and hand-made dependencies. */
  readonly alternatives?: Alternatives;
}

export interface SubjectOptions extends TestSetUp {
  /** With `false`, nothing is made until the test calls `start()`, so it can prepare first. Default: `true`. */
  readonly autoStart?: boolean;
}

/** What is under test, in a set of beans of its own. */
export class Subject<T> {
  #value: T | undefined;
  #started: CleanUp | undefined;
  #isDue = false;

  constructor(
    /** The error for a use at the wrong time. */
    private readonly misuse: string,
    private readonly options: SubjectOptions & { readonly lifetime?: Lifetime; readonly defaults?: ConfigOverrides },
    private readonly make: (beans: TestBeans, cleanUp: CleanUp) => Promise<T>,
  ) {
    around(options.lifetime ?? "test", async (cleanUp) => {
      this.#isDue = true;
      cleanUp.defer(() => {
        this.#isDue = false;
        return this.#stop();
      });
      if (options.autoStart ?? true) await this.start();
    });
  }

  get value(): T {
    if (this.#value) return this.#value;
    throw new Error(this.#isDue ? "Nothing has been started in this test. Await start() first" : this.misuse);
  }

  async start(own: TestSetUp = {}): Promise<T> {
    if (!this.#isDue) throw new Error(this.misuse);
    await this.#stop();
    const cleanUp = new CleanUp();
    this.#started = cleanUp;
    for (const config of [this.options.defaults, this.options.config, own.config])
      if (config) cleanUp.defer(overrideConfig(config));
    const beans = new TestBeans(merged(listOf(this.options.alternatives), listOf(own.alternatives)));
    cleanUp.defer(() => beans[Symbol.asyncDispose]());
    const value = await this.make(beans, cleanUp);
    beans.started();
    if (this.#started === cleanUp) this.#value = value;
    return value;
  }

  async #stop(): Promise<void> {
    const started = this.#started;
    this.#value = this.#started = undefined;
    await started?.run();
  }
}

function listOf(alternatives: Alternatives = []): readonly LinkedAlternative[] {
  return (typeof alternatives === "function" ? alternatives() : alternatives) as readonly LinkedAlternative[];
}

/** A test's own alternative takes the place of the block's one for the same type and name. */
function merged(shared: readonly LinkedAlternative[], own: readonly LinkedAlternative[]): Alternative[] {
  return [...shared.filter((each) => !own.some(({ type, name }) => type === each.type && name === each.name)), ...own];
}
