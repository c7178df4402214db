// The way along a relationship for many steps.
import { GraphQLError } from "graphql";
import type { StatementContext } from "../../context/statement.js";
import type { Entity, Hops, NodeType } from "../../model/model.js";
import { bind } from "../access/bind.js";
import type { Binding, HopsFeed, Via } from "../data/read.js";

/** The nodes of a type that the caller may read. Where the whole type is refused them, no way leads through it. */
function readable(statement: StatementContext, type: NodeType): Binding[] {
  try {
    return [bind(statement, { entity: type }, type, { operation: "READ" })];
  } catch (error) {
    const code = error instanceof GraphQLError && error.extensions.code;
    if (code === "UNAUTHENTICATED" || code === "FORBIDDEN") return [];
    throw error;
  }
}

/** A `where` picks among the nodes that are reached, and has no say in which ones a way may pass. */
export function hopsFeed(statement: StatementContext, target: Entity, via: Via, { min, max }: Hops): HopsFeed {
  return { kind: "hops", via, min, max, through: target.members.flatMap((type) => readable(statement, type)) };
}
