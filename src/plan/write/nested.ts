import { defined } from "../../errors.js";
import type { NestedWrite } from "../../model/meaning.js";
import type { NodeType, Relationship } from "../../model/model.js";
import { coordinate } from "../../model/navigate.js";
import { authenticate } from "../access.js";
import { bind, gatesOf, type Condition } from "../bind.js";
import type { Input } from "../input.js";
import { FALSE, not } from "../logic.js";
import type { Via } from "../plan.js";
import { along, labelsOf, type Route } from "../route.js";
import { planCondition } from "../where.js";
import { everyRelated, linkCardinality } from "./cardinality.js";
import { createStep, creationEffects, deleteStep, identifyingKey, updateStep } from "./nodes.js";
import type { Action, Step } from "./plan.js";
import { planProperties, propertyActions, type PropertyWrites } from "./properties.js";
import type { Writing } from "./writing.js";

export interface Parent {
  readonly type: NodeType;
  readonly isNew: boolean;
  /** It was reached by a `connect`. */
  readonly isConnected?: boolean;
}

/** A relationship from the parent, towards the types that one part of the input is about. */
interface Leg {
  readonly writing: Writing;
  readonly parent: Parent;
  readonly field: Relationship;
  readonly route: Route & { via: Via };
  readonly members: readonly NodeType[];
}

function matching({ writing, route, members }: Leg, where: Input | undefined): [NodeType, Condition][] {
  const all = members.map((type): [NodeType, Condition] => [
    type,
    planCondition(writing.request, where, { type, edge: route.edge }),
  ]);
  return all.filter(([, { filter }]) => filter !== FALSE);
}

function edgeWrites(
  { writing, field: { properties } }: Leg,
  edge: Input | undefined,
  event: "CREATE" | "UPDATE",
): PropertyWrites | undefined {
  if (!properties) return undefined;
  const byType = edge?.entries().some(({ meaning }) => meaning?.kind === "only");
  const writes = planProperties(writing, properties, byType ? edge?.get(properties.name) : edge, event);
  for (const field of writes.fields) authenticate(writing.request, field, event);
  return writes;
}

function edgeActions(leg: Leg, edge: Input | undefined, event: "CREATE" | "UPDATE"): Action[] {
  const writes = edgeWrites(leg, edge, event);
  return writes && leg.field.properties ? propertyActions(leg.field.properties, writes) : [];
}

function linkEvent(
  { writing, field, parent }: Leg,
  type: NodeType,
  event: "create_relationship" | "delete_relationship",
): Action[] {
  const [from, to] = field.direction === "OUT" ? [parent.type, type] : [type, parent.type];
  return writing.events({ kind: "event", event, ends: [from.name, to.name] });
}

function linkEffects(leg: Leg, node: Parent): Action[] {
  return [
    ...linkCardinality(leg.writing, leg.field, leg.parent, node),
    ...linkEvent(leg, node.type, "create_relationship"),
  ];
}

/** The parent's rules for making or breaking a relationship, and the `AFTER` rules of both ends. */
function relationshipRules(
  { writing, parent, field }: Leg,
  type: NodeType,
  operation: "CREATE_RELATIONSHIP" | "DELETE_RELATIONSHIP",
): Action[] {
  const gates = gatesOf(writing.request, parent.type, { operation, fields: [field] });
  return [
    ...(parent.isNew ? [] : gates.map((gate): Action => ({ kind: "gate", on: "parent", gate }))),
    ...writing.rulesAfter("parent", parent.type, operation, [field]),
    ...writing.rulesAfter("node", type, operation),
  ];
}

function refuseSecond({ writing, field, parent }: Leg): Step[] {
  if (field.list || parent.isNew) return [];
  const message = `Relationship field "${coordinate(field)}" cannot have more than one node linked`;
  const filter = not({ kind: "related", match: everyRelated(writing.request, field) });
  return [
    {
      nodes: { kind: "parent" },
      actions: [
        {
          kind: "gate",
          on: "node",
          gate: { kind: "check", filter, failure: { code: "CONSTRAINT_VIOLATION", message } },
        },
      ],
    },
  ];
}

function create(leg: Leg, item: Input): Step[] {
  const node = defined(item.get("node"), "the node to create");
  const inputs = leg.members.flatMap((type) => {
    const input = leg.field.target.kind === "interface" ? node.get(type.name) : node;
    return input ? [{ type, input }] : [];
  });
  return inputs.flatMap(({ type, input }) => {
    const step = createStep(leg.writing, type, input);
    // The node's own writes come first, and one of them may connect it to the parent.
    const link: Action = { kind: "link", via: leg.route.via, reuse: step.steps.length > 0 };
    const lastly = [link, ...edgeActions(leg, item.get("edge"), "CREATE"), ...linkEffects(leg, { type, isNew: true })];
    return [...refuseSecond(leg), { ...step, lastly }];
  });
}

function connect(leg: Leg, item: Input): Step[] {
  const { writing, field, route } = leg;
  const { via } = route;
  const reuse = item.get("overwrite")?.value !== false;
  const failure = {
    code: "CONSTRAINT_VIOLATION",
    message: `${coordinate(field)} required exactly once for a specific ${field.target.name}`,
  } as const;
  const properties = edgeActions(leg, item.get("edge"), "CREATE");
  const steps = matching(leg, item.get("where")).map(([type, condition]): Step => ({
    nodes: {
      kind: "match",
      match: {
        branches: [bind(writing.request, { entity: type }, type, { operation: "CREATE_RELATIONSHIP", condition })],
      },
    },
    actions: [
      ...relationshipRules(leg, type, "CREATE_RELATIONSHIP"),
      ...(!reuse && field.list
        ? [{ kind: "lock", side: "node" } as const, { kind: "refuseIfLinked", via, failure } as const]
        : []),
      { kind: "link", via, reuse },
      ...properties,
      ...linkEffects(leg, { type, isNew: false }),
    ],
    steps: (item.get("connect")?.items() ?? []).flatMap((further) =>
      nestedSteps(writing, { type, isNew: false, isConnected: true }, further),
    ),
  }));
  return field.target.kind === "interface" && !leg.parent.isConnected ? [...refuseSecond(leg), ...steps] : steps;
}

function connectOrCreate(leg: Leg, item: Input): Step[] {
  const { writing, route } = leg;
  const type = defined(leg.members[0], "the type to connect or create");
  const { key, fields } = identifyingKey(defined(item.get("where")?.get("node"), "the node to find"));
  const onCreate = item.get("onCreate");
  const writes = planProperties(writing, type, onCreate?.get("node"), "CREATE", fields);
  const exempt = { kind: "compare", value: { kind: "isNew" }, operator: "eq", operand: true } as const;
  const gates = gatesOf(writing.request, type, { operation: "CREATE_RELATIONSHIP", exempt });
  return [
    {
      nodes: { kind: "merge", labels: labelsOf(writing.request, type), key, onCreate: writes },
      actions: [
        ...creationEffects(writing, type, writes, "new"),
        ...gates.map((gate): Action => ({ kind: "gate", on: "node", gate })),
        ...relationshipRules(leg, type, "CREATE_RELATIONSHIP"),
        { kind: "link", via: route.via, reuse: true, onCreate: edgeWrites(leg, onCreate?.get("edge"), "CREATE") },
        ...linkEffects(leg, { type, isNew: false }),
      ],
    },
  ];
}

function disconnect(leg: Leg, item: Input): Step[] {
  const { writing, route } = leg;
  return matching(leg, item.get("where")).map(([type, condition]) => ({
    nodes: {
      kind: "match",
      match: { branches: [bind(writing.request, route, type, { operation: "DELETE_RELATIONSHIP", condition })] },
    },
    actions: [
      ...relationshipRules(leg, type, "DELETE_RELATIONSHIP"),
      ...linkEvent(leg, type, "delete_relationship"),
      { kind: "delete", side: "edge" },
    ],
    steps: nestedSteps(writing, { type, isNew: false }, item.get("disconnect")),
  }));
}

function remove(leg: Leg, item: Input): Step[] {
  return matching(leg, item.get("where")).map(([type, condition]) =>
    deleteStep(leg.writing, leg.route, type, condition, item.get("delete")),
  );
}

function update(leg: Leg, item: Input, where: Input | undefined): Step[] {
  const edge = item.get("edge");
  const properties = edge ? edgeActions(leg, edge, "UPDATE") : [];
  return matching(leg, where).map(([type, condition]) => {
    const step = updateStep(leg.writing, leg.route, type, condition, item.get("node"));
    return { ...step, actions: [...properties, ...step.actions] };
  });
}

const WRITES: Record<NestedWrite, (leg: Leg, item: Input) => Step[]> = {
  create,
  connect,
  connectOrCreate,
  disconnect,
  delete: remove,
};

/** The order in which 5.12 runs the writes of one input. */
const ON_CREATE = ["create", "connect", "connectOrCreate"] as const;
const ON_UPDATE = ["delete", "disconnect", "update", "connect", "connectOrCreate", "create"] as const;

function legSteps(leg: Leg, input: Input, write: NestedWrite | undefined): Step[] {
  if (write) return input.items().flatMap((item) => WRITES[write](leg, item));
  return input
    .items()
    .flatMap((object) =>
      (leg.parent.isNew ? ON_CREATE : ON_UPDATE).flatMap((name) =>
        (object.get(name)?.items() ?? []).flatMap((item) =>
          name === "update" ? update(leg, item, object.get("where")) : WRITES[name](leg, item),
        ),
      ),
    );
}

/** The writes that an input asks for along the parent's relationships. */
export function nestedSteps(writing: Writing, parent: Parent, input: Input | undefined): Step[] {
  return (input?.entries() ?? []).flatMap((entry) => {
    const { meaning } = entry;
    const field = meaning?.kind === "nested" ? parent.type.fields.get(meaning.field.name) : undefined;
    if (meaning?.kind !== "nested" || field?.kind !== "relationship") return [];
    const leg = { writing, parent, field, route: along(writing.request, field, true), members: field.target.members };
    if (meaning.field.target.kind !== "union") return legSteps(leg, entry, meaning.write);
    return leg.members.flatMap((member) => {
      const part = entry.get(member.name);
      return part ? legSteps({ ...leg, members: [member] }, part, meaning.write) : [];
    });
  });
}
