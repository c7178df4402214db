import type { GraphQLInputObjectType } from "graphql";
import { reportedRelationships } from "../../model/events.js";
import { inputMeaning } from "../../model/meaning.js";
import type { EdgeType, Field, InterfaceType, NodeType, Relationship } from "../../model/model.js";
import { fieldsOf, singleStepsOf } from "../../model/navigate.js";
import type { Api, InputFields } from "../api.js";
import { byType, inputField, logic, sides } from "../builders.js";
import { whereInput } from "../filters/where.js";

function isInEvent({ kind, leaf }: Field): boolean {
  return (kind === "property" && leaf) || kind === "globalId";
}

/** The part of a type's own filter that can be decided from an event, in whichever spelling that filter has. */
export function eventWhere(api: Api, type: NodeType | InterfaceType | EdgeType): GraphQLInputObjectType | undefined {
  if (!fieldsOf(type).some((field) => isInEvent(field) && api.allows(field, "filter"))) return undefined;
  const self: GraphQLInputObjectType = api.input(`${api.baseName(type)}SubscriptionWhere`, type, () => {
    const kept = Object.entries(whereInput(api, type).toConfig().fields).filter(([, field]) => {
      const meaning = inputMeaning(field);
      return meaning && ("field" in meaning && meaning.field ? isInEvent(meaning.field) : meaning.kind === "typename");
    });
    return { ...Object.fromEntries(kept), ...logic(self) };
  });
  return self;
}

function relationshipWhere(api: Api, field: Relationship): GraphQLInputObjectType | undefined {
  const { target, properties } = field;
  const baseName = api.relationshipBaseName(field);
  const ends = (type: NodeType | InterfaceType): InputFields =>
    sides(eventWhere(api, type), properties && eventWhere(api, properties));
  return api.inputIfAny(`${baseName}RelationshipSubscriptionWhere`, field, () =>
    target.kind === "union"
      ? byType(target.members, (member) =>
          api.inputIfAny(`${baseName}${member.name}SubscriptionWhere`, field, () => ends(member)),
        )
      : ends(target),
  );
}

/** A field for each relationship whose events are wanted. */
export function relationshipsWhere(api: Api, type: NodeType): GraphQLInputObjectType | undefined {
  return api.inputIfAny(`${api.baseName(type)}RelationshipsSubscriptionWhere`, type, () => {
    const fields: InputFields = {};
    for (const field of api.options.internal ? singleStepsOf(type) : reportedRelationships(type)) {
      const where = relationshipWhere(api, field);
      if (where)
        fields[field.name] = inputField(where, { kind: "related", field, quantifier: "some", connection: true });
    }
    return fields;
  });
}

export function relationshipEventWhere(
  api: Api,
  type: NodeType,
  names: { readonly type: string; readonly node: string; readonly relationship: string },
): GraphQLInputObjectType | undefined {
  const [node, relationships] = [eventWhere(api, type), relationshipsWhere(api, type)];
  if (!node && !relationships) return undefined;
  const self: GraphQLInputObjectType = api.input(names.type, type, () => ({
    ...logic(self),
    ...(node && { [names.node]: inputField(node, { kind: "side", side: "node" }) }),
    ...(relationships && { [names.relationship]: inputField(relationships, { kind: "side", side: "edge" }) }),
  }));
  return self;
}
