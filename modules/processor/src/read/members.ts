import * as ast from "typescript/ast";
import type { Place } from "../check/placement";
import type { Member } from "../model/source";
import { hasModifier, modifiersOf } from "./symbols";

/** The members of a class or interface, constructor parameter properties included. */
export function membersOf(container: ast.Node): ast.Node[] {
  return [...(container as ast.ClassDeclaration).members].flatMap((member): ast.Node[] =>
    ast.isConstructorDeclaration(member) ? [member, ...member.parameters.filter(isParameterProperty)] : [member],
  );
}

function isParameterProperty(node: ast.Node): boolean {
  return ast.isParameterDeclaration(node) && modifiersOf(node).some((modifier) => !ast.isDecorator(modifier));
}

export function nameOf(member: ast.Node): string | undefined {
  if (ast.isConstructorDeclaration(member)) return "constructor";
  const { name } = member as ast.PropertyDeclaration;
  return name && (ast.isComputedPropertyName(name) ? name.getText() : name.text);
}

export function accessOf(member: ast.Node): Member["access"] {
  const { name } = member as ast.PropertyDeclaration;
  if (name && ast.isPrivateIdentifier(name)) return "#private";
  if (hasModifier(member, ast.SyntaxKind.PrivateKeyword)) return "private";
  return hasModifier(member, ast.SyntaxKind.ProtectedKeyword) ? "protected" : "public";
}

export function kindOf(member: ast.Node): Member["kind"] | undefined {
  if (ast.isConstructorDeclaration(member)) return "constructor";
  if (ast.isMethodDeclaration(member)) return "method";
  if (ast.isGetAccessorDeclaration(member)) return "getter";
  if (ast.isSetAccessorDeclaration(member)) return "setter";
  return ast.isPropertyDeclaration(member) || ast.isParameterDeclaration(member) ? "property" : undefined;
}

/** The places that a decorated node counts as, the most telling first. */
export function placesOf(node: ast.Node): Place[] {
  if (ast.isClassLikeDeclaration(node)) return ["class"];
  const isStatic = hasModifier(node, ast.SyntaxKind.StaticKeyword);
  if (ast.isMethodDeclaration(node)) return [isStatic ? "static method" : "method"];
  const field = isStatic ? "static field" : accessOf(node) === "public" ? "field" : "non-public field";
  if (ast.isParameterDeclaration(node)) {
    if (!ast.isConstructorDeclaration(node.parent)) return ["parameter"];
    return isParameterProperty(node) ? [field, "constructor parameter"] : ["constructor parameter"];
  }
  return hasModifier(node, ast.SyntaxKind.AbstractKeyword) ? ["abstract property", field] : [field];
}
