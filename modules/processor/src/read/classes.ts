import * as ast from "typescript/ast";
import { inheritAnnotations } from "../model/annotation";
import type { Member, SourceClass } from "../model/source";
import { accessOf, kindOf, membersOf, nameOf } from "./members";
import { documentationOf, hasModifier, locate } from "./symbols";
import type { TypeReader } from "./types";

export async function readClass(node: ast.ClassDeclaration, types: TypeReader): Promise<SourceClass> {
  const { symbols, annotations } = types;
  const lineage = await symbols.lineageOf(node);
  const inherited = lineage.filter((each) => ast.isClassLikeDeclaration(each) && symbols.originOf(each) !== "global");
  const written = await Promise.all(
    inherited.toReversed().flatMap((owner) => membersOf(owner).map((each) => readMember(each, owner, types))),
  );

  const members = new Map<string, Member>();
  for (const member of written.filter((each) => each !== undefined)) {
    const key = `${member.static} ${member.kind} ${member.name} ${member.access === "#private" ? member.owner.name : ""}`;
    members.set(key, {
      ...member,
      annotations: inheritAnnotations([members.get(key)?.annotations ?? [], member.annotations]),
    });
  }
  return {
    declaration: symbols.declarationOf(node),
    annotations: inheritAnnotations(await Promise.all(inherited.toReversed().map(annotations.decoratorsOf))),
    abstract: hasModifier(node, ast.SyntaxKind.AbstractKeyword),
    generic: (node.typeParameters?.length ?? 0) > 0,
    ancestors: lineage.slice(1).map(symbols.declarationOf),
    members: [...members.values()],
    end: node.end,
  };
}

async function readMember(
  node: ast.Node,
  owner: ast.Node,
  { symbols, annotations }: TypeReader,
): Promise<Member | undefined> {
  const kind = kindOf(node);
  const name = nameOf(node);
  if (!kind || name === undefined) return undefined;
  return {
    name,
    kind,
    access: accessOf(node),
    static: hasModifier(node, ast.SyntaxKind.StaticKeyword),
    abstract: hasModifier(node, ast.SyntaxKind.AbstractKeyword),
    owner: symbols.declarationOf(owner),
    annotations: await annotations.decoratorsOf(node),
    location: locate((node as ast.PropertyDeclaration).name ?? node),
    documentation: documentationOf(node),
  };
}
