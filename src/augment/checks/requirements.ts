import {
  Kind,
  NoUnusedFragmentsRule,
  NoUnusedVariablesRule,
  OperationTypeNode,
  TypeInfo,
  specifiedRules,
  validate,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLError,
} from "graphql";
import { nameNode } from "../../model/definitions.js";
import { outputMeaning } from "../../model/meaning.js";
import type { ComputedField, Model, Requirement } from "../../model/model.js";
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
      ...Object.values(fragments),
    ],
  };
}

export function requirementProblem(field: ComputedField, reason: string): GraphQLError {
  const directive = field.needsResolver ? "@customResolver" : "the computed field";
  return problem(
    `Invalid selection set provided to ${directive} on ${coordinate(field)}: ${reason}`,
    field.directive ?? field.definition,
  );
}

function faultsOf(field: ComputedField, internal: InternalTypes): string[] {
  if (field.fault || !field.requirement) return field.fault ? [field.fault] : [];
  if (field.owner.kind === "root") return ["a root field has no node to require anything of."];
  return validate(internal.schema(), asOperation(field, field.requirement), RULES).map(({ message }) => {
    if (message.startsWith("Cannot query field"))
      return `${message} A stored property that the API does not show can be declared with @private.`;
    return message.replace(/^Variable "\$(\w+)" is not defined.*/, `$$$1 is no argument of ${field.name}.`);
  });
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

function* cycles(fields: readonly ComputedField[], internal: InternalTypes): Iterable<GraphQLError> {
  const done = new Set<ComputedField>();
  function* search(field: ComputedField, path: readonly ComputedField[]): Iterable<GraphQLError> {
    if (path.includes(field)) {
      const members = [...path.slice(path.indexOf(field)), field].map(coordinate);
      yield requirementProblem(field, `its requirements form a cycle: ${members.join(" requires ")}.`);
    }
    if (done.has(field)) return;
    done.add(field);
    for (const next of dependenciesOf(field, internal)) yield* search(next, [...path, field]);
  }
  for (const field of fields) yield* search(field, []);
}

/** With the checks off, a fault is kept for when its field is selected. A cycle could never be planned, so it always counts. */
export function checkRequirements(model: Model, internal: InternalTypes, strict: boolean): GraphQLError[] {
  const fields = allFields(model).filter(
    (field): field is ComputedField => field.kind === "computed" && field.owner.kind !== "interface",
  );
  const problems = [...cycles(fields, internal)];
  for (const field of fields) {
    const errors = faultsOf(field, internal).map((fault) => requirementProblem(field, fault));
    if (strict) problems.push(...errors);
    else if (errors[0]) internal.faults.set(coordinate(field), errors[0].message);
  }
  return problems;
}
