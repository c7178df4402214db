import { badInput } from "../../errors.js";
import type { NodeType, Property } from "../../model/model.js";
import { authenticate } from "../access.js";
import { bind, type Condition } from "../bind.js";
import type { Input } from "../input.js";
import type { Compare, Match } from "../plan.js";
import { labelsOf, type Route } from "../route.js";
import { storedValue } from "../stored-value.js";
import { ownCardinality } from "./cardinality.js";
import { nestedSteps } from "./nested.js";
import type { Action, Nodes, Step } from "./plan.js";
import { planProperties, propertyActions, type PropertyWrites } from "./properties.js";
import type { Writing } from "./writing.js";

/** The part of a step that does not depend on how its nodes were bound. */
export type Body = Required<Pick<Step, "actions" | "steps">>;

/** What follows from a node having been made with these properties. */
export function creationEffects(writing: Writing, type: NodeType, { fields }: PropertyWrites, when?: "new"): Action[] {
  for (const holder of [type, ...fields]) authenticate(writing.request, holder, "CREATE");
  return [
    ...writing.rulesAfter("node", type, "CREATE", fields, when),
    ...writing.events({ kind: "event", event: "create", type, when }),
  ];
}

export function initialise(writing: Writing, type: NodeType, input: Input, key?: readonly Property[]): Body {
  const writes = planProperties(writing, type, input, "CREATE", key);
  return {
    actions: [
      ...propertyActions(type, writes),
      ...creationEffects(writing, type, writes),
      ...ownCardinality(writing, type, true),
    ],
    steps: nestedSteps(writing, { type, isNew: true }, input),
  };
}

export function createStep(writing: Writing, type: NodeType, input: Input): Step & Body {
  return { nodes: { kind: "create", labels: labelsOf(writing.request, type) }, ...initialise(writing, type, input) };
}

export function updateStep(
  writing: Writing,
  route: Route,
  type: NodeType,
  condition: Condition | undefined,
  input: Input | undefined,
  touches = writing.isSeven,
): Body & { readonly nodes: Extract<Nodes, { kind: "match" }> } {
  // Under version 5, an update that sets no property calls no callback and moves no timestamp.
  const setsAny = input?.entries().some(({ meaning }) => meaning?.kind === "change");
  const writes = touches || setsAny ? planProperties(writing, type, input, "UPDATE") : undefined;
  const binding = bind(writing.request, route, type, { operation: "UPDATE", condition, fields: writes?.fields });
  const changes = [
    ...writing.events({ kind: "snapshot" }),
    ...(writes ? propertyActions(type, writes) : []),
    ...writing.events({ kind: "event", event: "update", type }),
  ];
  return {
    nodes: { kind: "match", match: { feed: route.feed, branches: [binding] } },
    actions: [
      ...(writes || input?.entries().length ? changes : []),
      ...writing.rulesAfter("node", type, "UPDATE", writes?.fields),
      ...ownCardinality(writing, type, false),
    ],
    steps: nestedSteps(writing, { type, isNew: false }, input),
  };
}

export function deleteStep(
  writing: Writing,
  route: Route,
  type: NodeType,
  condition: Condition,
  further: Input | undefined,
): Step {
  const match: Match = { branches: [bind(writing.request, route, type, { operation: "DELETE", condition })] };
  return {
    nodes: { kind: "match", match, distinct: route.via !== undefined },
    actions: [],
    steps: nestedSteps(writing, { type, isNew: false }, further),
    lastly: [...writing.events({ kind: "event", event: "delete", type }), { kind: "delete", side: "node" }],
  };
}

/** The unique values that a `where` finds or makes one node by. */
export function identifyingKey(where: Input): { key: Compare[]; fields: Property[] } {
  const given = where
    .entries()
    .flatMap((entry) =>
      entry.meaning?.kind === "compare" && entry.meaning.field.kind === "property"
        ? { entry, field: entry.meaning.field }
        : [],
    );
  if (given.length === 0) throw badInput(where.place, "it needs a value for a unique field.");
  const key = given.map(({ entry, field }): Compare => {
    if (entry.value === null) throw badInput(entry.place, "null finds no node.");
    const operand = storedValue(entry.value, entry.definition.type, entry);
    return {
      kind: "compare",
      value: { kind: "property", side: "node", key: field.key },
      type: field.builtIn,
      list: field.list,
      operator: "eq",
      operand,
    };
  });
  return { key, fields: given.map(({ field }) => field) };
}
