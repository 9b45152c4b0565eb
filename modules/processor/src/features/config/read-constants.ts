import * as ast from "typescript/ast";
import { TypeFlags, type Type as TypeScriptType } from "typescript/async";
import type { Member, SourceClass } from "../../model/source";
import type { Type } from "../../model/types";
import { unwrapExpression } from "../../read/constants";
import { accessOf, nameOf } from "../../read/members";
import type { Source } from "../../read/source";
import { hasModifier } from "../../read/symbols";
import type { NamedConstant } from "./model";
import { itemOf } from "./value-types";

type Candidate = readonly [constant: NamedConstant, name: ast.Node];

/**
 * The exported constants of a custom type: those in the config's file, in the files that it imports, and beside the
 * type. The rest of the project is not searched, since importing a file for its constants would run it.
 */
export async function readConstants(
  owner: SourceClass,
  member: Member,
  type: Type,
  source: Source,
): Promise<NamedConstant[]> {
  const { checker, symbols } = source.types;
  const wanted = await itemTypeOf(await source.memberType(owner, member), type, source);
  if (!wanted) return [];
  const homes = [owner.declaration, member.owner].map((each) => symbols.nodeOf(each).getSourceFile());
  const item = itemOf(type);
  const beside = "declaration" in item && item.declaration ? [symbols.nodeOf(item.declaration).getSourceFile()] : [];
  const imported = await Promise.all(homes.flatMap(valueImports).map((specifier) => symbols.resolve(specifier)));
  const files = [...new Set([...homes, ...beside, ...imported.flat().filter(ast.isSourceFile)])];

  const candidates = files
    .filter((file) => !file.isDeclarationFile)
    .flatMap((file) => [...file.statements].flatMap((statement) => candidatesIn(statement, source)))
    .filter(([{ declaration }]) => declaration.exportName);
  const fits = await Promise.all(
    candidates.map(async ([, name]) => {
      const given = await checker.getTypeAtLocation(name);
      return !(given.flags & (TypeFlags.Any | TypeFlags.Never)) && checker.isTypeAssignableTo(given, wanted);
    }),
  );
  return candidates.filter((_, index) => fits[index]).map(([constant]) => constant);
}

async function itemTypeOf(
  declared: TypeScriptType | undefined,
  type: Type,
  source: Source,
): Promise<TypeScriptType | undefined> {
  const whole = await declared?.getNonNullableType();
  if (!whole || (type.kind !== "list" && type.kind !== "map")) return whole;
  if (type.container === "record") return (await whole.getIndexInfos())[0]?.valueType;
  if (!whole.isTypeReference()) return undefined;
  return (await source.types.checker.getTypeArguments(whole))[type.kind === "map" ? 1 : 0];
}

function valueImports(file: ast.SourceFile): ast.Node[] {
  return file.statements
    .filter(ast.isImportDeclaration)
    .filter((statement) => !/^import\s+type\b/.test(statement.getText()))
    .map(({ moduleSpecifier }) => moduleSpecifier);
}

function candidatesIn(statement: ast.Node, { types: { symbols } }: Source): Candidate[] {
  const membersOf = (holder: ast.Node, members: readonly ast.Node[]): Candidate[] =>
    members.flatMap((node): Candidate[] => {
      const { name } = node as ast.PropertyDeclaration;
      return name && ast.isIdentifier(name)
        ? [[{ declaration: symbols.declarationOf(holder), member: nameOf(node) as string }, name]]
        : [];
    });
  if (ast.isClassDeclaration(statement)) {
    const isConstant = (node: ast.Node): boolean =>
      ast.isPropertyDeclaration(node) && hasModifier(node, ast.SyntaxKind.StaticKeyword) && accessOf(node) === "public";
    return membersOf(statement, statement.members.filter(isConstant));
  }
  if (!ast.isVariableStatement(statement) || !(statement.declarationList.flags & ast.NodeFlags.Const)) return [];
  return [...statement.declarationList.declarations].flatMap((variable): Candidate[] => {
    if (!ast.isIdentifier(variable.name)) return [];
    const value = variable.initializer && unwrapExpression(variable.initializer);
    const members = value && ast.isObjectLiteralExpression(value) ? membersOf(variable, [...value.properties]) : [];
    return [[{ declaration: symbols.declarationOf(variable) }, variable.name], ...members];
  });
}
