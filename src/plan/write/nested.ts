// Plans the writes beneath a relationship field: create, connect, update, disconnect and delete.
import { defined } from "../../errors.js";
import type { NestedWrite } from "../../model/meaning.js";
import { coordinate } from "../../model/navigate.js";
import { bind, gatesOf } from "../access/bind.js";
import { lookupBy } from "../access/field-gate.js";
import type { Action, Step } from "../data/write.js";
import type { Input } from "../inputs/input.js";
import { along, labelsOf } from "../read/route.js";
import { ownCardinality } from "./cardinality.js";
import { mayLink } from "./first-links.js";
import {
  edgeActions,
  edgeWrites,
  linkEffects,
  linkEvent,
  matching,
  refuseSecond,
  refuseSeveral,
  type NestedField,
  type Parent,
} from "./nested-field.js";
import { createStep, creationEffects, deleteStep, identifyingKey, updateStep } from "./nodes.js";
import { behindParentRules } from "./parent-rules.js";
import type { WritePlanner } from "./planner.js";
import { planProperties } from "./properties.js";

function create(nested: NestedField, item: Input): Step[] {
  const node = defined(item.get("node"), "the node to create");
  const inputs = nested.members.flatMap((type) => {
    const input = nested.field.target.kind === "interface" ? node.get(type.name) : node;
    return input ? [{ type, input }] : [];
  });
  if (inputs.length > 1) refuseSeveral(nested);
  return inputs.flatMap(({ type, input }) => {
    const step = createStep(nested.planner, type, input, nested.via);
    // Where the node's own writes run first, one of them may have connected it to the parent already.
    const linksLast = !nested.planner.dialect.createLinksFirst && step.steps.length > 0;
    const link: Action = { kind: "link", via: nested.via, reuse: linksLast && mayLink(step.steps, nested.via) };
    const actions = [
      link,
      ...edgeActions(nested, item.get("edge"), "CREATE"),
      ...linkEffects(nested, { type, isNew: true }),
    ];
    return [
      ...refuseSecond(nested),
      linksLast ? { ...step, finalActions: actions } : { ...step, actions: [...step.actions, ...actions] },
    ];
  });
}

function linkActions(nested: NestedField, item: Input): Action[] {
  const { planner, field, via } = nested;
  const overwrite = item.get("overwrite")?.value !== false;
  const message = `${coordinate(field)} required exactly once for a specific ${field.target.name}`;
  const refusal: Action = { kind: "refuseIfLinked", via, failure: { code: "CONSTRAINT_VIOLATION", message } };
  return [
    ...(!overwrite && field.list ? [refusal] : []),
    { kind: "link", via, reuse: planner.dialect.connectReusesRelationship ? overwrite : !field.list },
    ...edgeActions(nested, item.get("edge"), "CREATE"),
  ];
}

function connect(nested: NestedField, item: Input): Step[] {
  const { planner, field, parent } = nested;
  const link = linkActions(nested, item);
  const further = item.get("connect")?.items() ?? [];
  const steps = matching(nested, item.get("where")).map(([type, condition]): Step => {
    const binding = bind(planner.statement, { entity: type }, type, { operation: "CREATE_RELATIONSHIP", condition });
    const checks = [
      ...planner.rulesAfter({ type, operation: "CREATE_RELATIONSHIP" }),
      // As in 5.12, the nodes along a chain of connects are held to their to-one fields like updated ones.
      ...(further.length > 0 || parent.isConnected ? ownCardinality(planner, type, { isNew: false }) : []),
    ];
    const linking = [...link, ...linkEffects(nested, { type, isNew: false })];
    return {
      nodes: { kind: "match", binding, locks: true },
      ...(planner.dialect.connectLinksFirst
        ? { actions: [...checks, ...linking] }
        : { actions: checks, finalActions: linking }),
      steps: further.flatMap((input) => nestedSteps(planner, { type, isNew: false, isConnected: true }, input)),
    };
  });
  const mustBeEmpty = field.target.kind === "interface" && !parent.isConnected;
  return [...(mustBeEmpty ? refuseSecond(nested) : []), ...steps];
}

function connectOrCreate(nested: NestedField, item: Input): Step[] {
  const { planner, via } = nested;
  const type = defined(nested.members[0], "the type to connect or create");
  const { key, fields } = identifyingKey(defined(item.get("where")?.get("node"), "the node to find"));
  const onCreate = item.get("onCreate");
  const writes = planProperties(planner, type, onCreate?.get("node"), "CREATE", fields);
  const exempt = { kind: "compare", value: { kind: "isNew" }, operator: "eq", operand: true } as const;
  const gates = gatesOf(planner.statement, type, {
    operation: "CREATE_RELATIONSHIP",
    otherUses: lookupBy(fields),
    exempt,
  });
  return [
    {
      nodes: { kind: "merge", labels: labelsOf(planner.statement, type), key, onCreate: writes },
      actions: [
        ...creationEffects(planner, type, writes, "new"),
        ...gates.map((gate): Action => ({ kind: "gate", on: "node", gate })),
        ...planner.rulesAfter({ type, operation: "CREATE_RELATIONSHIP" }),
        { kind: "link", via, reuse: true, onCreate: edgeWrites(nested, onCreate?.get("edge"), "CREATE") },
        ...linkEffects(nested, { type, isNew: false }),
      ],
    },
  ];
}

function disconnect(nested: NestedField, item: Input): Step[] {
  const { planner, route } = nested;
  return matching(nested, item.get("where")).map(([type, condition]): Step => ({
    nodes: {
      kind: "match",
      binding: bind(planner.statement, route, type, { operation: "DELETE_RELATIONSHIP", condition }),
      locks: true,
    },
    actions: [
      ...planner.rulesAfter({ type, operation: "DELETE_RELATIONSHIP" }),
      ...linkEvent(nested, type, "delete_relationship"),
      { kind: "delete", side: "edge" },
    ],
    steps: nestedSteps(planner, { type, isNew: false }, item.get("disconnect")),
  }));
}

function remove(nested: NestedField, item: Input): Step[] {
  return matching(nested, item.get("where")).map(([type, condition]) =>
    deleteStep(nested.planner, nested.route, type, condition, item.get("delete")),
  );
}

function update(nested: NestedField, item: Input, where: Input | undefined): Step[] {
  const edge = item.get("edge");
  const properties = edge || nested.planner.dialect.updateAlwaysTouches ? edgeActions(nested, edge, "UPDATE") : [];
  return matching(nested, where).map(([type, condition]) => {
    const step = updateStep(nested.planner, type, { route: nested.route, condition, input: item.get("node") });
    return { ...step, actions: [...properties, ...step.actions] };
  });
}

const WRITES: Record<NestedWrite, (nested: NestedField, item: Input) => Step[]> = {
  create,
  connect,
  connectOrCreate,
  disconnect,
  delete: remove,
};

/** The order of the writes in one object. A to-one field is always emptied before it is filled. */
function orderOf({ planner, parent, field }: NestedField): (NestedWrite | "update")[] {
  if (parent.isNew) return ["create", "connect", "connectOrCreate"];
  return field.list && !planner.dialect.removesFirst
    ? ["update", "create", "connect", "connectOrCreate", "delete", "disconnect"]
    : ["delete", "disconnect", "update", "connect", "connectOrCreate", "create"];
}

function stepsAlong(nested: NestedField, input: Input, only: NestedWrite | undefined): Step[] {
  const stepsOf = (write: NestedWrite | "update", item: Input, where?: Input): Step[] =>
    behindParentRules(
      nested,
      write,
      write === "update" ? update(nested, item, item.get("where") ?? where) : WRITES[write](nested, item),
    );
  if (only) return input.items().flatMap((item) => stepsOf(only, item));
  return input
    .items()
    .flatMap((object) =>
      orderOf(nested).flatMap((write) =>
        (object.get(write)?.items() ?? []).flatMap((item) => stepsOf(write, item, object.get("where"))),
      ),
    );
}

/** The writes that an input asks for along the parent's relationships. */
export function nestedSteps(planner: WritePlanner, parent: Parent, input: Input | undefined): Step[] {
  return (input?.entries() ?? []).flatMap((entry) => {
    const { meaning } = entry;
    const field = meaning?.kind === "nested" ? parent.type.fields.get(meaning.field.name) : undefined;
    if (meaning?.kind !== "nested" || field?.kind !== "relationship") return [];

    const directed = along(planner.statement, field, { directed: true });
    const route = planner.dialect.writesFollowQueryDirection ? along(planner.statement, field) : directed;
    const nested = { planner, parent, field, route, via: directed.via, members: field.target.members };
    if (meaning.field.target.kind !== "union") return stepsAlong(nested, entry, meaning.write);
    return nested.members.flatMap((member) => {
      const part = entry.get(member.name);
      return part ? stepsAlong({ ...nested, members: [member] }, part, meaning.write) : [];
    });
  });
}
