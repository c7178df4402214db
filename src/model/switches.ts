// The switches of `@relationship` and `@declareRelationship`: `arguments`, `connection` and `aggregate`.
import type { Definitions } from "./definitions.js";
import { read, type HasDirectives } from "./directives.js";
import { isDeclared } from "./generate.js";
import type { FieldBase } from "./model.js";

export type Switch = "arguments" | "connection" | "aggregate";

/** The switch as it is written on a field, if it is. */
export function writtenSwitch(field: HasDirectives, name: Switch): boolean | undefined {
  const value = (read(field, "relationship") ?? read(field, "declareRelationship"))?.[name];
  return value === null ? false : value;
}

/** The fields of this name on the interfaces that the field's type implements. */
export function declarationsOf({ owner, name }: FieldBase, { types }: Definitions): HasDirectives[] {
  return (owner.definition.interfaces ?? []).flatMap((parent) => {
    const type = types.get(parent.name.value);
    return (type && "interfaces" in type && type.fields?.find((field) => field.name.value === name)) || [];
  });
}

/** A switch that is not written is on, unless the surface is declared and no interface of the type asks for it. */
export function readSwitch(field: FieldBase, name: Switch, definitions: Definitions): boolean {
  return (
    writtenSwitch(field.definition, name) ??
    (!isDeclared(definitions) || declarationsOf(field, definitions).some((each) => writtenSwitch(each, name)))
  );
}
