import { Neo4jGraphQL as Five } from "neo4j-graphql-5";
import { Neo4jGraphQL as Six } from "neo4j-graphql-6";
import { Neo4jGraphQL as Seven } from "neo4j-graphql-7";

/** Each value of `api`, with the class of the `@neo4j/graphql` that it stands for. */
export const RIVALS = [
  [5, Five],
  [6, Six],
  [7, Seven],
] as const;
