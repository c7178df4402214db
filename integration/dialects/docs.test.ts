import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { codeBlocks } from "../../tests/support/docs.js";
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
