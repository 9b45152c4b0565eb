import type { Member } from "../../model/source";
import { access, type Code, literal, pascalCase, propertyKey } from "../../write/code";
import type { GeneratedFile } from "../../write/generated-file";
import type { Output } from "../../write/output";
import { type Bean, type Dependency, pointsToFill } from "./graph";
import type { Callback, Point } from "./model";
import { defaultName } from "./qualifiers";
import { resourceValue } from "./resources";
import type { Wiring } from "./wiring";
import { type NeedWriter, runtime } from "./write-needs";

/** Writes, next to each reachable class, how to make it. */
export function writeBeans({ beans }: Wiring, needs: NeedWriter, output: Output): void {
  const written = beans.filter((bean) => bean.candidate.kind !== "provided" && !isPlainController(bean));
  for (const [type, variants] of Map.groupBy(written, ({ candidate }) => candidate.type.source)) {
    output.linkClass(type, "bean", (file) =>
      variants.map((bean) => [
        `${runtime(file, "linkBean")}(${file.reference(type.declaration)}, {`,
        needsOf(file, bean, needs),
        creationOf(file, bean),
        bean.variant ? `}, ${literal(bean.variant)});` : "});",
      ]),
    );
  }
}

/** The registry can make one of these unaided. */
function isPlainController({ candidate: { type, kind } }: Bean): boolean {
  return (
    kind === "constructed" &&
    type.isController &&
    type.points.length + type.postConstructs.length + type.factoryMethods.length === 0
  );
}

function needsOf(file: GeneratedFile, { dependencies, candidate }: Bean, needs: NeedWriter): Code {
  const written = [...dependencies.values()].map((each) => `${needs.write(file, candidate.file, each)},`);
  return written.length > 0 && ["needs: () => [", written, "],"];
}

function creationOf(file: GeneratedFile, bean: Bean): Code {
  const { kind, type } = bean.candidate;
  if (kind === "constructed") return construction(file, bean);
  if (kind === "product") {
    const { member, async } = type.supplier as Callback;
    return [`create: (factory) => ${call("factory", member)},`, async && "async: true,"];
  }
  const args = [
    file.reference(type.source.declaration),
    ...(bean.namespace === undefined ? [] : [literal(bean.namespace)]),
  ];
  return `create: () => ${file.use("@rxmicro/config", "getConfig")}(${args.join(", ")}),`;
}

function construction(file: GeneratedFile, bean: Bean): Code {
  const { source, factoryMethods, postConstructs } = bean.candidate.type;
  const [factory] = factoryMethods;
  const className = file.reference(source.declaration);
  const points = pointsToFill(bean);
  const wanted = points.map(({ name, resource }) => variableName(resource ? `${name}Converter` : name));
  const [self = "", ...names] = file.names.locals([variableName(source.declaration.name), ...wanted]);
  const filled = points.map((point, index) => {
    const dependency = bean.dependencies.get(point);
    const variable = dependency && names[index];
    const value = point.resource
      ? resourceValue(file, point, variable)
      : collected(variable as string, dependency as Dependency);
    return {
      point,
      variable,
      value,
      mayBeAbsent: point.optional && (point.resource !== undefined || isUnmet(dependency)),
    };
  });

  const args = filled
    .filter(({ point }) => point.member === "constructor")
    .map(({ point, value, mayBeAbsent }) => {
      if (point.via === "rest parameter") return mayBeAbsent ? `...(${value} ?? [])` : `...${value}`;
      return mayBeAbsent && point.absentAsNull ? `${value} ?? null` : value;
    });
  const made = factory ? call(className, factory.member) : `new ${className}(${args.join(", ")})`;
  const steps = filled
    .filter(({ point }) => point.member !== "constructor")
    .map(({ point, value, mayBeAbsent }) => {
      if (!mayBeAbsent) return injection(self, point, value);
      if (!point.resource) return `if (${value} !== undefined) ${injection(self, point, value)}`;
      return ["{", `const value = ${value};`, `if (value !== undefined) ${injection(self, point, "value")}`, "}"];
    });

  const awaitsFactory = factory?.async && steps.length > 0;
  const awaits = awaitsFactory || points.some(({ resource }) => resource?.asyncConverter);
  const head = `create: ${awaits ? "async " : ""}(${filled.flatMap(({ variable }) => variable ?? []).join(", ")}) =>`;
  return [
    steps.length === 0
      ? `${head} ${made},`
      : [`${head} {`, `const ${self} = ${awaitsFactory ? "await " : ""}${made};`, steps, `return ${self};`, "},"],
    start(self, postConstructs),
    (awaits || factory?.async || postConstructs.some((each) => each.async)) && "async: true,",
  ];
}

/** A base class's method comes first. */
function start(self: string, methods: readonly Callback[]): Code {
  const [first, second] = methods;
  if (!second) return first && `start: (${self}) => ${call(self, first.member)},`;
  return [
    `start: ${methods.some((each) => each.async) ? "async " : ""}(${self}) => {`,
    methods.map(({ member, async }) => `${async ? "await " : ""}${call(self, member)};`),
    "},",
  ];
}

/** `Object.assign` and brackets get past `readonly` and `private`, which exist only for the type checker. */
function injection(self: string, { via, member }: Point, value: string): string {
  if (via === "method") return `${self}[${literal(member)}](${value});`;
  return `Object.assign(${self}, { ${value === member ? value : `${propertyKey(member)}: ${value}`} });`;
}

function call(target: string, { name, access: visibility }: Member): string {
  return `${visibility === "public" ? access(target, name) : `${target}[${literal(name)}]`}()`;
}

/** The registry gives every multibinding as an array. */
export function collected(expression: string, { container }: Dependency): string {
  return container === "set" ? `new Set(${expression})` : expression;
}

export function isUnmet(dependency: Dependency | undefined): boolean {
  return dependency?.beans.length === 0 && !dependency.container && !dependency.library;
}

function variableName(text: string): string {
  return defaultName(pascalCase(text));
}
