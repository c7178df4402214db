import { isDeepStrictEqual } from "node:util";
import { getNamedType, type GraphQLField, type GraphQLObjectType } from "graphql";
import type { Api } from "../augment/api.js";
import { ruleParts } from "../augment/checks/subscription-rules.js";
import type { RequestContext } from "../context/request.js";
import type { SchemaContext } from "../context/schema.js";
import { StatementContext } from "../context/statement.js";
import { asError, defined } from "../errors.js";
import {
  EVENT_NAMES,
  eventMeaning,
  isAboutRelationship,
  reportedRelationships,
  type EventMeaning,
} from "../model/events.js";
import type { NodeType } from "../model/model.js";
import type { SubscriptionsEvent } from "../options.js";
import { authenticate } from "../plan/access/rules.js";
import type { Selection } from "../plan/data/shape.js";
import { Arguments } from "../plan/inputs/input.js";
import { returnedType } from "../plan/read/selection.js";
import { selectionOf, withCall, withView } from "../resolvers/call.js";
import { fetchNode } from "../resolvers/returned-nodes.js";
import { isRecord } from "../scalars/json.js";
import { admitSelection, mayHearOf } from "./admission.js";
import { listen } from "./dispatch.js";
import { EventFilter, type EventProperties, type Link } from "./event-filter.js";
import { payloadOf, type EventView } from "./payload.js";
import { Stream } from "./stream.js";

type Topic = Extract<EventMeaning, { kind: "topic" }>;

function viewOf(event: SubscriptionsEvent, type: NodeType, link: Link | undefined): EventView | undefined {
  if ("typename" in event) {
    const { old, new: current } = event.properties;
    if (isDeepStrictEqual(old, current)) return undefined;
    return { event, previous: old, subject: current ?? old };
  }
  if (link?.field.type !== event.relationshipName) return undefined;
  const { from, to, relationship: edge } = event.properties;
  const fits = (start: NodeType, end: NodeType): boolean =>
    event.fromTypename === start.name && event.toTypename === end.name;
  if (link.field.direction === "OUT")
    return fits(type, link.target) ? { event, link, edge, subject: from, related: to } : undefined;
  return fits(link.target, type) ? { event, link, edge, subject: to, related: from } : undefined;
}

/** An update is filtered by the node as it was. */
function propertiesToFilter(view: EventView): EventProperties {
  return { ...view, subject: view.previous ?? view.subject };
}

function expiryOf({ claims, settings }: RequestContext): number | undefined {
  const tolerance = settings.features.authorization?.verifyOptions?.clockTolerance;
  return typeof claims?.exp === "number"
    ? (claims.exp + (typeof tolerance === "number" ? tolerance : 0)) * 1000
    : undefined;
}

function open(
  request: RequestContext,
  internal: Api,
  { type, event }: Topic,
  selection: Selection,
  args: Arguments,
): Stream<object> {
  authenticate(request, type, "SUBSCRIBE");
  const subscription = {
    type,
    event,
    where: args.get("where"),
    selected: admitSelection(request, selection),
    ruleParts: (owner: NodeType) => ruleParts(internal, owner),
  };
  const links = isAboutRelationship(event)
    ? reportedRelationships(type).flatMap((field) => field.target.members.map((target) => ({ field, target })))
    : [undefined];
  const filters = links
    .map((link) => ({ link, filter: new EventFilter(new StatementContext(request), subscription, link) }))
    .filter(({ link }) => !link || mayHearOf(request, link.field));
  const result: GraphQLObjectType = returnedType(selection);
  const { engine, limits } = request.settings;

  return new Stream({ capacity: limits.subscriptionBuffer, expires: expiryOf(request) }, (stream) =>
    listen(defined(engine, "the engine").events, EVENT_NAMES[event], type.name, (published) => {
      // The engine calls each subscriber in turn, so one's failure must not reach the writer or the others.
      try {
        for (const { link, filter } of filters) {
          const view = viewOf(published, type, link);
          if (!view || !filter.covers(propertiesToFilter(view))) continue;
          return stream.push(() => defined(payloadOf(selection.document.schema, result, view), "the event"));
        }
      } catch (error) {
        stream.end(asError(error));
      }
    }),
  );
}

/** An event's payload holds the element id of its `entity`, which is read only if it is selected. */
function attachEntity(schema: SchemaContext, event: GraphQLObjectType): void {
  for (const definition of Object.values(event.getFields())) {
    const meaning = eventMeaning(definition);
    if (meaning?.kind !== "entity") continue;
    definition.resolve ??= (payload: Record<string, string>, _args, context, info) =>
      withCall(schema, context, info, (call) => {
        const id = payload[definition.name];
        return id ? fetchNode(call, meaning.type, selectionOf(call, event.name, definition.name), id) : null;
      });
  }
}

function attach(
  schema: SchemaContext,
  internal: Api,
  parent: string,
  definition: GraphQLField<unknown, unknown>,
  topic: Topic,
): void {
  const given = definition.resolve;
  attachEntity(schema, getNamedType(definition.type) as GraphQLObjectType);
  definition.subscribe = (_source, args: Record<string, unknown>, context, info) =>
    withCall(schema, context, info, (call) => {
      const selection = selectionOf(call, parent, definition.name);
      return open(call.request, internal, topic, selection, new Arguments(selection, args));
    });
  definition.resolve = (source, args, context, info) => {
    if (source instanceof Error) throw source;
    if (!isRecord(source) || source.__typename === undefined)
      throw new Error(`${definition.name} can only be subscribed to, as over a WebSocket.`);
    return given ? withView(schema, context, info, (view) => given(source, args, view, info)) : source;
  };
}

/** `internal` is the view in which access rules are read. A `subscribe` of the user's own wins over ours. */
export function attachSubscriptions(schema: SchemaContext, internal: Api): void {
  const root = schema.built.getSubscriptionType();
  for (const definition of Object.values(root?.getFields() ?? {})) {
    const meaning = eventMeaning(definition);
    if (root && meaning?.kind === "topic" && !definition.subscribe)
      attach(schema, internal, root.name, definition, meaning);
  }
}
