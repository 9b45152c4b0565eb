import { TypeFlags, type Type as TypeScriptType } from "typescript/async";
import type { Declaration } from "../../model/declaration";
import { STREAMS } from "../../read/signatures";
import type { Source } from "../../read/source";

const REFUSALS = TypeFlags.VoidLike | TypeFlags.Null | TypeFlags.Never;

/** The members of what a guard's `authorize` gives; `undefined` if it has no such method. */
async function verdictTypes(guard: Declaration, source: Source): Promise<readonly TypeScriptType[] | undefined> {
  if (guard.kind !== "class") return undefined;
  const { checker } = source.types;
  const method = await checker.getTypeOfPropertyOfType(await source.instanceType(guard), "authorize");
  const [signature] = (await method?.getCallSignatures()) ?? [];
  if (!signature) return undefined;
  const declared = await signature.getReturnType();
  const verdict = (await checker.getAwaitedType(declared)) ?? declared;
  return verdict.isUnionType() ? verdict.getTypes() : [verdict];
}

/** The types with which a guard lets a request in. */
export async function principalTypes(guard: Declaration, source: Source): Promise<TypeScriptType[]> {
  const types = (await verdictTypes(guard, source)) ?? [];
  return types.filter((type) => !(type.flags & REFUSALS) && !(type.isBooleanLiteralType() && !type.value));
}

export async function defectOf(guard: Declaration, source: Source): Promise<string | undefined> {
  const types = await verdictTypes(guard, source);
  if (!types) return "is not a class with an authorize method";
  if (types.every(({ flags }) => flags & TypeFlags.Void))
    return "returns nothing from authorize, so it would let no one in";
  const { symbols } = source.types;
  const declarations = await Promise.all(types.map(async (type) => symbols.typeDeclarationOf(await type.getSymbol())));
  if (declarations.some((each) => STREAMS.some(([pattern]) => pattern.test(each?.id ?? ""))))
    return "returns a stream from authorize, where it must give one verdict or a promise of it";
  return declarations.some((each) => each?.id === "global#Response")
    ? "returns a Response from authorize, where it must throw to refuse"
    : undefined;
}
