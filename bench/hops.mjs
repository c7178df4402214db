// `hops` against hand-written Cypher, since neither rival has it.
import { parse } from "graphql";
import { Neo4jGraphQL, execute } from "neo4j-subgraph-kit";
import { race } from "./measure.mjs";

const typeDefs = `
  type Folder { id: Int!  below: [Folder!]! @relationship(type: "HOLDS", direction: OUT, hops: { min: 1 }) }
  type Person { id: Int!  network: [Person!]! @relationship(type: "KNOWS", direction: OUT, hops: { max: 3 }) }`;

/** A tree with ten folders in each, and a graph in which each person knows fifty others. */
const GRAPHS = [
  "MATCH (n:Folder|Person) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 1000 ROWS",
  "CREATE CONSTRAINT IF NOT EXISTS FOR (n:Folder) REQUIRE n.id IS UNIQUE",
  "CREATE CONSTRAINT IF NOT EXISTS FOR (n:Person) REQUIRE n.id IS UNIQUE",
  "UNWIND range(0, 99999) AS i CALL (i) { CREATE (:Folder {id: i}) } IN TRANSACTIONS OF 5000 ROWS",
  `UNWIND range(1, 99999) AS i CALL (i) {
     MATCH (parent:Folder {id: (i - 1) / 10}), (child:Folder {id: i}) CREATE (parent)-[:HOLDS]->(child)
   } IN TRANSACTIONS OF 5000 ROWS`,
  "UNWIND range(0, 1999) AS i CREATE (:Person {id: i})",
  `UNWIND range(0, 1999) AS i CALL (i) {
     UNWIND range(1, 50) AS k MATCH (a:Person {id: i}), (b:Person {id: (i * 31 + k * k * 17 + k) % 2000}) CREATE (a)-[:KNOWS]->(b)
   } IN TRANSACTIONS OF 100 ROWS`,
  "CALL db.prepareForReplanning()",
];

/** The ways that a person would write the search. They skip the check of labels on the way, which the kit makes. */
function searches(label, type, max = "") {
  const start = `MATCH (a:${label} {id: 0})`;
  return [
    `${start}-[:${type}*1..${max}]->(b) WITH DISTINCT a, b WHERE b <> a`,
    `${start} MATCH ANY SHORTEST (a)-[:${type}]->{1,${max}}(b) WHERE b <> a`,
  ];
}

function workloads(title, root, field, statements) {
  const query = (selection) => `{ ${root}(where: { id: 0 }) { ${selection} } }`;
  return [
    {
      title: `${title}, counted`,
      query: query(`${field}Aggregate { count }`),
      statements: statements.map((search) => `${search} RETURN count(b) AS answer`),
      shape: (count) => ({ [root]: [{ [`${field}Aggregate`]: { count: Number(count) } }] }),
    },
    {
      title: `${title}, listed`,
      query: query(`${field} { id }`),
      statements: statements.map((search) => `${search} RETURN collect(b.id) AS answer`),
      shape: (ids) => ({ [root]: [{ [field]: ids.map((id) => ({ id: id.toNumber() })) }] }),
    },
  ];
}

const WORKLOADS = [
  // A tree has one way to each node, so it needs no DISTINCT.
  ...workloads("All below the root of a tree of 100,000", "folders", "below", [
    "MATCH (:Folder {id: 0})-[:HOLDS*]->(b)",
    ...searches("Folder", "HOLDS"),
  ]),
  ...workloads("Within three steps, among 2,000 who each know 50", "people", "network", searches("Person", "KNOWS", 3)),
];

/** Yields each workload's title, and milliseconds: of the kit's whole request, its statement, and the fastest one by hand. */
export async function* hops(driver, seconds) {
  const session = driver.session();
  for (const statement of GRAPHS) await session.run(statement);
  const schema = await new Neo4jGraphQL({ typeDefs, driver }).getSchema();
  for (const { title, query, statements, shape } of WORKLOADS) {
    const document = parse(query);
    const byHand = (statement) => () => async () => [{ data: shape((await session.run(statement)).records[0].get(0)) }];
    let sent;
    const answer = await execute({ schema, document, contextValue: { onStatement: (each) => (sent = each) } });
    const runners = {
      request: () => async () => [await execute({ schema, document, contextValue: {} })],
      statement: () => () => session.run(sent.text, sent.parameters).then(() => [answer]),
      ...Object.fromEntries(statements.map((statement) => [statement, byHand(statement)])),
    };
    const { request, statement, ...others } = await race(driver, { title }, runners, seconds);
    yield [title, request.ms, statement.ms, Math.min(...Object.values(others).map(({ ms }) => ms))];
  }
  await session.close();
}
