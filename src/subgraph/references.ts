import DataLoader from "dataloader";
import type { GraphQLResolveInfo } from "graphql";
import { refusal } from "../errors.js";
import type { Entity, Key } from "../model/model.js";
import { propertiesOf } from "../model/navigate.js";
import { admitsAbsent, chooseKey, planEntities, type Lookup, type Representation } from "../plan/entities.js";
import { parseLeaf } from "../plan/representations.js";
import { newRequest } from "../plan/request.js";
import type { Selection, Shape } from "../plan/shape.js";
import { decode, type Data } from "../resolvers/decode.js";
import { fetchRow } from "../resolvers/query.js";
import { withNodesFetched } from "../resolvers/returned-nodes.js";
import { inCall, selectionOf, type Call, type Runtime } from "../resolvers/runtime.js";
import { resolverIn } from "../resolvers/user-resolvers.js";

export type ReferenceResolver = (representation: Representation, context: unknown, info: GraphQLResolveInfo) => unknown;

/** The user's own scalars and enums are serialised on the way out, so those that stand in for stored values are parsed. */
function asStored({ caller }: Call, entity: Entity): (representation: Representation) => Representation {
  const custom = propertiesOf(entity).filter(({ leaf, builtIn }) => leaf && !builtIn);
  return (representation) => {
    const given = custom.filter(({ name }) => representation[name] != null);
    if (given.length === 0) return representation;
    return {
      ...representation,
      ...Object.fromEntries(
        given.map((field) => [field.name, parseLeaf(caller, field, representation[field.name], field.name)]),
      ),
    };
  };
}

async function lookUp(
  call: Call,
  entity: Entity,
  key: Key,
  selection: Selection,
  lookups: readonly Lookup[],
): Promise<(Data | Error | null)[]> {
  const request = newRequest(call.caller);
  const query = planEntities(request, entity, key, lookups, selection);
  const shape = query.shape as Extract<Shape, { kind: "rows" }>;
  const single = { ...shape, list: false };
  const parse = asStored(call, entity);
  const rows = (await fetchRow(request, query)) as unknown[][][];

  const answer = ({ representation, values }: Lookup, row: unknown[][]): Data | null => {
    const matches = row[shape.slot]?.length ?? 0;
    if (matches > 1)
      throw refusal("CONSTRAINT_VIOLATION", `The key of this ${entity.name} matches more than one node.`);
    if (matches === 0 && !(entity.foreign && entity.kind === "node" && admitsAbsent(entity, query.rules, values)))
      return null;
    return decode(single, row, { given: parse(representation), absent: matches === 0 }) as Data;
  };
  return lookups.map((lookup, index) => {
    try {
      return answer(lookup, rows[index] ?? []);
    } catch (error) {
      return error as Error;
    }
  });
}

function load(call: Call, entity: Entity, representation: Representation): Promise<Data | null> | null {
  const lookup = chooseKey(call.caller, entity, representation);
  if (!lookup) return null;
  const { batches, info } = call;
  const byCall = (batches.get(lookup.key) ?? new Map()) as Map<unknown, DataLoader<Lookup, Data | null>>;
  let loader = byCall.get(info.fieldNodes);
  if (!loader) {
    loader = new DataLoader((lookups) => lookUp(call, entity, lookup.key, entitiesSelection(call), lookups), {
      cache: false,
    });
    batches.set(lookup.key, byCall.set(info.fieldNodes, loader));
  }
  return loader.load(lookup);
}

function entitiesSelection(call: Call): Selection {
  return selectionOf(call, call.runtime.model.definitions.rootNames.query, "_entities");
}

/** It rejects and never throws, since `@apollo/subgraph` would fail the whole call for one entry that throws. */
export function referenceResolver(runtime: Runtime, entity: Entity): ReferenceResolver {
  const own = resolverIn(runtime, entity.name, "__resolveReference") as ReferenceResolver | undefined;
  return async (representation, context, info) =>
    await inCall(runtime, context, info, (call) =>
      own
        ? withNodesFetched(call, entity, entitiesSelection(call), own(representation, call.caller.context, info))
        : load(call, entity, representation),
    );
}
