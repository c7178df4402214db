// Makes the object that a subscriber is sent for an event.
import { getNamedType, isAbstractType, type GraphQLObjectType, type GraphQLSchema } from "graphql";
import { eventMeaning } from "../model/events.js";
import { originOf } from "../model/meaning.js";
import type { Field } from "../model/model.js";
import { storedAs } from "../model/navigate.js";
import type { SubscriptionsEvent } from "../options.js";
import { CODECS, codecOf } from "../scalars/json.js";
import type { EventProperties, Link } from "./event-filter.js";
import type { Properties } from "./matching.js";

/** One event as one subscribed type sees it. */
export interface EventView extends EventProperties {
  readonly event: SubscriptionsEvent;
  readonly previous?: Properties;
  readonly link?: Link;
}

function valueOf(field: Field, properties: Properties): unknown {
  const key = storedAs(field)?.key;
  return CODECS[codecOf(field)](key !== undefined && Object.hasOwn(properties, key) ? properties[key] : null);
}

/** The value of one of the subscription types. `properties` are those that its own values come from. */
export function payloadOf(
  schema: GraphQLSchema,
  type: GraphQLObjectType,
  view: EventView,
  properties: Properties = {},
): Record<string, unknown> | null {
  const { event, link } = view;
  const payload: Record<string, unknown> = { __typename: type.name };
  for (const definition of Object.values(type.getFields())) {
    const meaning = eventMeaning(definition);
    const beneath = (from?: Properties): unknown => {
      const named = getNamedType(definition.type);
      const object = isAbstractType(named)
        ? schema.getPossibleTypes(named).find((each) => originOf(each) === link?.target)
        : (named as GraphQLObjectType);
      return object ? payloadOf(schema, object, view, from) : null;
    };
    const value = (): unknown => {
      switch (meaning?.kind) {
        case "value":
          return valueOf(meaning.field, properties);
        case "event":
        case "timestamp":
          return event[meaning.kind];
        case "entity":
          return event.id;
        case "fieldName":
          return link?.field.name;
        case "previous":
        case "subject":
        case "related":
          return beneath(view[meaning.kind]);
        case "relationship":
          return meaning.field === link?.field ? beneath(view.edge) : null;
        default:
          return beneath();
      }
    };
    payload[definition.name] = value();
    // A union's member with no stored values has no payload, and `node` cannot be null.
    if (meaning?.kind === "related" && !payload[definition.name]) return null;
  }
  return payload;
}
