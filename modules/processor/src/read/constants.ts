import * as ast from "typescript/ast";
import { type Constant, isConstantObject, NOT_CONSTANT, Reference } from "../model/annotation";
import type { Symbols } from "./symbols";

/** Told about each part of an expression that is not a constant. */
export type OnUnknown = (node: ast.Node) => void;

/** Works out an expression's value without running any code. */
export function evaluate(node: ast.Node, symbols: Symbols, onUnknown: OnUnknown = () => {}): Promise<Constant> {
  return new Evaluation(symbols, onUnknown, []).of(node);
}

export function unwrapExpression(node: ast.Node): ast.Node {
  const wraps =
    ast.isParenthesizedExpression(node) ||
    ast.isAsExpression(node) ||
    ast.isSatisfiesExpression(node) ||
    ast.isNonNullExpression(node);
  return wraps ? unwrapExpression(node.expression) : node;
}

const ARITHMETIC: Partial<Record<ast.SyntaxKind, (a: number, b: number) => number>> = {
  [ast.SyntaxKind.PlusToken]: (a, b) => a + b,
  [ast.SyntaxKind.MinusToken]: (a, b) => a - b,
  [ast.SyntaxKind.AsteriskToken]: (a, b) => a * b,
  [ast.SyntaxKind.SlashToken]: (a, b) => a / b,
  [ast.SyntaxKind.AsteriskAsteriskToken]: (a, b) => a ** b,
};

const KEYWORDS = new Map<ast.SyntaxKind, Constant>([
  [ast.SyntaxKind.TrueKeyword, true],
  [ast.SyntaxKind.FalseKeyword, false],
  [ast.SyntaxKind.NullKeyword, null],
]);

const GLOBALS = new Map<string, Constant>([
  ["undefined", undefined],
  ["Number.MAX_SAFE_INTEGER", Number.MAX_SAFE_INTEGER],
  ["Number.MIN_SAFE_INTEGER", Number.MIN_SAFE_INTEGER],
]);

const isPrintable = (value: Constant): value is string | number | bigint | boolean =>
  ["string", "number", "bigint", "boolean"].includes(typeof value);

class Evaluation {
  constructor(
    private readonly symbols: Symbols,
    private readonly onUnknown: OnUnknown,
    /** The constants being evaluated, so that one defined by itself ends. */
    private readonly within: readonly ast.Node[],
  ) {}

  async of(expression: ast.Node): Promise<Constant> {
    const node = unwrapExpression(expression);
    if (ast.isStringLiteral(node) || ast.isNoSubstitutionTemplateLiteral(node)) return node.text;
    if (ast.isNumericLiteral(node)) return Number(node.text);
    if (ast.isBigIntLiteral(node)) return BigInt(node.text.slice(0, -1));
    if (KEYWORDS.has(node.kind)) return KEYWORDS.get(node.kind);
    if (ast.isRegularExpressionLiteral(node)) return this.#regExp(node);
    if (ast.isTemplateExpression(node)) return this.#template(node);
    if (ast.isPrefixUnaryExpression(node) && node.operator === ast.SyntaxKind.MinusToken) {
      const operand = await this.of(node.operand);
      return typeof operand === "number" || typeof operand === "bigint" ? -operand : this.#unknown(node, operand);
    }
    if (ast.isBinaryExpression(node)) return this.#binary(node);
    if (ast.isArrayLiteralExpression(node)) return this.#array(node);
    if (ast.isObjectLiteralExpression(node)) return this.#object(node);
    if (ast.isIdentifier(node) || ast.isPropertyAccessExpression(node)) return this.#name(node);
    return this.#unknown(node);
  }

  /** Reports the node, unless one of its parts has been reported. */
  #unknown(node: ast.Node, ...parts: Constant[]): typeof NOT_CONSTANT {
    if (!parts.includes(NOT_CONSTANT)) this.onUnknown(node);
    return NOT_CONSTANT;
  }

  #regExp(node: ast.RegularExpressionLiteral): Constant {
    const end = node.text.lastIndexOf("/");
    try {
      return new RegExp(node.text.slice(1, end), node.text.slice(end + 1));
    } catch {
      return this.#unknown(node);
    }
  }

  async #template(node: ast.TemplateExpression): Promise<Constant> {
    const values = await Promise.all(node.templateSpans.map((span) => this.of(span.expression)));
    if (!values.every(isPrintable)) return this.#unknown(node, ...values);
    return node.head.text + node.templateSpans.map((span, index) => values[index] + span.literal.text).join("");
  }

  async #binary(node: ast.BinaryExpression): Promise<Constant> {
    const [left, right] = await Promise.all([this.of(node.left), this.of(node.right)]);
    const operate = ARITHMETIC[node.operatorToken.kind];
    const joins =
      node.operatorToken.kind === ast.SyntaxKind.PlusToken && (typeof left === "string" || typeof right === "string");
    if (joins && isPrintable(left) && isPrintable(right)) return `${left}${right}`;
    const numeric =
      typeof left === typeof right && (typeof left === "number" || (typeof left === "bigint" && right !== 0n));
    return operate && numeric ? operate(left as number, right as number) : this.#unknown(node, left, right);
  }

  async #array(node: ast.ArrayLiteralExpression): Promise<Constant> {
    const parts = node.elements.map(async (element): Promise<readonly Constant[]> => {
      if (!ast.isSpreadElement(element)) return [await this.of(element)];
      const spread = await this.of(element.expression);
      return Array.isArray(spread) ? spread : [this.#unknown(element, spread)];
    });
    return (await Promise.all(parts)).flat();
  }

  async #object(node: ast.ObjectLiteralExpression): Promise<Constant> {
    const entries: [string, Constant][] = [];
    for (const property of node.properties) {
      if (ast.isSpreadAssignment(property)) {
        const spread = await this.of(property.expression);
        if (!isConstantObject(spread)) return this.#unknown(property, spread);
        entries.push(...Object.entries(spread));
      } else if (ast.isShorthandPropertyAssignment(property)) {
        const [target] = await this.symbols.nodesOf(
          await this.symbols.checker.getShorthandAssignmentValueSymbol(property),
        );
        entries.push([property.name.getText(), await this.#declared(property, target)]);
      } else if (ast.isPropertyAssignment(property)) {
        const key = ast.isComputedPropertyName(property.name)
          ? await this.of(property.name.expression)
          : property.name.text;
        if (!isPrintable(key)) return this.#unknown(property, key);
        entries.push([String(key), await this.of(property.initializer)]);
      } else {
        return this.#unknown(property);
      }
    }
    return Object.fromEntries(entries);
  }

  async #name(node: ast.Identifier | ast.PropertyAccessExpression): Promise<Constant> {
    if (GLOBALS.has(node.getText())) return GLOBALS.get(node.getText());
    if (ast.isPropertyAccessExpression(node)) {
      const holder = await new Evaluation(this.symbols, () => {}, this.within).of(node.expression);
      const member =
        isConstantObject(holder) && Object.hasOwn(holder, node.name.text) ? holder[node.name.text] : NOT_CONSTANT;
      if (member !== NOT_CONSTANT) return member;
    }
    const [target] = await this.symbols.resolve(node);
    return this.#declared(node, target);
  }

  async #declared(use: ast.Node, target: ast.Node | undefined): Promise<Constant> {
    if (!target || this.within.includes(target)) return this.#unknown(use);
    if (ast.isEnumMember(target)) return (await this.symbols.checker.getConstantValue(target)) ?? this.#unknown(use);
    if (ast.isClassDeclaration(target) || ast.isFunctionDeclaration(target))
      return new Reference(this.symbols.declarationOf(target));

    const isConst = ast.isVariableDeclaration(target) && (target.parent.flags & ast.NodeFlags.Const) !== 0;
    const isReadonly = ast.isPropertyDeclaration(target) && (target.modifierFlags & ast.ModifierFlags.Readonly) !== 0;
    const { initializer } = target as ast.VariableDeclaration;
    if ((isConst || isReadonly) && initializer) {
      let known = true;
      const onUnknown = (): void => {
        known = false;
      };
      const value = await new Evaluation(this.symbols, onUnknown, [...this.within, target]).of(initializer);
      if (known) return value;
    }
    // A compiled library keeps a constant's value only in its type.
    const type = await this.symbols.checker.getTypeAtLocation(use);
    if (!initializer && type.isLiteralType()) return type.value;
    return isConst ? new Reference(this.symbols.declarationOf(target)) : this.#unknown(use);
  }
}
