import type { GraphQLError, GraphQLInputObjectType } from "graphql";
import { readAll } from "../../model/directives.js";
import type { NodeType } from "../../model/model.js";
import { fieldsOf } from "../../model/navigate.js";
import { problem } from "../../model/problems.js";
import type { Api } from "../api.js";
import { whereInput } from "../filters/where.js";
import { eventWhere, relationshipsWhere } from "../subscriptions/filters.js";
import { conditionFaults } from "./rule-conditions.js";

/** What the `where` of a `@subscriptionsAuthorization` rule may ask about, beside the token. */
export function ruleParts(internal: Api, type: NodeType): Record<string, GraphQLInputObjectType> {
  const [node, relationship] = [eventWhere(internal, type), relationshipsWhere(internal, type)];
  return { ...(node && { node }), ...(relationship && { relationship }) };
}

/** A rule that is misplaced or names what is not there would guard nothing, so no option turns this check off. */
export function* checkSubscriptionRules(internal: Api): Iterable<GraphQLError> {
  const { model } = internal;
  for (const owner of model.owners.values()) {
    for (const { definition } of [owner, ...fieldsOf(owner)]) {
      for (const { filter, directive } of readAll(definition, "subscriptionsAuthorization")) {
        if (owner.kind !== "node") {
          if (owner.kind !== "interface" || definition === owner.definition)
            yield problem(
              `@subscriptionsAuthorization needs a node type or one's field, and ${owner.name} is none.`,
              directive,
            );
          continue;
        }
        const inputs = { jwt: whereInput(internal, model.claims), ...ruleParts(internal, owner) };
        const parts = Object.fromEntries(Object.entries(inputs).map(([name, input]) => [name, () => input]));
        for (const fault of filter.flatMap(({ where }) => conditionFaults(where, parts)))
          yield problem(`Invalid @subscriptionsAuthorization rule: ${fault}`, directive);
      }
    }
  }
}
