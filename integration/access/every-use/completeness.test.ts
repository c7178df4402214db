// A new feature cannot stay out of the matrix unnoticed.
import { GraphQLInt, parse, visit } from "graphql";
import { expect, test } from "vitest";
import { DIRECTIVES } from "../../../src/model/directive-schema.js";
import { gallery, typeDefs } from "./gallery.js";
import { usesOf } from "./walk.js";

/** Directives, and arguments of directives, that give a client no new way to use a field. */
const ADD_NO_USE = `
  alias auth authentication authorization coalesce default filterable generate id jwt jwtClaim limit neo4j__computed plural populatedBy
  private query selectable settable sortable subscriptionsAuthorization timestamp
  customResolver.terminating declareRelationship.aggregate declareRelationship.nestedOperations node.labels
  relationship.aggregate relationship.nestedOperations relationship.queryDirection subscription.events
  declareRelationship.arguments declareRelationship.connection relationship.arguments relationship.connection
  unique.constraintName`.split(/\s+/);

test("each directive and each of its arguments is in gallery.ts, unless it adds no use of a field", () => {
  const known = new Set(ADD_NO_USE);
  visit(parse(typeDefs({ api: 7, subgraph: true })), {
    Directive({ name, arguments: given }) {
      known.add(name.value);
      for (const argument of given) known.add(`${name.value}.${argument.name.value}`);
    },
  });
  const all = [...DIRECTIVES.values()]
    .filter(({ name }) => !ADD_NO_USE.includes(name))
    .flatMap(({ name, args }) => [name, ...args.map((argument) => `${name}.${argument.name}`)]);
  expect(all.filter((name) => !known.has(name))).toEqual([]);
});

test("the walk fails on an argument or input field that it has not been taught", async () => {
  const { schema } = await gallery({ api: 5 });
  const novel = { name: "novel", type: GraphQLInt };
  schema.getType("ArtistWhere").getFields().novel = { ...novel, extensions: { neo4j: { kind: "novel" } } };
  expect(() => usesOf(schema)).toThrow("The matrix cannot exercise ArtistWhere.novel.");
  schema.getQueryType().getFields().rooms.args.push(novel);
  expect(() => usesOf(schema)).toThrow("The matrix cannot exercise Query.rooms(novel:).");
});
