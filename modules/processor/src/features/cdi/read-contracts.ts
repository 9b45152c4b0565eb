import * as ast from "typescript/ast";
import { type InterfaceType, TypeFlags, type Type as TypeScriptType } from "typescript/async";
import type { Declaration } from "../../model/declaration";
import { memoize } from "../../read/memoize";
import type { Source } from "../../read/source";
import { type Contract, named, substitute, UNKNOWN } from "./contract";

// An alias may be its own type argument.
const MAX_DEPTH = 10;

export interface Declared {
  readonly contract: Contract;
  readonly admitsUndefined: boolean;
  readonly admitsNull: boolean;
}

/** Turns the checker's types into contracts, and follows `extends` and `implements`. */
export class ContractReader {
  constructor(private readonly source: Source) {}

  /** The contract of a field or parameter, apart from `undefined` and `null`. */
  async declared(type: TypeScriptType): Promise<Declared> {
    const members = type.isUnionType() ? await type.getTypes() : [];
    const admitsUndefined = members.some((member) => member.flags & TypeFlags.VoidLike);
    const admitsNull = members.some((member) => member.flags & TypeFlags.Null);
    const present = members.filter((member) => !(member.flags & (TypeFlags.VoidLike | TypeFlags.Null)));
    const bare = present.length === members.length ? type : present.length === 1 ? present[0] : undefined;
    return { contract: await this.of(bare ?? (await type.getNonNullableType())), admitsUndefined, admitsNull };
  }

  async of(type: TypeScriptType, depth = 0): Promise<Contract> {
    const { checker, symbols } = this.source.types;
    if (type.isErrorType()) return { kind: "other", text: "a type that does not resolve", arguments: [] };
    if (type.flags & TypeFlags.Any) return { ...UNKNOWN, text: "any" };
    if (type.flags & TypeFlags.Unknown || depth > MAX_DEPTH) return UNKNOWN;
    if (type.isIntrinsicType()) return { kind: "other", text: type.intrinsicName, arguments: [] };
    if (type.isTypeParameter()) return { kind: "parameter", text: (await type.getSymbol())?.name ?? "", arguments: [] };

    const [own, alias] = await Promise.all([
      type.isObjectType() ? type.getSymbol().then((symbol) => symbols.typeDeclarationOf(symbol)) : undefined,
      type.getAliasSymbol().then((symbol) => symbols.typeDeclarationOf(symbol)),
    ]);
    const declaration = own ?? alias;
    if (!declaration) return { kind: "other", text: await checker.typeToString(type), arguments: [] };
    const given = !own
      ? await type.getAliasTypeArguments()
      : type.isTypeReference()
        ? await checker.getTypeArguments(type)
        : [];
    const read = given.slice(0, this.typeParametersOf(declaration).length).map((each) => this.of(each, depth + 1));
    return { ...named(declaration, await Promise.all(read)), alias: own && alias };
  }

  typeParametersOf(declaration: Declaration): string[] {
    const node = this.source.types.symbols.nodeOf(declaration) as ast.ClassDeclaration;
    return node.typeParameters?.map(({ name }) => name.text) ?? [];
  }

  /** A contract, then all that it extends or implements, with type arguments carried through. */
  async supertypesOf(contract: Contract, below: readonly Declaration[] = []): Promise<Contract[]> {
    const { declaration } = contract;
    if (!declaration) return [contract];
    if (below.includes(declaration)) return [];
    const bindings = new Map(
      this.typeParametersOf(declaration).map((name, at) => [name, contract.arguments[at] ?? UNKNOWN]),
    );
    const above = (await this.#parentsOf(declaration)).map((parent) =>
      this.supertypesOf(substitute(parent, bindings), [...below, declaration]),
    );
    return [contract, ...(await Promise.all(above)).flat()];
  }

  readonly #parentsOf = memoize(async (declaration: Declaration): Promise<Contract[]> => {
    const { checker, symbols } = this.source.types;
    const node = symbols.nodeOf(declaration);
    if (ast.isTypeAliasDeclaration(node)) {
      const aliased = await checker.getTypeFromTypeNode(node.type);
      return aliased.isIntersectionType() ? Promise.all((await aliased.getTypes()).map((each) => this.of(each))) : [];
    }
    const parents = ((node as ast.ClassDeclaration).heritageClauses ?? []).map(async ({ token, types }) => {
      if (token === ast.SyntaxKind.ImplementsKeyword || !ast.isClassDeclaration(node))
        return Promise.all(types.map((each) => checker.getTypeFromTypeNode(each as ast.TypeNode)));
      // A mixin's result is an intersection.
      const bases = await checker.getBaseTypes((await this.source.instanceType(declaration)) as InterfaceType);
      return (await Promise.all(bases.map((base) => (base.isIntersectionType() ? base.getTypes() : [base])))).flat();
    });
    return Promise.all((await Promise.all(parents)).flat().map((each) => this.of(each)));
  });
}
