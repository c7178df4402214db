import { beforeAll, expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";

const MET = `@cypher(statement: "MATCH (this)-[:MET]-(p) RETURN p ORDER BY p.rating", arguments: true)`;
const typeDefs = `
  type Player implements Opponent @node @limit(max: 3)
    @authorization(filter: [{ requireAuthentication: false, where: { node: { NOT: { name_IN: ["Hidden"] } } } }]) {
    name: String!
    rating: Int
    rivals: [Player!]! ${MET}
    opponents: [Opponent!]! ${MET}
    above(least: Int!): [Player!]!
      @cypher(statement: "MATCH (p:Player) WHERE p.rating >= $least RETURN p LIMIT toInteger($limit)", arguments: true)
    best: String @customResolver(requires: "rivals(where: { rating_LT: 2000 }) { name }")
  }
  type Engine implements Opponent @node { name: String!  rating: Int }
  interface Opponent { name: String!  rating: Int }
  type Query { rated: [Player!]! @cypher(statement: "MATCH (p:Player) WHERE p.rating > 0 RETURN p", arguments: true) }`;
const resolvers = { Player: { best: ({ rivals }) => rivals.at(-1).name } };
const named = (...names) => names.map((name) => ({ name }));

beforeAll(() =>
  seed(`CREATE (ada:Player { name: "Ada" })
    FOREACH (p IN [["Åsa", 900], ["Ben", 1500], ["Hidden", 1700], ["李", 1800], ["Dee", 2100]] |
      CREATE (ada)-[:MET]->(:Player { name: p[0], rating: p[1] }))
    CREATE (ada)-[:MET]->(:Engine { name: "Fritz", rating: 2800 })`),
);

test.each([
  [5, (paging) => `options: { ${paging} }`],
  [6, (paging) => paging],
  [7, (paging) => paging],
])("under api %i a @cypher list is filtered, sorted and paged in one statement", async (version, paged) => {
  const api = await build(typeDefs, { api: version, resolvers, subgraph: true });
  const { data, errors, statements } = await api.send(
    `{ players(where: { name_IN: ["Ada"] }) {
      inOwnOrder: rivals { name }
      rivals(where: { rating_LT: 2000 }, ${paged("sort: [{ rating: DESC }], offset: 1, limit: 9")}) { name }
      opponents(where: { rating_GT: 2000 }, ${paged("sort: [{ name: DESC }]")}) { __typename name }
      above(least: 1800, ${paged("sort: [{ rating: ASC }], limit: 1")}) { name }
      best
    } }`,
    undefined,
    { cypherParams: { limit: 9 } },
  );
  expect(errors).toBeUndefined();
  expect(statements).toHaveLength(1);
  expect(data.players).toEqual([
    {
      inOwnOrder: named("Åsa", "Ben", "李"),
      rivals: named("Ben", "Åsa"),
      opponents: [
        { __typename: "Engine", name: "Fritz" },
        { __typename: "Player", name: "Dee" },
      ],
      above: named("李"),
      best: "李",
    },
  ]);
  expect(await api.data(`{ rated(${paged("sort: [{ rating: DESC }], limit: 1")}) { name } }`)).toEqual({
    rated: named("Dee"),
  });
});

test("an implementation takes the arguments that its interface takes", async () => {
  const api = await build(`
    interface Opponent { rating: Int  rivals: [Opponent!]! ${MET} }
    type Player implements Opponent { name: String  rating: Int
      rivals: [Player!]! @cypher(statement: "MATCH (this)-[:MET]->(p:Player) RETURN p") }`);
  const { players } = await api.data(`{ players(where: { name: "Ada" }) { rivals(where: { rating: 900 }) { name } } }`);
  expect(players).toEqual([{ rivals: named("Åsa") }]);
});

test.each([
  [`rival: Player ${MET}`, "which needs a list of nodes"],
  [`ratings: [Int] ${MET}`, "which needs a list of nodes"],
  [`rivals(limit: Int): [Player!]! ${MET}`, `so "limit" is generated. Rename your own argument.`],
])("refuses %s", async (field, message) => {
  const library = new Neo4jGraphQL({ typeDefs: `type Player { name: String ${field} }` });
  await expect(library.getSchema()).rejects.toThrow(message);
});
