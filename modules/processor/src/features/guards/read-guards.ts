import type { Context } from "../../feature";
import { type Annotated, type Annotation, findAnnotation, findAnnotations } from "../../model/annotation";
import type { Declaration } from "../../model/declaration";
import { extendsClass, type Member, type SourceClass } from "../../model/source";
import type { Source } from "../../read/source";
import { CREDENTIALS, type Credentials, GUARD, type GuardUse, JWT_GUARD, UNGUARDED } from "./model";
import { defectOf } from "./read-verdict";

export const CREDENTIAL_PLACES = ["scheme", "header", "cookie"] as const;

/** A class and those that it extends, oldest first. */
export function lineageOf(type: SourceClass, source: Source): SourceClass[] {
  const ancestors = type.ancestors.flatMap(
    (each) => source.classes.find(({ declaration }) => declaration === each) ?? [],
  );
  return [...ancestors.reverse(), type];
}

export function methodOf({ members }: SourceClass, name: string | undefined): Member | undefined {
  return members.find((member) => member.name === name && member.kind === "method" && !member.static);
}

/**
 * The guards of a handler or, with none, of a class's static resources. Unlike other decorators, a subclass's add to
 * those that it inherits. `@Unguarded` lifts only those written beside or above it, never a subclass's.
 */
export async function readGuards(
  type: SourceClass,
  handler: Member | undefined,
  source: Source,
  context: Context,
): Promise<GuardUse[] | undefined> {
  const seen = new Set<Annotation>();
  const added = (element: Annotated | undefined, id: string): Annotation[] =>
    findAnnotations(element ?? { annotations: [] }, id).filter((each) => !seen.has(each) && seen.add(each));
  let ofClass: Annotation[] = [];
  let ofMethod: Annotation[] = [];
  for (const level of lineageOf(type, source)) {
    const method = methodOf(level, handler?.name);
    ofClass.push(...added(level, GUARD));
    if (added(method, UNGUARDED).length > 0) [ofClass, ofMethod] = [[], []];
    ofMethod.push(...added(method, GUARD));
  }
  if (seen.size === 0) return undefined;

  const byClass = new Map<Declaration, Annotation>();
  for (const annotation of [...ofClass, ...ofMethod]) {
    const declaration = context.argument(annotation, 0).reference();
    if (declaration) byClass.getOrInsert(declaration, annotation);
  }
  return Promise.all(
    [...byClass].map(async ([declaration, annotation]) => ({
      annotation,
      declaration,
      credentials: credentialsOf(declaration, source, context),
      defect: await defectOf(declaration, source),
    })),
  );
}

function credentialsOf(guard: Declaration, source: Source, context: Context): Credentials {
  const type = source.classes.find(({ declaration }) => declaration === guard);
  const annotation = type && findAnnotation(type, CREDENTIALS);
  const isJwt = guard.id === JWT_GUARD || (type !== undefined && extendsClass(type, JWT_GUARD));
  const options = annotation && context.argument(annotation, 0).options(...CREDENTIAL_PLACES);
  const place = CREDENTIAL_PLACES.find((each) => options?.[each].given);
  return place && options
    ? { place, name: options[place].string(), isJwt }
    : { place: "scheme", name: "Bearer", isJwt };
}
