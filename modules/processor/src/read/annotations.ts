import * as ast from "typescript/ast";
import type { Diagnostics } from "../check/diagnostics";
import { CORE_RULES } from "../check/rules";
import type { Annotation, Constant } from "../model/annotation";
import { type Declaration, isFramework } from "../model/declaration";
import { evaluate, unwrapExpression } from "./constants";
import { memoize } from "./memoize";
import { locate, modifiersOf, type Symbols } from "./symbols";

export interface FrameworkFunction {
  readonly id: string;
  readonly name: string;
  readonly custom?: Declaration;
}

/** What a type says as it was written, which the checker's own types no longer tell. */
export interface Spelling {
  readonly markers: Annotation[];
  /** Its literals in written order; the checker sorts them. */
  readonly literals: string[];
}

/** Finds our decorators and marker types by symbol, and leaves everyone else's alone. */
export class AnnotationReader {
  constructor(
    private readonly symbols: Symbols,
    private readonly diagnostics: Diagnostics,
  ) {}

  readonly decoratorsOf: (node: ast.Node) => Promise<Annotation[]> = memoize(async (node) => {
    const found = await Promise.all(
      modifiersOf(node)
        .filter(ast.isDecorator)
        .map((each) => this.#read(each)),
    );
    return found.filter((annotation) => annotation !== undefined);
  });

  /** Evaluates an expression that has to be a constant. */
  constant(node: ast.Node): Promise<Constant> {
    return evaluate(node, this.symbols, (part) =>
      this.diagnostics.error(CORE_RULES.notConstant, locate(part), "This expression is not known at build time."),
    );
  }

  /** The framework function that a name stands for, or that made it, as `defineConstraint` does. */
  async frameworkFunction(name: ast.Node, seen: readonly ast.Node[] = []): Promise<FrameworkFunction | undefined> {
    const [node] = await this.symbols.resolve(unwrapExpression(name));
    if (!node || seen.includes(node) || !(ast.isFunctionDeclaration(node) || ast.isVariableDeclaration(node)))
      return undefined;
    const declaration = this.symbols.declarationOf(node);
    if (isFramework(declaration.id)) return { id: declaration.id, name: declaration.name };
    if (!ast.isVariableDeclaration(node) || !node.initializer) return undefined;

    const initializer = unwrapExpression(node.initializer);
    if (!ast.isCallExpression(initializer)) return this.frameworkFunction(initializer, [...seen, node]);
    const maker = await this.frameworkFunction(initializer.expression, [...seen, node]);
    return maker?.name.startsWith("define") ? { id: maker.id, name: declaration.name, custom: declaration } : undefined;
  }

  async #read(decorator: ast.Decorator): Promise<Annotation | undefined> {
    const call = ast.isCallExpression(decorator.expression) ? decorator.expression : undefined;
    const found = await this.frameworkFunction(call?.expression ?? decorator.expression);
    if (!found) return undefined;
    const location = locate(decorator);
    if (!call) {
      this.diagnostics.error(CORE_RULES.notCalled, location, `Write @${found.name}(), not @${found.name}.`);
      return undefined;
    }
    return { ...found, location, arguments: await Promise.all(call.arguments.map((each) => this.constant(each))) };
  }

  /** A marker is a framework alias tagged `@marker`. Its first parameter, if named `T`, is the type that it marks. */
  async spellingOf(typeNode: ast.Node | undefined): Promise<Spelling> {
    const spelling: Spelling = { markers: [], literals: [] };
    const seen = new Set<ast.Node>();
    const visit = async (node: ast.Node | undefined, outermost: boolean): Promise<void> => {
      if (!node || seen.has(node)) return;
      seen.add(node);
      if (ast.isLiteralTypeNode(node))
        spelling.literals.push((node.literal as ast.StringLiteral).text ?? node.getText());
      else if (ast.isUnionTypeNode(node)) for (const member of node.types) await visit(member, outermost);
      else if (ast.isParenthesizedTypeNode(node) || ast.isTypeOperatorNode(node)) await visit(node.type, outermost);
      else if (ast.isArrayTypeNode(node)) await visit(node.elementType, false);
      else if (ast.isTypeReferenceNode(node)) {
        const alias = (await this.symbols.resolve(node.typeName)).find(ast.isTypeAliasDeclaration);
        const args = [...(node.typeArguments ?? [])];
        if (alias && outermost && this.#isMarker(alias)) {
          const marked = alias.typeParameters?.[0]?.name.text === "T" ? args.shift() : undefined;
          const { id, name } = this.symbols.declarationOf(alias);
          spelling.markers.push({
            id,
            name,
            location: locate(node),
            arguments: await Promise.all(args.map((each) => this.#typeConstant(each))),
          });
          await visit(marked, true);
        } else if (alias && args.length === 0) await visit(alias.type, outermost);
        else await visit(args.at(-1), false);
      }
    };
    await visit(typeNode, true);
    return spelling;
  }

  #isMarker(alias: ast.TypeAliasDeclaration): boolean {
    return isFramework(this.symbols.originOf(alias)) && alias.getFullText().includes("@marker");
  }

  async #typeConstant(node: ast.TypeNode): Promise<Constant> {
    if (ast.isTupleTypeNode(node)) return Promise.all(node.elements.map((element) => this.#typeConstant(element)));
    if (ast.isTypeLiteralNode(node)) {
      const members = node.members.filter(ast.isPropertySignatureDeclaration);
      return Object.fromEntries(
        await Promise.all(
          members.map(async (each) => [each.name.getText(), each.type && (await this.#typeConstant(each.type))]),
        ),
      );
    }
    const type = await this.symbols.checker.getTypeFromTypeNode(node);
    return type.isLiteralType() ? type.value : this.constant(node);
  }
}
