import type { LibraryComponent } from "../../model/component";
import type { Candidate, Catalog, Match } from "./catalog";
import type { Contract } from "./contract";
import type { Request } from "./model";

export type Selection =
  | { readonly kind: "one"; readonly match: Match; readonly namespace?: string | undefined }
  | {
      readonly kind: "all";
      readonly matches: readonly Match[];
      readonly item: Contract;
      readonly container: "array" | "set";
    }
  | { readonly kind: "library"; readonly component: LibraryComponent; readonly namespace: string }
  | { readonly kind: "ambiguous"; readonly matches: readonly Match[] }
  | { readonly kind: "none" };

/** Who asks: a bean, or a call in a file. */
export interface Asker {
  readonly file: string;
  readonly candidate: Candidate | undefined;
}

const CONTAINERS: Readonly<Record<string, "array" | "set">> = {
  "global#Array": "array",
  "global#ReadonlyArray": "array",
  "global#Iterable": "array",
  "global#Set": "set",
  "global#ReadonlySet": "set",
};

/** Decides what fills a point. */
export function select(request: Request, asker: Asker, catalog: Catalog): Selection {
  const { contract, qualifier, name } = request;
  const visible = available(contract, asker, catalog);
  const isExact = ({ candidate }: Match): boolean => candidate.contract.declaration === contract.declaration;
  const byName = visible.filter(({ candidate }) => candidate.name === (qualifier ?? name));

  // For a config or a pool, a qualifier is the namespace.
  const config = visible.find((match) => match.candidate.kind === "config" && isExact(match));
  if (config && qualifier !== undefined && byName.every((match) => match === config))
    return { kind: "one", match: config, namespace: qualifier };
  const component = catalog.libraryFor(contract);
  if (component && byName.length === 0)
    return { kind: "library", component, namespace: qualifier ?? component.defaultNamespace };

  const container = CONTAINERS[contract.declaration?.id ?? ""];
  const [item] = contract.arguments;
  if (container && item?.declaration && !visible.some(isExact)) {
    // A list of a concrete class that has a default is the bean's own data.
    const isData = ({ candidate }: Match): boolean =>
      request.hasDefault && candidate.kind === "constructed" && candidate.contract.declaration === item.declaration;
    const matches = preferService(
      available(item, asker, catalog).filter((match) => !isOwn(match, asker) && !isData(match)),
    );
    const isEmptyByDesign = !request.hasDefault && !item.declaration.id.startsWith("global#");
    if (matches.length > 0 || isEmptyByDesign)
      return { kind: "all", matches: matches.sort(inNameOrder), item, container };
  }

  let matches = preferService(qualifier === undefined ? visible : byName);
  for (const preferred of [
    // A bean that wraps another of its own type means that other one.
    (match: Match) => !isOwn(match, asker),
    (match: Match) => match.candidate.name === name,
    isExact,
    (match: Match) => !match.loose,
  ]) {
    if (matches.some(preferred)) matches = matches.filter(preferred);
  }
  const [match] = matches;
  if (!match) return { kind: "none" };
  return matches.length === 1 ? { kind: "one", match } : { kind: "ambiguous", matches: matches.sort(inNameOrder) };
}

/** A class that a factory makes is not constructed as well, except for that factory. */
function available(contract: Contract, asker: Asker, catalog: Catalog): Match[] {
  const hasFactory = ({ kind, type }: Candidate): boolean =>
    kind === "constructed" &&
    catalog
      .productsOf(type.source.declaration)
      .some((product) => product.type !== asker.candidate?.type && catalog.isVisible(product, asker.file));
  return catalog
    .matching(contract)
    .filter(({ candidate }) => catalog.isVisible(candidate, asker.file) && !hasFactory(candidate));
}

function isOwn({ candidate }: Match, asker: Asker): boolean {
  return candidate.type === asker.candidate?.type;
}

/** A fake in a test's file must not compete with the service's own class. */
function preferService(matches: Match[]): Match[] {
  const ofService = matches.filter(({ candidate }) => !candidate.inTest);
  return ofService.length > 0 ? ofService : matches;
}

function inNameOrder(a: Match, b: Match): number {
  const keyOf = ({ candidate }: Match): string => `${candidate.type.source.declaration.name} ${candidate.file}`;
  return Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b));
}
