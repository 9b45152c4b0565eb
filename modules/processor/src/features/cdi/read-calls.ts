import * as ast from "typescript/ast";
import type { Type as TypeScriptType } from "typescript/async";
import { findAnnotation, isConstantObject } from "../../model/annotation";
import { isFramework } from "../../model/declaration";
import type { LinkedCall, Member, SourceClass } from "../../model/source";
import type { Source } from "../../read/source";
import { type Contract, contractId, describeContract, hasParameter } from "./contract";
import { COMPONENT_TEST, INJECTING } from "./ids";
import type { AlternativeCall, BeanCall } from "./model";
import type { ContractReader, Declared } from "./read-contracts";
import { functionAround } from "./read-modules";

/** What a call names, by a class as its first argument or by its type argument. */
interface Subject extends Declared {
  readonly type: TypeScriptType;
  readonly byClass: boolean;
  /** False for a class held in a variable of a wider type, which may be any subclass. */
  readonly exact: boolean;
}

interface Field {
  readonly label: string;
  readonly name: string;
  readonly type: TypeScriptType;
  readonly id: string;
}

/** Reads the calls that name a bean. */
export class CallReader {
  #fields: Promise<Field[]> | undefined;

  constructor(
    private readonly source: Source,
    private readonly contracts: ContractReader,
    private readonly root: string,
  ) {}

  async beanCall(call: LinkedCall): Promise<BeanCall> {
    const { contract, byClass, exact, admitsUndefined, admitsNull } = await this.#subject(call);
    const deferred = this.isDeferred(call);
    const without = (problem?: string): BeanCall => ({ call, request: undefined, problem, deferred });
    const isTest = call.id === COMPONENT_TEST;
    if (isTest && (await this.#hasOption(call, "create"))) return without();
    if (!exact) return without("The class in this call is not known at build time.");
    if (contract.kind === "wildcard" || hasParameter(contract))
      return without(`The type in this call, ${describeContract(contract)}, is not known at build time.`);

    const options = isTest ? undefined : call.arguments[byClass ? 1 : 0];
    const qualifier = isConstantObject(options) ? options["name"] : options;
    if (qualifier !== undefined && typeof qualifier !== "string")
      return without("The name in this call is not known at build time.");
    const optional = admitsUndefined || admitsNull;
    const absentAsNull = admitsNull && !admitsUndefined;
    const request = {
      name: undefined,
      location: call.location,
      contract,
      qualifier,
      optional,
      hasDefault: false,
      absentAsNull,
    };
    return { call, request, problem: undefined, deferred: deferred && !isTest };
  }

  async alternative(call: LinkedCall): Promise<AlternativeCall> {
    const { contract, type, byClass } = await this.#subject(call);
    const options = call.arguments[byClass ? 2 : 1];
    const name = isConstantObject(options) ? options["name"] : undefined;
    const id = contractId(contract, this.root);
    this.#fields ??= Promise.all(this.source.classes.map((each) => this.#fieldsOf(each))).then((all) => all.flat());
    // A field that is asked for by name may have a narrower type, as one inferred from `new` does.
    const candidates = (await this.#fields).filter((field) => field.id === id || field.name === name);
    const fits = await Promise.all(
      candidates.map((field) => field.id === id || this.source.types.checker.isTypeAssignableTo(field.type, type)),
    );
    return { call, contract, byClass, fields: candidates.filter((_, index) => fits[index]).map(({ label }) => label) };
  }

  async contractOf(call: LinkedCall): Promise<Contract> {
    return (await this.#subject(call)).contract;
  }

  isDeferred(call: LinkedCall): boolean {
    const around = functionAround(this.source.callNode(call));
    return around !== undefined && !ast.isConstructorDeclaration(around) && !ast.isPropertyDeclaration(around);
  }

  async #subject(call: LinkedCall): Promise<Subject> {
    const { checker, symbols } = this.source.types;
    const node = this.source.callNode(call);
    const [first] = node.arguments;
    const [written] = node.typeArguments ?? [];
    const firstType = first && (await checker.getTypeAtLocation(first));
    const prototype = firstType && (await checker.getTypeOfPropertyOfType(firstType, "prototype"));
    const namedClass = prototype && (await symbols.typeDeclarationOf(await firstType.getSymbol()));
    const byClass = namedClass?.kind === "class";

    const given = written ? await checker.getTypeFromTypeNode(written) : byClass ? prototype : undefined;
    const type = given ?? (await checker.getUnknownType());
    const declared = await this.contracts.declared(type);
    // `alternative<Clock>(SystemClock, fake)` and `getBean<Clock>(SystemClock)` mean the class.
    if (byClass && prototype && declared.contract.declaration !== namedClass)
      return { ...(await this.contracts.declared(prototype)), type: prototype, byClass, exact: true };
    return { ...declared, type, byClass, exact: byClass || written !== undefined || !first };
  }

  async #hasOption(call: LinkedCall, name: string): Promise<boolean> {
    const options = this.source.callNode(call).arguments[1];
    const { checker } = this.source.types;
    const type = options && (await checker.getTypeOfPropertyOfType(await checker.getTypeAtLocation(options), name));
    return type !== undefined && !(await this.contracts.declared(type)).admitsUndefined;
  }

  async #fieldsOf(owner: SourceClass): Promise<Field[]> {
    const members = isFramework(owner.declaration.id) ? [] : owner.members.filter((each) => this.#mayHoldObject(each));
    if (members.length === 0) return [];
    const { checker } = this.source.types;
    const instance = await this.source.instanceType(owner.declaration);
    const read = members.map(async ({ name }): Promise<Field[]> => {
      const type = await checker.getTypeOfPropertyOfType(instance, name);
      if (!type) return [];
      const id = contractId((await this.contracts.declared(type)).contract, this.root);
      return [{ label: `${owner.declaration.name}.${name}`, name, type, id }];
    });
    return (await Promise.all(read)).flat();
  }

  #mayHoldObject(member: Member): boolean {
    if (member.kind !== "property" || member.static || member.abstract || member.access === "#private") return false;
    if (INJECTING.some((id) => findAnnotation(member, id))) return false;
    const written = (this.source.memberNode(member) as ast.PropertyDeclaration | undefined)?.type?.getText();
    return !/^(string|number|boolean|bigint)$/.test(written ?? "");
  }
}
