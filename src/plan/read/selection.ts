import { getNamedType, type FieldNode, type GraphQLObjectType } from "graphql";
import type { StatementContext } from "../../context/statement.js";
import { defined } from "../../errors.js";
import { collectSubfields } from "../../internals/graphql.js";
import { checkLimit } from "../../limits/check-limit.js";
import type { Document } from "../../model/document.js";
import { outputMeaning, type OutputMeaning } from "../../model/meaning.js";
import type { Entry, ObjectShape, Selection, Shape } from "../data/shape.js";

export type PlannedField = Omit<Entry, "key" | "name">;

export function objectType({ document }: Pick<Selection, "document">, name: string): GraphQLObjectType {
  return defined(document.schema.getType(name), `the type ${name}`) as GraphQLObjectType;
}

export function returnedType({ definition }: Selection): GraphQLObjectType {
  return getNamedType(definition.type) as GraphQLObjectType;
}

/** What is selected on a type beneath some fields, by response key. `undefined` stands for `__typename`. */
export function selectionsOn(
  document: Document,
  parent: GraphQLObjectType,
  beneath: readonly FieldNode[],
): Map<string, Selection | undefined> {
  const selections = new Map<string, Selection | undefined>();
  const definitions = parent.getFields();
  for (const [key, nodes] of collectSubfields(
    document.schema,
    document.fragments,
    document.variables,
    parent,
    beneath,
  )) {
    const name = nodes[0]?.name.value ?? "";
    const definition = definitions[name];
    // A field that we do not know was added to the schema after the build, and has a resolver of its own.
    if (definition || name === "__typename") selections.set(key, definition && { document, parent, definition, nodes });
  }
  return selections;
}

/** Plans an object by planning each field that is selected on it. */
export function planObject(
  statement: StatementContext,
  { document, nodes }: Pick<Selection, "document" | "nodes">,
  type: GraphQLObjectType,
  plan: (selection: Selection, meaning: OutputMeaning) => Shape | PlannedField,
): ObjectShape {
  const entries: Entry[] = [];
  for (const [key, selection] of selectionsOn(document, type, nodes)) {
    checkLimit(statement.settings, "fields", ++statement.spent.fields);
    if (!selection) {
      entries.push({ key, name: "__typename", shape: { kind: "constant", value: type.name } });
      continue;
    }
    const { name } = selection.definition;
    const planned = plan(
      selection,
      defined(outputMeaning(selection.definition), `the meaning of ${type.name}.${name}`),
    );
    const { shape, field, finish }: PlannedField = "kind" in planned ? { shape: planned } : planned;
    // Written out, since a spread is slower and gives entries of several hidden classes.
    entries.push({ key, name, shape, field, finish } satisfies Record<keyof Entry, unknown>);
  }
  const isPlain = entries.every(({ key, name, shape }) => key === name && shape.kind !== "computed");
  return { kind: "object", type, entries, keys: new Map(entries.map(({ key }, index) => [key, index])), isPlain };
}

/** Marks a value that must still be serialised or selected from. graphql-js does that for a client, and we for a requirement. */
export function withCompletion(selection: Selection, shape: Shape): PlannedField {
  return selection.document.requiredBy ? { shape, finish: selection } : { shape };
}
