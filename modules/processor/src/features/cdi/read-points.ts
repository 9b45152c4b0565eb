import * as ast from "typescript/ast";
import type { Symbol as TypeScriptSymbol, Type as TypeScriptType } from "typescript/async";
import { type Annotation, type Constant, findAnnotation, isConstantObject, Reference } from "../../model/annotation";
import { type Declaration, isFramework } from "../../model/declaration";
import type { Member, SourceClass } from "../../model/source";
import type { Source } from "../../read/source";
import { locate } from "../../read/symbols";
import { AUTOWIRED, INJECT, INJECTING, RESOURCE } from "./ids";
import type { BeanClass, Point, ResourcePoint } from "./model";
import { qualifierOf, qualifiersAmong } from "./qualifiers";
import type { ContractReader } from "./read-contracts";

type Points = Pick<BeanClass, "points" | "malformed" | "overloadedConstructor">;

/** A field or parameter that takes a value. */
interface Site extends Pick<Point, "name" | "via" | "member" | "annotations"> {
  readonly node: ast.ParameterDeclaration | ast.PropertyDeclaration;
  readonly type: TypeScriptType;
}

/** Finds the injection points of classes. */
export class PointReader {
  constructor(
    private readonly source: Source,
    private readonly contracts: ContractReader,
  ) {}

  /** Constructor parameters, then fields, then setters: the order in which they are filled. */
  async of(type: SourceClass): Promise<Points> {
    const [{ sites, overloaded }, members] = await Promise.all([
      this.#constructorSites(type),
      Promise.all(type.members.map(async (member) => ({ member, found: await this.#memberSite(type, member) }))),
    ]);
    const filled = members.flatMap(({ found }) => (typeof found === "object" ? [found] : []));
    const isField = ({ node }: Site): number => Number(ast.isPropertyDeclaration(node));
    const ordered = [...sites, ...filled.sort((a, b) => isField(b) - isField(a))];
    return {
      points: await Promise.all(ordered.map((site) => this.#point(site))),
      malformed: members.flatMap(({ member, found }) =>
        typeof found === "string" ? [{ member, problem: found }] : [],
      ),
      overloadedConstructor: overloaded,
    };
  }

  async #constructorSites(type: SourceClass): Promise<{ sites: Site[]; overloaded: boolean }> {
    if (!takesArguments(type, this.source)) return { sites: [], overloaded: false };
    const signatures = await (await this.source.staticType(type.declaration)).getConstructSignatures();
    const parameters = await Promise.all(signatures.map((signature) => signature.getParameters()));
    const shortest = parameters.toSorted((a, b) => a.length - b.length)[0] ?? [];
    const sites = await Promise.all(shortest.map((symbol) => this.#parameterSite(symbol, "constructor", [])));
    return {
      sites: sites.filter((site) => site !== undefined),
      overloaded: signatures.length > 1 && shortest.length > 0,
    };
  }

  async #parameterSite(
    symbol: TypeScriptSymbol,
    member: string,
    outer: readonly Annotation[],
  ): Promise<Site | undefined> {
    const { symbols, annotations, checker } = this.source.types;
    const [nodes, type] = await Promise.all([symbols.nodesOf(symbol), checker.getTypeOfSymbol(symbol)]);
    const node = nodes.find(ast.isParameterDeclaration);
    if (!node) return undefined;
    return {
      node,
      type,
      member,
      name: ast.isIdentifier(node.name) ? node.name.text : "dependency",
      via: member !== "constructor" ? "method" : node.dotDotDotToken ? "rest parameter" : "parameter",
      annotations: [...outer, ...(await annotations.decoratorsOf(node))],
    };
  }

  /** Gives a string if the member is decorated but cannot take a value. */
  async #memberSite(owner: SourceClass, member: Member): Promise<Site | string | undefined> {
    if (member.static || member.kind === "constructor") return undefined;
    if (member.kind === "property" && member.annotations.length === 0) return undefined;
    const node = this.source.memberNode(member);
    if (!node || ast.isParameterDeclaration(node)) return undefined;
    const parameters = [...((node as ast.MethodDeclaration).parameters ?? [])];
    const inner = (await Promise.all(parameters.map(this.source.types.annotations.decoratorsOf))).flat();
    const annotations = [...member.annotations, ...inner];
    if (!annotations.some(({ id }) => INJECTING.includes(id))) {
      const [stray] = qualifiersAmong(member.kind === "method" && member.name === "get" ? inner : annotations);
      return stray && `has @${stray.name} but no @Inject`;
    }
    if (member.access === "#private") return "is #private";
    if (member.kind === "getter") return "is a getter";
    if (member.kind === "method" && parameters.length !== 1) return "must take exactly one parameter";

    const type = (await this.source.memberType(owner, member)) as TypeScriptType;
    if (member.kind !== "method") {
      const target = parameters[0] ?? (node as ast.PropertyDeclaration);
      return { node: target, type, name: member.name, member: member.name, via: "field", annotations };
    }
    const [symbol] = (await (await type.getCallSignatures())[0]?.getParameters()) ?? [];
    return symbol && this.#parameterSite(symbol, member.name, member.annotations);
  }

  async #point({ node, type, ...site }: Site): Promise<Point> {
    const { contract, admitsUndefined, admitsNull } = await this.contracts.declared(type);
    const option = (id: string, index: number, key: string): Constant => {
      const options = findAnnotation(site, id)?.arguments[index];
      return isConstantObject(options) ? options[key] : undefined;
    };
    const hasDefault = node.initializer !== undefined;
    const omissible = site.via === "rest parameter" || (hasDefault && site.via === "parameter");
    const marked =
      option(INJECT, 0, "optional") === true ||
      option(AUTOWIRED, 0, "required") === false ||
      option(RESOURCE, 1, "optional") === true;
    const annotation = findAnnotation(site, RESOURCE);
    return {
      ...site,
      location: locate(node.name),
      contract,
      qualifier: qualifierOf(site.annotations),
      optional: marked || omissible || admitsUndefined || admitsNull,
      hasDefault,
      absentAsNull: admitsNull && !admitsUndefined && !hasDefault,
      resource: annotation && (await this.#resource(annotation, option(RESOURCE, 1, "converterClass"), type)),
    };
  }

  async #resource(annotation: Annotation, converterClass: Constant, type: TypeScriptType): Promise<ResourcePoint> {
    const { types } = this.source;
    const [path] = annotation.arguments;
    const given = converterClass instanceof Reference ? converterClass.declaration : undefined;
    const converter = given?.kind === "class" ? given : undefined;
    const custom = converter && !isFramework(converter.id);
    return {
      annotation,
      path: typeof path === "string" ? path : "",
      converter,
      asyncConverter: custom ? await this.#convertsAsynchronously(converter) : false,
      type: custom ? undefined : (await types.settled(types.value(type))).type,
    };
  }

  async #convertsAsynchronously(converter: Declaration): Promise<boolean> {
    const { checker } = this.source.types;
    const method = await checker.getTypeOfPropertyOfType(await this.source.instanceType(converter), "convert");
    const result = await (await method?.getCallSignatures())?.[0]?.getReturnType();
    return result !== undefined && (await checker.getAwaitedType(result))?.id !== result.id;
  }
}

/** Judges by syntax alone, so that a class with nothing to inject costs no request to the checker. */
export function takesArguments(type: SourceClass, source: Source): boolean {
  const own = type.members.find(({ kind }) => kind === "constructor");
  if (own) {
    const { members } = source.types.symbols.nodeOf(own.owner) as ast.ClassDeclaration;
    return members.some((each) => ast.isConstructorDeclaration(each) && each.parameters.length > 0);
  }
  // A mixin hides the constructor of its base.
  const { heritageClauses = [] } = source.types.symbols.nodeOf(
    type.ancestors.at(-1) ?? type.declaration,
  ) as ast.ClassDeclaration;
  return (
    heritageClauses.some(({ token }) => token === ast.SyntaxKind.ExtendsKeyword) &&
    !type.ancestors.some(({ id }) => id.startsWith("global#"))
  );
}
