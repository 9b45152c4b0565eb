import type { Context } from "../../feature";
import type { SourceClass } from "../../model/source";
import type { Source } from "../../read/source";
import { ALTERNATIVE, COMPONENT_GETTERS, COMPONENT_TEST, GET_BEAN, GET_BEAN_ASYNC } from "./ids";
import type { CdiModel } from "./model";
import { CallReader } from "./read-calls";
import { isController, isPostConstruct, readClasses } from "./read-classes";
import { ContractReader } from "./read-contracts";
import { readModules } from "./read-modules";
import { takesArguments } from "./read-points";

export async function readCdi(source: Source, context: Context): Promise<CdiModel> {
  const decorated = source.decorated.filter(({ annotations }) =>
    annotations.some(({ id }) => id.startsWith("@rxmicro/cdi#")),
  );
  const [found, extraRoots] = await Promise.all([
    source.callsOf(GET_BEAN, GET_BEAN_ASYNC, COMPONENT_TEST, ALTERNATIVE),
    context.beanRoots(),
  ]);
  const needsWiring = (type: SourceClass): boolean =>
    isController(type) && (takesArguments(type, source) || type.members.some(isPostConstruct));
  if (decorated.length + found.length + extraRoots.length === 0 && !source.classes.some(needsWiring))
    return {
      decorated,
      classes: [],
      components: [],
      extraRoots,
      calls: [],
      alternatives: [],
      fetched: [],
      modules: new Map(),
    };

  const contracts = new ContractReader(source);
  const reader = new CallReader(source, contracts, context.root);
  const replacing = found.filter(({ id }) => id === ALTERNATIVE);
  const fetching = replacing.length > 0 ? await source.callsOf(...COMPONENT_GETTERS) : [];
  const [classes, components, calls, alternatives, fetched, modules] = await Promise.all([
    readClasses(source, contracts),
    context.components(),
    Promise.all(found.filter(({ id }) => id !== ALTERNATIVE).map((call) => reader.beanCall(call))),
    Promise.all(replacing.map((call) => reader.alternative(call))),
    Promise.all(
      fetching
        .filter((call) => reader.isDeferred(call))
        .map(async (call) => ({ contract: await reader.contractOf(call), file: call.location.file })),
    ),
    readModules(source, context.root),
  ]);
  return { decorated, classes, components, extraRoots, calls, alternatives, fetched, modules };
}
