import type * as ast from "typescript/ast";
import { findAnnotation } from "../../model/annotation";
import type { Member, SourceClass } from "../../model/source";
import type { Source } from "../../read/source";
import { type Contract, named } from "./contract";
import { FACTORY, POST_CONSTRUCT, ROUTE, SUPPLIER } from "./ids";
import type { BeanClass, Callback } from "./model";
import type { ContractReader } from "./read-contracts";
import { PointReader } from "./read-points";

export function isController({ abstract, members }: SourceClass): boolean {
  return (
    !abstract &&
    members.some(({ kind, annotations }) => kind === "method" && annotations.some(({ id }) => ROUTE.test(id)))
  );
}

export function isPostConstruct(member: Member): boolean {
  return member.name === "postConstruct" || findAnnotation(member, POST_CONSTRUCT) !== undefined;
}

/** Reads every class in one go, which is far quicker than following dependencies one level at a time. */
export function readClasses(source: Source, contracts: ContractReader): Promise<BeanClass[]> {
  const { checker, annotations, symbols } = source.types;
  const points = new PointReader(source, contracts);

  const readCallback = async (owner: SourceClass, member: Member, promised?: Contract): Promise<Callback[]> => {
    const [signature] = (await (await source.memberType(owner, member))?.getCallSignatures()) ?? [];
    if (!signature) return [];
    const declared = await signature.getReturnType();
    const awaited = (await checker.getAwaitedType(declared)) ?? declared;
    const result = promised ?? (await contracts.declared(awaited)).contract;
    const nodes = await Promise.all((await signature.getParameters()).map((each) => symbols.nodesOf(each)));
    const required = (nodes.flat() as ast.ParameterDeclaration[]).filter(
      (node) => !node.questionToken && !node.initializer && !node.dotDotDotToken,
    );
    const resultSupertypes = await contracts.supertypesOf(result);
    return [
      { member, requiredParameters: required.length, async: awaited.id !== declared.id, result, resultSupertypes },
    ];
  };

  const read = async (type: SourceClass): Promise<BeanClass> => {
    const { declaration, members } = type;
    const callbacks = async (wanted: (member: Member) => boolean, promised?: Contract): Promise<Callback[]> => {
      const reachable = members.filter((member) => member.access !== "#private" && wanted(member));
      return (await Promise.all(reachable.map((member) => readCallback(type, member, promised)))).flat();
    };
    const typeParameters = contracts.typeParametersOf(declaration);
    const self = named(
      declaration,
      typeParameters.map((text) => ({ kind: "parameter", text, arguments: [] })),
    );
    const [ownAnnotations, supertypes, found, factoryMethods, postConstructs] = await Promise.all([
      annotations.decoratorsOf(symbols.nodeOf(declaration)),
      contracts.supertypesOf(self),
      points.of(type),
      callbacks(
        (member) => member.static && member.owner === declaration && findAnnotation(member, FACTORY) !== undefined,
      ),
      callbacks(isPostConstruct),
    ]);
    // What the class promises counts for more than what its `get()` happens to return.
    const promised = supertypes.find((each) => each.declaration?.id === SUPPLIER)?.arguments[0];
    const [supplier] = findAnnotation(type, FACTORY)
      ? await callbacks((member) => member.name === "get" && !member.static, promised)
      : [];
    return {
      source: type,
      ownAnnotations,
      typeParameters,
      supertypes,
      ...found,
      factoryMethods,
      postConstructs,
      supplier,
      isController: isController(type),
    };
  };
  return Promise.all(source.classes.map(read));
}
