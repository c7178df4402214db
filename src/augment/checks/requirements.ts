import {
  Kind,
  NoUnusedFragmentsRule,
  NoUnusedVariablesRule,
  OperationTypeNode,
  TypeInfo,
  print,
  specifiedRules,
  validate,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLError,
} from "graphql";
import { nameNode } from "../../model/definitions.js";
import { outputMeaning } from "../../model/meaning.js";
import type { ComputedField, Field, Model, Requirement } from "../../model/model.js";
import { allFields, coordinate } from "../../model/navigate.js";
import { problem } from "../../model/problems.js";
import type { InternalTypes } from "../internal-view.js";

const RULES = specifiedRules.filter((rule) => rule !== NoUnusedVariablesRule && rule !== NoUnusedFragmentsRule);

/** The requirement as an operation, whose variables are the field's arguments. */
function asOperation({ owner, definition }: ComputedField, { selectionSet, fragments }: Requirement): DocumentNode {
  const variableDefinitions = (definition.arguments ?? []).map(({ name, type, defaultValue }) => ({
    kind: Kind.VARIABLE_DEFINITION as const,
    variable: { kind: Kind.VARIABLE as const, name },
    type,
    defaultValue,
  }));
  const selections = [{ kind: Kind.FIELD as const, name: nameNode(owner.name), selectionSet }];
  const operation = {
    kind: Kind.OPERATION_DEFINITION as const,
    operation: OperationTypeNode.QUERY,
    variableDefinitions,
  };
  return {
    kind: Kind.DOCUMENT,
    definitions: [
      { ...operation, selectionSet: { kind: Kind.SELECTION_SET, selections } },
      ...Object.values(fragments).map((fragment) => ({ ...fragment, variableDefinitions: [] })),
    ],
  };
}

/** With the checks off, a fault is no problem of the build: it is kept for when its field is selected. */
export function reportFaults(
  field: Field,
  faults: readonly string[],
  internal: InternalTypes,
  { strict }: { strict: boolean },
): GraphQLError[] {
  const computed = field.kind === "computed" ? field : undefined;
  const directive = computed?.needsResolver
    ? "@customResolver"
    : computed?.directive
      ? "the computed field"
      : "@requires";
  const errors = faults.map((fault) =>
    problem(
      `Invalid selection set provided to ${directive} on ${coordinate(field)}: ${fault}`,
      computed?.directive ?? field.definition,
    ),
  );
  if (errors[0]) internal.faults.set(coordinate(field), errors[0].message);
  return strict ? errors : [];
}

/** A fragment may declare the variables that it uses, which must then be as the field's arguments are. */
function declarationFaults({ name, definition }: ComputedField, { fragments }: Requirement): string[] {
  const declared = Object.values(fragments).flatMap((fragment) => fragment.variableDefinitions ?? []);
  return declared.flatMap(({ variable, type }) => {
    const argument = definition.arguments?.find((each) => each.name.value === variable.name.value);
    if (!argument) return `${print(variable)} is no argument of ${name}.`;
    const [own, given] = [print(argument.type), print(type)];
    return own.replaceAll("!", "") === given.replaceAll("!", "")
      ? []
      : `${print(variable)} is declared as ${given}, and the argument is ${own}.`;
  });
}

function faultsOf(field: ComputedField, internal: InternalTypes): string[] {
  if (field.fault || !field.requirement) return field.fault ? [field.fault] : [];
  if (field.owner.kind === "root") return ["a root field has no node to require anything of."];
  const invalid = validate(internal.schema(), asOperation(field, field.requirement), RULES).map(({ message }) => {
    if (message.startsWith("Cannot query field"))
      return `${message} A stored property that the API does not show can be declared with @private.`;
    return message.replace(/^Variable "\$(\w+)" is not defined.*/, `$$$1 is no argument of ${field.name}.`);
  });
  return [...invalid, ...declarationFaults(field, field.requirement)];
}

/** The computed fields that a requirement names, at any depth. Under an interface, those of each implementation. */
function dependenciesOf(field: ComputedField, internal: InternalTypes): Set<ComputedField> {
  const found = new Set<ComputedField>();
  if (!field.requirement || field.owner.kind === "root") return found;
  const typeInfo = new TypeInfo(internal.schema());
  visit(
    asOperation(field, field.requirement),
    visitWithTypeInfo(typeInfo, {
      Field: () => {
        const definition = typeInfo.getFieldDef();
        const meaning = definition && outputMeaning(definition);
        if (meaning?.kind !== "field") return;
        const { owner, name } = meaning.field;
        for (const type of owner.kind === "interface" ? owner.members : [owner]) {
          const required = type.fields.get(name);
          if (required?.kind === "computed" && !(required === field && field.stored)) found.add(required);
        }
      },
    }),
  );
  return found;
}

/** The shortest way from a field back to itself. */
function cycleThrough(
  start: ComputedField,
  dependencies: ReadonlyMap<Field, Set<ComputedField>>,
): ComputedField[] | undefined {
  const ways = new Map([[start, [start]]]);
  for (const [field, way] of ways)
    for (const next of dependencies.get(field) ?? []) {
      if (next === start) return [...way, start];
      if (!ways.has(next)) ways.set(next, [...way, next]);
    }
  return undefined;
}

export function checkRequirements(model: Model, internal: InternalTypes, strict: boolean): GraphQLError[] {
  const fields = allFields(model).filter(
    (field): field is ComputedField => field.kind === "computed" && field.owner.kind !== "interface",
  );
  const dependencies = new Map(fields.map((field) => [field, dependenciesOf(field, internal)]));
  const named = new Set<Field>();
  return fields.flatMap((field) => {
    const problems = reportFaults(field, faultsOf(field, internal), internal, { strict });
    const cycle = named.has(field) ? undefined : cycleThrough(field, dependencies);
    if (!cycle) return problems;
    for (const member of cycle) named.add(member);
    // A cycle could never be planned, so it counts with the checks off too.
    const fault = `its requirements form a cycle: ${cycle.map(coordinate).join(" requires ")}.`;
    return [...problems, ...reportFaults(field, [fault], internal, { strict: true })];
  });
}
