import { GraphQLEnumType, GraphQLFloat, GraphQLString, Kind, parseType, type GraphQLNamedType } from "graphql";
import { nameNode } from "../../model/definitions.js";
import { findDirective } from "../../model/directives.js";
import { EVENT_NAMES, isAboutRelationship, offeredEvents } from "../../model/events.js";
import type { NodeType, SubscriptionEvent } from "../../model/model.js";
import { lowerFirst, pascalCase, upperFirst } from "../../model/names.js";
import { nodeTypes } from "../../model/navigate.js";
import type { Api, OutputFields } from "../api.js";
import { plain, required } from "../builders.js";
import { eventWhere, relationshipEventWhere } from "./filters.js";
import { connectedRelationships, eventField, payloadType, visibility } from "./payloads.js";

function eventsOf(api: Api, type: NodeType): SubscriptionEvent[] {
  const isExplicit = findDirective(type.definition, "subscription") !== undefined;
  // The subgraph that owns an entity has its subscriptions.
  if (api.baseName(type) !== type.name && !isExplicit) return [];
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

function topicField(api: Api, type: NodeType, event: SubscriptionEvent): OutputFields {
  const baseName = api.baseName(type);
  const singular = baseName === type.name ? type.singular : lowerFirst(baseName);
  const happening = pascalCase(event.toLowerCase());
  const verb = event.replace("RELATIONSHIP_", "").toLowerCase();
  const payload = payloadType(api, type);
  const state = (name: string, kind: "previous" | "subject"): OutputFields =>
    payload ? { [name]: eventField(required(payload), { kind }) } : {};

  let own = {
    ...(event === "UPDATED" && state("previousState", "previous")),
    ...state(verb + upperFirst(singular), "subject"),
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
    api.object(`${upperFirst(singular)}${happening}Event`, type, () => ({ ...commonFields(api), ...own })),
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
