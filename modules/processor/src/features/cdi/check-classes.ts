import type { Diagnostics } from "../../check/diagnostics";
import type { Context } from "../../feature";
import { type Annotated, type Annotation, findAnnotation } from "../../model/annotation";
import type { Location } from "../../model/declaration";
import { describeContract } from "./contract";
import { AUTOWIRED, FACTORY, INJECT, INJECTING, NAMED, POST_CONSTRUCT, QUALIFIER, RESOURCE } from "./ids";
import type { BeanClass, CdiModel } from "./model";
import { qualifiersAmong } from "./qualifiers";
import { checkResource } from "./resources";
import { CDI_RULES } from "./rules";

export function checkArguments(element: Annotated, context: Context): void {
  for (const annotation of element.annotations) {
    const { id, name, location } = annotation;
    const first = context.argument(annotation, 0);
    if (id === INJECT) first.options("optional").optional.boolean(false);
    if (id === AUTOWIRED) first.options("required").required.boolean(true);
    if ((id === NAMED || id === QUALIFIER) && /^(@|\s*$)/.test(first.string()) && typeof first.value === "string")
      context.diagnostics.error(CDI_RULES.qualifier, location, `The name in @${name} is blank or starts with "@".`);
    if (id !== RESOURCE) continue;
    if (first.string() === "" && first.value === "") first.reject("must not be empty");
    const { optional, converterClass } = context.argument(annotation, 1).options("optional", "converterClass");
    optional.boolean(false);
    const converter = converterClass.given ? converterClass.reference() : undefined;
    if (converter && converter.kind !== "class") converterClass.reject("must be a class");
  }
  checkCombination(element.annotations, context.diagnostics);
}

/** A repeat of the very same decorator is the core's to report. */
function checkCombination(annotations: readonly Annotation[], diagnostics: Diagnostics): void {
  const injecting = annotations.filter(({ id }) => INJECTING.includes(id));
  for (const [rule, [first, ...rest]] of [
    [CDI_RULES.injectionPoint, injecting],
    [CDI_RULES.qualifier, qualifiersAmong(annotations)],
  ] as const) {
    const other = rest.find(({ id, custom }) => id !== first?.id || custom !== first.custom);
    if (other) diagnostics.error(rule, other.location, `@${other.name} cannot be combined with @${first?.name}.`);
  }
}

/** Checks what the decorators of a class say, whether or not it is ever made. */
export function checkDecoratedClass(type: BeanClass, context: Context): void {
  const { diagnostics } = context;
  for (const member of type.source.members) {
    const marked = member.annotations.find(({ id }) => id === POST_CONSTRUCT || id === FACTORY);
    if (marked && member.access === "#private")
      diagnostics.error(CDI_RULES.privateName, member.location, `${member.name} is #private, so it cannot be called.`);
  }
  for (const { member, problem } of type.malformed) {
    if (member.access === "#private")
      diagnostics.error(
        CDI_RULES.privateName,
        member.location,
        `${member.name} is #private, so it cannot be injected.`,
      );
    else diagnostics.error(CDI_RULES.injectionPoint, member.location, `${member.name} ${problem}.`);
  }
  for (const point of type.points) {
    if (point.via === "method") checkCombination(point.annotations, diagnostics);
    if (point.resource) checkResource(point.resource, point.location, context);
  }
  if (type.source.members.some((member) => findAnnotation(member, POST_CONSTRUCT)))
    checkPostConstructs(type, diagnostics);
  checkFactories(type, diagnostics);
}

/** Clients and repositories are made by their own features, which fill and start nothing. */
export function checkProvidedClasses({ classes, components }: CdiModel, diagnostics: Diagnostics): void {
  const provided = new Set(components.flatMap((each) => ("provided" in each ? [each.provided] : [])));
  for (const { source } of classes.filter((each) => provided.has(each.source.declaration))) {
    for (const { id, name, location } of source.members.flatMap((member) => member.annotations)) {
      if (!INJECTING.includes(id) && id !== POST_CONSTRUCT) continue;
      const message = `@${name} has no effect in ${source.declaration.name}, which the injector does not make.`;
      diagnostics.error(CDI_RULES.notInjected, location, message);
    }
  }
}

/** Checks a class that the wiring has to make. */
export function checkBean(type: BeanClass, diagnostics: Diagnostics): void {
  checkPostConstructs(type, diagnostics);
  const own = type.source.members.find(({ kind }) => kind === "constructor");
  if (!own || type.factoryMethods.length > 0) return;
  const problem = own.access !== "public" ? own.access : type.overloadedConstructor && "overloaded";
  const { name, location } = type.source.declaration;
  if (problem) diagnostics.error(CDI_RULES.notConstructible, location, `The constructor of ${name} is ${problem}.`);
}

function checkPostConstructs({ postConstructs }: BeanClass, diagnostics: Diagnostics): void {
  for (const [index, { member, requiredParameters, result }] of postConstructs.entries()) {
    const reject = (problem: string): void =>
      diagnostics.error(CDI_RULES.postConstruct, member.location, `${member.name} ${problem}.`);
    const earlier = postConstructs.slice(0, index).find((other) => other.member.owner === member.owner);
    if (earlier) reject(`is a second post-construct method, after ${earlier.member.name}`);
    if (member.static) reject("must not be static");
    if (requiredParameters > 0) reject("must not take parameters");
    if (!/^(void|undefined|never|any|unknown)$/.test(result.text))
      reject(`must return void, not ${describeContract(result)}`);
  }
}

function checkFactories({ source, factoryMethods, supplier }: BeanClass, diagnostics: Diagnostics): void {
  const { declaration } = source;
  const reject = (location: Location, message: string): void => diagnostics.error(CDI_RULES.factory, location, message);
  for (const [index, { member, requiredParameters, resultSupertypes }] of factoryMethods.entries()) {
    if (index > 0) reject(member.location, `${declaration.name} has more than one factory method.`);
    if (requiredParameters > 0) reject(member.location, `${member.name} must not take parameters.`);
    if (!resultSupertypes.some((each) => each.declaration === declaration))
      reject(member.location, `${member.name} must return ${declaration.name}.`);
  }
  if (!findAnnotation(source, FACTORY) || source.abstract) return;
  if (!supplier) reject(declaration.location, `${declaration.name} has no get() method.`);
  else if (supplier.requiredParameters > 0) reject(supplier.member.location, "get must not take parameters.");
  else if (supplier.result.kind !== "named" && !/^(string|number|bigint|boolean)$/.test(supplier.result.text))
    reject(
      supplier.member.location,
      `get must return a class, an interface or an alias, not ${describeContract(supplier.result)}.`,
    );
}
