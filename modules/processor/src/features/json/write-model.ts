import type { Declaration } from "../../model/declaration";
import type { Field, ObjectType, Slot, Value } from "../../model/types";
import { access, type Code } from "../../write/code";
import type { GeneratedFile } from "../../write/generated-file";
import { typeText } from "../../write/type-text";

/** Where a slot's value comes from. */
export interface Supply<S extends Slot = Slot> {
  readonly slot: S;
  /** An expression with no side effect for the raw value, which is `null` or `undefined` when absent. */
  readonly raw: string | undefined;
  /** The converted value. It reports an absent one itself. With no `raw`, it is always used. */
  readonly converted: string;
}

/** `converted`, or what stands for an absent value where the type allows one. */
export function allowingAbsence({ optional, nullable, type }: Value, raw: string, converted: string): string {
  if (type.kind === "unknown" || (!optional && !nullable)) return converted;
  if (type.kind === "void") return nullable ? "null" : "undefined";
  return `${raw} == null ? ${optional && nullable ? raw : optional ? "undefined" : "null"} : ${converted}`;
}

/** The value for a parameter. `undefined` leaves it to its default. */
export function argumentFrom({ slot, raw, converted }: Supply): string {
  return raw
    ? allowingAbsence({ ...slot.value, optional: slot.value.optional || slot.hasDefault }, raw, converted)
    : converted;
}

/** Statements that declare `model`: a real instance for a class, with its initialisers as defaults. */
export function buildModel(
  file: GeneratedFile,
  type: ObjectType,
  supplies: readonly Supply<Field>[],
  hint: string,
): Code {
  const text = typeText(file, type, hint);
  const passed = (type.construction?.parameters ?? []).map(({ name }) =>
    supplies.find(({ slot }) => slot.name === name),
  );
  const args = passed
    .slice(0, passed.findLastIndex(Boolean) + 1)
    .map((supply) => (supply ? argumentFrom(supply) : "undefined"));
  const assigned = supplies.filter((supply) => !passed.includes(supply));
  const mutable = (): string => `(model as ${file.useType("@rxmicro/common/internal", "Mutable")}<${text}>)`;

  const assignment = (supply: Supply<Field>): string => {
    const { slot, raw, converted } = supply;
    const target = access(slot.readonly ? mutable() : "model", slot.name);
    const keepsDefault = slot.value.optional || slot.hasDefault || slot.value.type.kind === "unknown";
    if (!raw || !keepsDefault) return `${target} = ${argumentFrom(supply)};`;
    if (!slot.value.nullable && slot.value.type.kind !== "unknown")
      return `if (${raw} != null) ${target} = ${converted};`;
    return `if (${raw} !== undefined) ${target} = ${allowingAbsence({ ...slot.value, optional: false }, raw, converted)};`;
  };
  const annotation = type.typeArguments.length > 0 ? `: ${text}` : "";
  return [
    type.construction
      ? `const model${annotation} = new ${file.reference(type.declaration as Declaration)}(${args.join(", ")});`
      : `const model = {} as ${text};`,
    assigned.map(assignment),
  ];
}
