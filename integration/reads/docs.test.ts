import { expect, test } from "vitest";
import * as kit from "../../src/index.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { build, clientOf } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";

test("the queries in generated-api.md find the tea", async () => {
  await seed("CREATE (:Garden {name: 'Uji'})-[:GROWS {year: 2025}]->(:Tea {name: 'Sencha', price: 8.0})");
  const [types, ...queries] = codeBlocks("docs/generated-api.md", "graphql");
  expect(queries).toHaveLength(2);
  for (const { code } of queries) {
    const { data } = await build(types.code, { features: { relationshipSorting: true } });
    expect((await data(code)).teas).toEqual([{ name: "Sencha" }]);
  }
});

test("the type definitions in directives.md do what the page says", async () => {
  await seed(
    "CREATE (:Tea:Product {title: 'Sencha', name: 'Sencha', price: 8.0})-[:GROWN_IN]->()<-[:GROWN_IN]-(:Tea {name: 'Bancha', price: 4.0})",
  );
  const [tour, settings, statements, seats] = await Promise.all(
    codeBlocks("docs/directives.md", "graphql").map(({ code }) => build(code)),
  );
  expect(await tour.data("{ teas { name siblings } }")).toEqual({ teas: [{ name: "Sencha", siblings: 1 }] });
  expect(settings.schema.getType("ReviewsReviewWhere")).toBeDefined();
  expect(await statements.data("mutation { discount(share: 0.5) }")).toEqual({ discount: 2 });
  expect(await statements.data(`{ teas(where: { name: "Sencha" }) { cheaper { price } } }`)).toEqual({
    teas: [{ cheaper: [{ price: 2 }] }],
  });

  await seats.library.assertIndexesAndConstraints({ options: { create: true } });
  const indexes = await cypher("SHOW INDEXES YIELD properties WHERE properties IS NOT NULL RETURN properties");
  expect(indexes.map(({ properties }) => String(properties)).sort()).toEqual(["code", "hall,number", "price"]);
});

test("the code in migration.md runs", async () => {
  await seed("CREATE (:Tea {name: 'Sencha'})");
  const [{ code }] = codeBlocks("docs/migration.md", "js");
  const { fromFive, fromSeven, ogm } = new Function(
    "require",
    "driver",
    `${code}; return { fromFive, fromSeven, ogm };`,
  )(() => kit, driver);
  const teas = [{ name: "Sencha" }];
  expect(await clientOf(await fromFive.getSchema()).data(`{ teas(where: { name: "Sencha" }) { name } }`)).toEqual({
    teas,
  });
  expect(
    await clientOf(await fromSeven.getSchema()).data(`{ teas(where: { name: { eq: "Sencha" } }) { name } }`),
  ).toEqual({ teas });
  await ogm.init();
  expect(await ogm.model("Tea").find()).toEqual(teas);
});
