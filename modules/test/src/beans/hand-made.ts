import type { LinkedAlternative } from "./alternative";

/** Puts alternatives into fields that a class fills by itself, at any depth below a bean. */
export class HandMadeFields implements Disposable {
  readonly #byField = new Map<string, LinkedAlternative[]>();
  readonly #fakes: ReadonlySet<unknown>;
  readonly #undo: (() => void)[] = [];

  constructor(
    alternatives: readonly LinkedAlternative[],
    private readonly onUsed: (alternative: LinkedAlternative) => void,
  ) {
    this.#fakes = new Set(alternatives.map(({ value }) => value));
    for (const each of alternatives) for (const field of each.fields) this.#byField.getOrInsert(field, []).push(each);
  }

  /** Skips the objects in `seen`, and adds to it. */
  replaceBelow(root: object, seen: Set<unknown>): void {
    if (this.#byField.size === 0) return;
    const pending: unknown[] = [root];
    while (pending.length > 0) {
      const holder = pending.pop();
      if (typeof holder !== "object" || holder === null || ArrayBuffer.isView(holder)) continue;
      if (seen.has(holder) || this.#fakes.has(holder)) continue;
      seen.add(holder);
      if (holder instanceof Map || holder instanceof Set) for (const item of holder.values()) pending.push(item);
      // Descriptors, so that no getter runs.
      for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
        if (!this.#replace(holder, name, descriptor)) pending.push(descriptor.value);
      }
    }
  }

  /** An object may outlive the test, as one in a module's constant does. */
  [Symbol.dispose](): void {
    for (const undo of this.#undo.splice(0).reverse()) undo();
  }

  #replace(holder: object, name: string, descriptor: PropertyDescriptor): boolean {
    const field = `${Object.getPrototypeOf(holder)?.constructor?.name}.${name}`;
    const candidates = this.#byField.get(field);
    if (!candidates || this.#fakes.has(descriptor.value)) return false;
    const named = candidates.filter((each) => each.name === name);
    const [chosen, rival] = named.length > 0 ? named : candidates.filter((each) => each.name === undefined);
    if (rival) throw new Error(`Two alternatives for ${rival.label} fit ${field}. Give each its own name.`);
    if (!chosen) return false;

    if (!Reflect.defineProperty(holder, name, { value: chosen.value }))
      throw new Error(`${field} cannot be replaced, because its object is frozen.`);
    this.#undo.push(() => Reflect.defineProperty(holder, name, descriptor));
    this.onUsed(chosen);
    return true;
  }
}
