import { readFileSync } from "node:fs";
import { Neo4jGraphQLAuthJWTPlugin } from "@neo4j/graphql-plugin-auth";
import { SignJWT } from "jose";
import { expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { runExamples } from "../../tests/support/run-examples.js";
import { build, clientOf } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";

/** A client of the library that a page's JavaScript makes. */
async function clientFrom(page, typeDefs = undefined) {
  const [{ code }] = codeBlocks(page, "js");
  const make = new Function("Neo4jGraphQL", "typeDefs", "driver", `${code}; return library;`);
  return clientOf(await make(Neo4jGraphQL, typeDefs, driver).getSchema());
}

test("the queries in versions.md find the tea, each under its version and the next", async () => {
  await seed("CREATE (:Garden {name: 'Uji'})-[:GROWS]->(:Tea {name: 'Sencha', price: 8.0})");
  const [types, five, six, seven] = codeBlocks("docs/versions.md", "graphql").map(({ code }) => code);
  for (const [client, queries] of [
    [await build(types), [five]],
    [await build(types, { api: 6 }), [five, six]],
    [await clientFrom("docs/versions.md", types), [six, seven]],
  ] as const)
    for (const query of queries) {
      const { teas, gardensAggregate, gardensConnection } = await client.data(query);
      expect(teas).toEqual([{ name: "Sencha" }]);
      expect(gardensAggregate?.count ?? gardensConnection.aggregate.count.nodes).toBe(1);
    }
});

test("dates.md says what is returned, stored and given to a resolver", async () => {
  const [types, mutation] = codeBlocks("docs/dates.md", "graphql").map(({ code }) => code);
  const page = readFileSync(new URL("../../docs/dates.md", import.meta.url), "utf8");
  const rows = [...page.matchAll(/^\| `(.*?)` +\| `(.*?)` +\| `(.*?)`/gm)].map(([, input, five, seven]) => ({
    input,
    5: five,
    7: seven,
  }));
  expect(rows).toHaveLength(3);
  for (const api of [5, 7]) {
    const { data } = await build(types, { api });
    expect((await data(mutation)).createSailings.sailings).toEqual([{ leavesAt: /# "(.*)"/.exec(mutation)[1] }]);
    for (const row of rows) {
      await cypher("MATCH (n) DETACH DELETE n");
      await data(mutation.replace(/"2031.*?"/, `"${row.input}"`));
      expect(await cypher("MATCH (s:Sailing) RETURN toString(s.leavesAt) AS at")).toEqual([{ at: row[api] }]);
    }
  }
  const { data } = await clientFrom("docs/dates.md");
  expect(await data('{ year(at: "2031-12-31T23:00:00-05:00") }')).toEqual({ year: "2031" });
});

test("version-3.md's rule holds, with the real plugin", async () => {
  await seed("CREATE (:User {id: 'ada'})-[:WROTE]->(:Post {title: 'Tides'})");
  const [page, secret] = ["docs/version-3.md", "a secret of at least thirty-two bytes"];
  const [{ code: typeDefs }] = codeBlocks(page, "graphql");
  const scope = { Neo4jGraphQL, Neo4jGraphQLAuthJWTPlugin, typeDefs, driver, secret };
  const { data, error } = clientOf(await runExamples(page, scope, "return library.getSchema();"));
  const as = async (sub, key = secret) => {
    const token = await new SignJWT({ sub }).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from(key));
    return { req: { headers: { authorization: `Bearer ${token}` } } };
  };
  const remove = "mutation { deletePosts { nodesDeleted } }";
  expect(await error(remove, {}, await as("ben"))).toBe("FORBIDDEN Forbidden");
  expect(await error(remove, {}, await as("ada", "another key"))).toBe("UNAUTHENTICATED Unauthenticated");
  expect(await data(remove, {}, await as("ada"))).toEqual({ deletePosts: { nodesDeleted: 1 } });
});
