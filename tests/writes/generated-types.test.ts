import { expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { compileErrors } from "../support/compile.js";

const typeDefs = `
  enum Tier { GOLD PLAIN }
  type Member {
    email: String! @alias(property: "e-mail")
    tier: Tier
    joined: DateTime
    tags: [String!]
    home: Point
    network: [Member!]! @relationship(type: "KNOWS", direction: OUT, hops: { max: 3 })
    friends: [Member!]! @relationship(type: "KNOWS", direction: OUT, properties: "Friendship")
    rivals: [Member!]! @cypher(statement: "MATCH (this)--(m) RETURN m", arguments: true)
    reach: Int @customResolver(requires: "networkConnection { edges { hops } } rivals(options: { limit: 1 }) { tier }")
  }
  type Friendship @relationshipProperties { years: Int! }`;

test("the generated types fit the features, and know a validator's field and an event's properties", async () => {
  const types = await new Neo4jGraphQL({ typeDefs }).generateTypes();
  const use = `
    import type { Features, Neo4jGraphQLContext } from "neo4j-subgraph-kit";
    import * as v from "valibot";
    import { z } from "zod";
    import type { BeforeCommit, Resolvers, Validators } from "./types";
    type Context = Neo4jGraphQLContext & { user: string };

    const validators: Validators<Context> = {
      Member: {
        email: (email, { user }) => email.trim() + user,
        joined: z.iso.datetime(),
        tags: v.array(v.string()),
        tier: (tier) => { if (tier === "GOLD") throw new Error("sold out"); },
        home: async (home) => ({ ...home, latitude: Math.round(home.latitude) }),
      },
      Friendship: { years: z.number().min(0) },
    };
    const beforeCommit: BeforeCommit<Context> = async (events, { executionContext, user }) => {
      for (const each of events) {
        if (each.event === "update") await executionContext.run(user + each.properties.old["e-mail"].trim());
        if (each.event === "create") each.properties.new.joined?.toStandardDate();
        if (each.event === "create_relationship") each.properties.relationship.years.toFixed();
        // @ts-expect-error It is stored under another name.
        if (each.event === "delete") each.properties.old.email;
      }
    };
    export const features: Features = { validators, beforeCommit };
    export const untyped: Features = {
      validators: { Member: { email: (email: string) => email.trim(), tags: z.array(z.string()) } },
      beforeCommit: (events, { executionContext }) => executionContext.run("RETURN $count", { count: events.length }),
    };
    export const resolvers: Resolvers = {
      Member: { reach: ({ networkConnection, rivals }) => networkConnection.edges[0].hops + rivals.length },
    };
    // @ts-expect-error There is no such field.
    export const unknown: Validators = { Member: { mail: z.string() } };
    // @ts-expect-error The field holds a number.
    export const mistyped: Validators = { Friendship: { years: z.string() } };`;
  expect(compileErrors({ "types.ts": types, "use.ts": use })).toEqual([]);
});
