// Who may learn what from an event. Selecting a field and filtering on it tell the same, so both are asked here.
import { GraphQLError, getNamedType, isAbstractType, isObjectType } from "graphql";
import type { Caller } from "../context/statement.js";
import { eventMeaning } from "../model/events.js";
import type { Field, Relationship } from "../model/model.js";
import { underlying } from "../model/navigate.js";
import { authenticateField } from "../plan/access/field-gate.js";
import { authenticate } from "../plan/access/rules.js";
import type { Selection } from "../plan/data/shape.js";
import { selectionsOn } from "../plan/read/selection.js";

/** The fields that a subscriber selects of the node at each end. */
export type Selected = Readonly<Record<"subject" | "related", ReadonlySet<Field>>>;

/** Refuses a subscriber who may not read the field or its type, or may not subscribe to them. */
export function admitEventField(caller: Caller, field: Field): void {
  for (const operation of ["READ", "SUBSCRIBE"] as const) {
    authenticate(caller, underlying(field), operation);
    if (field.owner.kind === "node") authenticate(caller, field.owner, operation);
  }
}

/** An event tells that a relationship exists, even to a subscriber who does not name its field. */
export function mayHearOf(caller: Caller, relationship: Relationship): boolean {
  try {
    for (const operation of ["READ", "SUBSCRIBE"] as const) authenticateField(caller, relationship, operation);
    return true;
  } catch (error) {
    if (error instanceof GraphQLError) return false;
    throw error;
  }
}

/** Refuses a subscriber who may not have what they select, and gives the fields that they do. */
export function admitSelection(caller: Caller, root: Selection): Selected {
  const selected = { subject: new Set<Field>(), related: new Set<Field>() };
  const visit = ({ document, definition, nodes }: Selection, end: keyof Selected): void => {
    const named = getNamedType(definition.type);
    const types = isAbstractType(named) ? document.schema.getPossibleTypes(named) : [named].filter(isObjectType);
    for (const inner of types.flatMap((type) => [...selectionsOn(document, type, nodes).values()])) {
      const meaning = inner && eventMeaning(inner.definition);
      if (!meaning) continue;
      if ("field" in meaning) admitEventField(caller, meaning.field);
      if (meaning.kind === "value") selected[end].add(meaning.field);
      visit(inner, meaning.kind === "related" ? "related" : end);
    }
  };
  visit(root, "subject");
  return selected;
}
