import { defined } from "../../errors.js";
import type { NestedWrite } from "../../model/meaning.js";
import { coordinate } from "../../model/navigate.js";
import { bind, gatesOf } from "../bind.js";
import { lookupBy } from "../field-gate.js";
import type { Input } from "../input.js";
import { along, labelsOf } from "../route.js";
import { ownCardinality } from "./cardinality.js";
import {
  edgeActions,
  edgeWrites,
  linkEffects,
  linkEvent,
  matching,
  refuseSecond,
  type Leg,
  type Parent,
} from "./leg.js";
import { createStep, creationEffects, deleteStep, identifyingKey, updateStep } from "./nodes.js";
import { behindParentRules } from "./parent-rules.js";
import type { Action, Step } from "./plan.js";
import { planProperties } from "./properties.js";
import type { Writing } from "./writing.js";

function create(leg: Leg, item: Input): Step[] {
  const node = defined(item.get("node"), "the node to create");
  const inputs = leg.members.flatMap((type) => {
    const input = leg.field.target.kind === "interface" ? node.get(type.name) : node;
    return input ? [{ type, input }] : [];
  });
  return inputs.flatMap(({ type, input }) => {
    const step = createStep(leg.writing, type, input);
    // Where the node's own writes run first, one of them may have connected it to the parent already.
    const linksLast = !leg.writing.dialect.createLinksFirst && step.steps.length > 0;
    const link: Action = { kind: "link", via: leg.via, reuse: linksLast };
    const actions = [link, ...edgeActions(leg, item.get("edge"), "CREATE"), ...linkEffects(leg, { type, isNew: true })];
    return [
      ...refuseSecond(leg),
      linksLast ? { ...step, lastly: actions } : { ...step, actions: [...step.actions, ...actions] },
    ];
  });
}

function linkActions(leg: Leg, item: Input): Action[] {
  const { writing, field, via } = leg;
  const overwrite = item.get("overwrite")?.value !== false;
  const message = `${coordinate(field)} required exactly once for a specific ${field.target.name}`;
  const refusal: Action = { kind: "refuseIfLinked", via, failure: { code: "CONSTRAINT_VIOLATION", message } };
  return [
    ...(!overwrite && field.list ? [refusal] : []),
    { kind: "link", via, reuse: writing.dialect.connectReusesRelationship ? overwrite : !field.list },
    ...edgeActions(leg, item.get("edge"), "CREATE"),
  ];
}

function connect(leg: Leg, item: Input): Step[] {
  const { writing, field, parent } = leg;
  const link = linkActions(leg, item);
  const further = item.get("connect")?.items() ?? [];
  const steps = matching(leg, item.get("where")).map(([type, condition]): Step => {
    const binding = bind(writing.request, { entity: type }, type, { operation: "CREATE_RELATIONSHIP", condition });
    const checks = [
      ...writing.rulesAfter({ type, operation: "CREATE_RELATIONSHIP" }),
      // As in 5.12, the nodes along a chain of connects are held to their to-one fields like updated ones.
      ...(further.length > 0 || parent.isConnected ? ownCardinality(writing, type, false) : []),
    ];
    const linking = [...link, ...linkEffects(leg, { type, isNew: false })];
    return {
      nodes: { kind: "match", binding, locks: true },
      ...(writing.dialect.connectLinksFirst
        ? { actions: [...checks, ...linking] }
        : { actions: checks, lastly: linking }),
      steps: further.flatMap((input) => nestedSteps(writing, { type, isNew: false, isConnected: true }, input)),
    };
  });
  const mustBeEmpty = field.target.kind === "interface" && !parent.isConnected;
  return [...(mustBeEmpty ? refuseSecond(leg) : []), ...steps];
}

function connectOrCreate(leg: Leg, item: Input): Step[] {
  const { writing, via } = leg;
  const type = defined(leg.members[0], "the type to connect or create");
  const { key, fields } = identifyingKey(defined(item.get("where")?.get("node"), "the node to find"));
  const onCreate = item.get("onCreate");
  const writes = planProperties(writing, type, onCreate?.get("node"), "CREATE", fields);
  const exempt = { kind: "compare", value: { kind: "isNew" }, operator: "eq", operand: true } as const;
  const gates = gatesOf(writing.request, type, {
    operation: "CREATE_RELATIONSHIP",
    otherUses: lookupBy(fields),
    exempt,
  });
  return [
    {
      nodes: { kind: "merge", labels: labelsOf(writing.request, type), key, onCreate: writes },
      actions: [
        ...creationEffects(writing, type, writes, "new"),
        ...gates.map((gate): Action => ({ kind: "gate", on: "node", gate })),
        ...writing.rulesAfter({ type, operation: "CREATE_RELATIONSHIP" }),
        { kind: "link", via, reuse: true, onCreate: edgeWrites(leg, onCreate?.get("edge"), "CREATE") },
        ...linkEffects(leg, { type, isNew: false }),
      ],
    },
  ];
}

function disconnect(leg: Leg, item: Input): Step[] {
  const { writing, route } = leg;
  return matching(leg, item.get("where")).map(([type, condition]): Step => ({
    nodes: {
      kind: "match",
      binding: bind(writing.request, route, type, { operation: "DELETE_RELATIONSHIP", condition }),
      locks: true,
    },
    actions: [
      ...writing.rulesAfter({ type, operation: "DELETE_RELATIONSHIP" }),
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
  const properties = edge || leg.writing.dialect.updateAlwaysTouches ? edgeActions(leg, edge, "UPDATE") : [];
  return matching(leg, where).map(([type, condition]) => {
    const step = updateStep(leg.writing, type, { route: leg.route, condition, input: item.get("node") });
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

/** The order of the writes in one object. A to-one field is always emptied before it is filled. */
function orderOf({ writing, parent, field }: Leg): (NestedWrite | "update")[] {
  if (parent.isNew) return ["create", "connect", "connectOrCreate"];
  return field.list && !writing.dialect.removesFirst
    ? ["update", "create", "connect", "connectOrCreate", "delete", "disconnect"]
    : ["delete", "disconnect", "update", "connect", "connectOrCreate", "create"];
}

function legSteps(leg: Leg, input: Input, only: NestedWrite | undefined): Step[] {
  const stepsOf = (write: NestedWrite | "update", item: Input, where?: Input): Step[] =>
    behindParentRules(
      leg,
      write,
      write === "update" ? update(leg, item, item.get("where") ?? where) : WRITES[write](leg, item),
    );
  if (only) return input.items().flatMap((item) => stepsOf(only, item));
  return input
    .items()
    .flatMap((object) =>
      orderOf(leg).flatMap((write) =>
        (object.get(write)?.items() ?? []).flatMap((item) => stepsOf(write, item, object.get("where"))),
      ),
    );
}

/** The writes that an input asks for along the parent's relationships. */
export function nestedSteps(writing: Writing, parent: Parent, input: Input | undefined): Step[] {
  return (input?.entries() ?? []).flatMap((entry) => {
    const { meaning } = entry;
    const field = meaning?.kind === "nested" ? parent.type.fields.get(meaning.field.name) : undefined;
    if (meaning?.kind !== "nested" || field?.kind !== "relationship") return [];

    const directed = along(writing.request, field, true);
    const route = writing.dialect.writesFollowQueryDirection ? along(writing.request, field) : directed;
    const leg = { writing, parent, field, route, via: directed.via, members: field.target.members };
    if (meaning.field.target.kind !== "union") return legSteps(leg, entry, meaning.write);
    return leg.members.flatMap((member) => {
      const part = entry.get(member.name);
      return part ? legSteps({ ...leg, members: [member] }, part, meaning.write) : [];
    });
  });
}
