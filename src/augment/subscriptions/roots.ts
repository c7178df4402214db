import { GraphQLEnumType, GraphQLFloat, GraphQLString, Kind, parseType, type GraphQLNamedType } from "graphql";
import { nameNode } from "../../model/definitions.js";
import { findDirective } from "../../model/directives.js";
import { EVENT_NAMES, isAboutRelationship, offeredEvents } from "../../model/events.js";
import type { NodeType, SubscriptionEvent } from "../../model/model.js";
import { pascalCase, upperFirst } from "../../model/names.js";
import { nodeTypes } from "../../model/navigate.js";
import type { Api, OutputFields } from "../api.js";
import { plain, required } from "../builders.js";
import { typeOf } from "../outputs/objects.js";
import { eventWhere, relationshipEventWhere } from "./filters.js";
import { connectedRelationships, eventField, payloadType, visibility } from "./payloads.js";

function eventsOf(api: Api, type: NodeType): SubscriptionEvent[] {
  const isExplicit = findDirective(type.definition, "subscription") !== undefined;
  // The subgraph that owns an entity has its subscriptions.
  if (api.isForeign(type) && !isExplicit) return [];
  return offeredEvents(api.model, api.settings, type);
}

function commonFields(api: Api): OutputFields {
  const values = Object.fromEntries(Object.values(EVENT_NAMES).map((value) => [value.toUpperCase(), { value }]));
  const names = api.generated("EventType", "shared", (config) => new GraphQLEnumType({ ...config, values }));
  return {
    event: eventField(required(names), { kind: "event" }),
    timestamp: eventField(required(GraphQLFloat), { kind: "timestamp" }),
  };
}

/** The node in its own type, to which a router can add other subgraphs' fields. */
function entityField(api: Api, type: NodeType, event: SubscriptionEvent): OutputFields {
  const isEntity = api.options.subgraph !== undefined && type.keys.some(({ resolvable }) => resolvable);
  if (!isEntity || (event !== "CREATED" && event !== "UPDATED")) return {};
  const description = "The node as it is when the event is delivered, or null if it is gone or hidden.";
  return { entity: { ...eventField(typeOf(api, type), { kind: "entity", type }), description } };
}

function topicField(api: Api, type: NodeType, event: SubscriptionEvent): OutputFields {
  const baseName = api.baseName(type);
  const singular = api.singular(type);
  const happening = pascalCase(event.toLowerCase());
  const verb = event.replace("RELATIONSHIP_", "").toLowerCase();
  const payload = payloadType(api, type);
  const state = (name: string, kind: "previous" | "subject"): OutputFields =>
    payload ? { [name]: eventField(required(payload), { kind }) } : {};

  let own = {
    ...(event === "UPDATED" && state("previousState", "previous")),
    ...state(verb + upperFirst(singular), "subject"),
    ...entityField(api, type, event),
  };
  let where = eventWhere(api, type);
  if (isAboutRelationship(event)) {
    const relationships = connectedRelationships(api, type);
    if (!relationships) return {};
    const names = {
      type: `${baseName}${happening}SubscriptionWhere`,
      node: singular,
      relationship: `${verb}Relationship`,
    };
    where = relationshipEventWhere(api, type, names);
    own = {
      ...state(singular, "subject"),
      relationshipFieldName: eventField(required(GraphQLString), { kind: "fieldName" }),
      [names.relationship]: eventField(required(relationships), { kind: "relationships" }),
    };
  }
  const name = singular + happening;
  const result = required(
    api.object(`${api.rootBaseName(type, "singular")}${happening}Event`, type, () => ({
      ...commonFields(api),
      ...own,
    })),
  );
  // Federation forbids sharing a subscription, so of what passes to other root fields only the visibility does here.
  const astNode = {
    kind: Kind.FIELD_DEFINITION as const,
    name: nameNode(name),
    type: parseType(String(result), { noLocation: true }),
    directives: visibility(api, type.definition),
  };
  return { [name]: { ...eventField(result, { kind: "topic", type, event }), args: plain({ where }), astNode } };
}

/** The generated fields of `Subscription`. */
export function subscriptionFields(api: Api): OutputFields {
  if (!api.settings.engine) return {};
  const topics = nodeTypes(api.model).flatMap((type) =>
    eventsOf(api, type).map((event) => topicField(api, type, event)),
  );
  return Object.assign({}, ...topics) as OutputFields;
}

/** The payloads that may be reached only through an interface, where nothing else would put them in the schema. */
export function implementingPayloads(api: Api): GraphQLNamedType[] {
  if (!api.settings.engine) return [];
  const reached = [...api.model.entities.values()].filter(
    (entity) => entity.kind === "interface" && api.hasMade(`${api.baseName(entity)}EventPayload`),
  );
  return reached.flatMap(({ members }) => members.flatMap((member) => payloadType(api, member) ?? []));
}
