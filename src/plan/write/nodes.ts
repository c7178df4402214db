import { badInput } from "../../errors.js";
import type { NodeType, Property } from "../../model/model.js";
import { authenticate } from "../access.js";
import { bind, type Condition } from "../bind.js";
import { authenticateField, lookupBy } from "../field-gate.js";
import type { Input } from "../input.js";
import type { Compare } from "../plan.js";
import { labelsOf, type Route } from "../route.js";
import { storedValue } from "../stored-value.js";
import { ownCardinality } from "./cardinality.js";
import { nestedSteps } from "./nested.js";
import type { Action, MatchedNodes, Step } from "./plan.js";
import { planProperties, propertyActions, type PropertyWrites } from "./properties.js";
import type { Writing } from "./writing.js";

/** The part of a step that does not depend on how its nodes were bound. */
export type Body = Required<Pick<Step, "actions" | "steps">>;

/** What follows from a node having been made with these properties. */
export function creationEffects(writing: Writing, type: NodeType, { fields }: PropertyWrites, when?: "new"): Action[] {
  authenticate(writing.request, type, "CREATE");
  for (const field of fields) authenticateField(writing.request, field, "CREATE");
  return [
    ...writing.rulesAfter({ type, holders: [type, ...fields], operation: "CREATE", when }),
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

interface Update {
  /** Without one, the nodes are looked for among all of the type. */
  readonly route?: Route;
  readonly condition?: Condition;
  /** The fields that the node has been looked up by. */
  readonly key?: readonly Property[];
  readonly input: Input | undefined;
  /** Timestamps move and callbacks run even if the input sets no property. */
  readonly touches?: boolean;
}

export function updateStep(
  writing: Writing,
  type: NodeType,
  { route = { entity: type }, condition, key = [], input, touches = writing.dialect.updateAlwaysTouches }: Update,
): Body & { readonly nodes: MatchedNodes } {
  const setsAny = input?.entries().some(({ meaning }) => meaning?.kind === "change");
  const writes = touches || setsAny ? planProperties(writing, type, input, "UPDATE") : undefined;
  const fields = writes?.fields ?? [];
  const binding = bind(writing.request, route, type, {
    operation: "UPDATE",
    condition,
    fields,
    otherUses: lookupBy(key),
  });
  const changes = [
    ...writing.events({ kind: "snapshot" }),
    ...(writes ? propertyActions(type, writes) : []),
    ...writing.events({ kind: "event", event: "update", type }),
  ];
  return {
    nodes: { kind: "match", binding, locks: true },
    actions: [
      ...(writes || input?.entries().length ? changes : []),
      ...writing.rulesAfter({ type, holders: [type, ...fields], operation: "UPDATE" }),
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
  const binding = bind(writing.request, route, type, { operation: "DELETE", condition });
  return {
    nodes: { kind: "match", binding, locks: true, distinct: route.via !== undefined },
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
