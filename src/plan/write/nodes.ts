// The steps that create, update or delete nodes, at the top of a mutation or nested.
import { badInput } from "../../errors.js";
import type { NodeType, Property } from "../../model/model.js";
import { bind, type Condition } from "../access/bind.js";
import { authenticateField, lookupBy } from "../access/field-gate.js";
import { authenticate } from "../access/rules.js";
import type { Compare, Via } from "../data/read.js";
import type { Action, MatchedNodes, Step } from "../data/write.js";
import type { Input } from "../inputs/input.js";
import { storedValue } from "../inputs/stored-value.js";
import { labelsOf, type Route } from "../read/route.js";
import { ownCardinality } from "./cardinality.js";
import { withoutReuse } from "./first-links.js";
import { nestedSteps } from "./nested.js";
import type { WritePlanner } from "./planner.js";
import { planProperties, propertyActions, type PropertyWrites } from "./properties.js";

/** The part of a step that does not depend on how its nodes were bound. */
export type Body = Required<Pick<Step, "actions" | "steps">>;

/** What follows from a node having been made with these properties. */
export function creationEffects(
  planner: WritePlanner,
  type: NodeType,
  { fields }: PropertyWrites,
  when?: "new",
): Action[] {
  authenticate(planner.statement, type, "CREATE");
  for (const field of fields) authenticateField(planner.statement, field, "CREATE");
  return [
    ...planner.rulesAfter({ type, holders: [type, ...fields], operation: "CREATE", when }),
    ...planner.events({ kind: "event", event: "create", type, when }),
  ];
}

export function initialise(planner: WritePlanner, type: NodeType, input: Input, key?: readonly Property[]): Body {
  const writes = planProperties(planner, type, input, "CREATE", key);
  return {
    actions: [
      ...propertyActions(type, writes),
      ...creationEffects(planner, type, writes),
      ...ownCardinality(planner, type, { isNew: true }),
    ],
    steps: nestedSteps(planner, { type, isNew: true }, input),
  };
}

/** `fromParent` is the relationship that the caller will link the node by. */
export function createStep(planner: WritePlanner, type: NodeType, input: Input, fromParent?: Via): Step & Body {
  const { actions, steps } = initialise(planner, type, input);
  const nodes = { kind: "create", labels: labelsOf(planner.statement, type) } as const;
  return { nodes, actions, steps: withoutReuse(planner, steps, fromParent) };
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
  planner: WritePlanner,
  type: NodeType,
  { route = { entity: type }, condition, key = [], input, touches = planner.dialect.updateAlwaysTouches }: Update,
): Body & { readonly nodes: MatchedNodes } {
  const setsAny = input?.entries().some(({ meaning }) => meaning?.kind === "change");
  const writes = touches || setsAny ? planProperties(planner, type, input, "UPDATE") : undefined;
  const fields = writes?.fields ?? [];
  const binding = bind(planner.statement, route, type, {
    operation: "UPDATE",
    condition,
    fields,
    otherUses: lookupBy(key),
  });
  const changes = [
    ...planner.events({ kind: "snapshot" }),
    ...(writes ? propertyActions(type, writes) : []),
    ...planner.events({ kind: "event", event: "update", type }),
  ];
  return {
    nodes: { kind: "match", binding, locks: true },
    actions: [
      ...(writes || input?.entries().length ? changes : []),
      ...planner.rulesAfter({ type, holders: [type, ...fields], operation: "UPDATE" }),
      ...ownCardinality(planner, type, { isNew: false }),
    ],
    steps: nestedSteps(planner, { type, isNew: false }, input),
  };
}

export function deleteStep(
  planner: WritePlanner,
  route: Route,
  type: NodeType,
  condition: Condition,
  further: Input | undefined,
): Step {
  const binding = bind(planner.statement, route, type, { operation: "DELETE", condition });
  return {
    nodes: { kind: "match", binding, locks: true, distinct: route.via !== undefined },
    actions: [],
    steps: nestedSteps(planner, { type, isNew: false }, further),
    finalActions: [...planner.events({ kind: "event", event: "delete", type }), { kind: "delete", side: "node" }],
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
  const twice = given.find(({ field }, index) => given.findIndex((other) => other.field === field) < index);
  if (twice) throw badInput(twice.entry.place, `${twice.field.name} is given twice.`);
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
