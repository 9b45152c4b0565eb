import { relative } from "node:path";
import { type Declaration, isFramework } from "../../model/declaration";

/** A type as injection sees it: a name and type arguments. Structure plays no part. */
export interface Contract {
  /** `parameter` is a type parameter of the class at hand; `wildcard` is `any` or `unknown`. */
  readonly kind: "named" | "parameter" | "wildcard" | "other";
  readonly text: string;
  readonly declaration?: Declaration;
  /** The alias by which it was reached, if it has a declaration of its own. */
  readonly alias?: Declaration | undefined;
  readonly arguments: readonly Contract[];
}

/** The type arguments of a generic class, by the names of its parameters. */
export type Bindings = ReadonlyMap<string, Contract>;

export const UNKNOWN: Contract = { kind: "wildcard", text: "unknown", arguments: [] };

export function named(declaration: Declaration, typeArguments: readonly Contract[] = []): Contract {
  return { kind: "named", text: declaration.name, declaration, arguments: typeArguments };
}

export function describeContract(contract: Contract): string {
  return spell(contract, ({ text }) => text);
}

/** Unique in the project, and the same on every machine. */
export function contractId(contract: Contract, root: string): string {
  return spell(contract, ({ declaration, text }) => (declaration ? declarationId(declaration, root) : text));
}

export function declarationId({ id, name, location }: Declaration, root: string): string {
  const isLibrary = isFramework(id) || id.startsWith("global#") || location.file.includes("/node_modules/");
  return isLibrary ? id : `${pathFrom(root, location.file)}#${id.slice(id.indexOf("#") + 1) || name}`;
}

export function pathFrom(root: string, file: string): string {
  return file.startsWith(`${root}/`) ? file.slice(root.length + 1) : relative(root, file).replaceAll("\\", "/");
}

function spell(contract: Contract, head: (contract: Contract) => string): string {
  const spelled = contract.arguments.map((each) => spell(each, head));
  return spelled.length > 0 ? `${head(contract)}<${spelled.join(", ")}>` : head(contract);
}

export function substitute(contract: Contract, bindings: Bindings): Contract {
  if (bindings.size === 0) return contract;
  if (contract.kind === "parameter") return bindings.get(contract.text) ?? contract;
  return { ...contract, arguments: contract.arguments.map((each) => substitute(each, bindings)) };
}

/** Whether it may match a contract that is spelled otherwise. */
export function isOpen({ kind, arguments: inner }: Contract): boolean {
  return kind === "parameter" || kind === "wildcard" || inner.some(isOpen);
}

export function hasParameter({ kind, arguments: inner }: Contract): boolean {
  return kind === "parameter" || inner.some(hasParameter);
}

export function depthOf(contract: Contract): number {
  return 1 + Math.max(0, ...contract.arguments.map(depthOf));
}

/** The type arguments under which what a class offers is what is wanted; `undefined` if there are none. */
export function unify(offered: Contract, wanted: Contract): Bindings | undefined {
  const bindings = new Map<string, Contract>();
  const match = (a: Contract, b: Contract): boolean => {
    if (a.kind === "parameter") {
      const bound = bindings.getOrInsert(a.text, b);
      return bound === b || (!hasParameter(bound) && match(bound, b));
    }
    if (a.kind === "wildcard" || b.kind === "wildcard") return true;
    const sameHead = a.declaration === b.declaration && a.text === b.text;
    return sameHead && a.arguments.every((each, index) => match(each, b.arguments[index] ?? UNKNOWN));
  };
  return match(offered, wanted) ? bindings : undefined;
}
