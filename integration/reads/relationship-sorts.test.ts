import { beforeAll, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { codes, graph, names, typeDefs } from "./harbour.js";

beforeAll(() => seed(graph));

test.for([5, 7])("version %i sorts by a to-one relationship's field and by a count", async (api) => {
  const { data } = await build(typeDefs, { api, features: { relationshipSorting: true } });
  const sorted = (keys) => (api === 5 ? `options: { sort: ${keys} }` : `sort: ${keys}`);
  expect(
    await data(`{ tugs(${sorted("[{ dock: { code: DESC } }, { name: ASC }]")}) { name }
    docks(${sorted("[{ vessels: { count: ASC } }]")}) { code }
    deep: tugs(${sorted("[{ dock: { tugs: { count: ASC } } }, { name: DESC }]")}) { name } }`),
  ).toEqual({
    tugs: names("Drift", "Echo", "Ajax", "Brig"),
    docks: codes("dry", "south", "north"),
    deep: names("Echo", "Brig", "Ajax", "Drift"),
  });
});

test("without the feature, no sort input changes", async () => {
  const { schema } = await build(typeDefs);
  expect(Object.keys(schema.getType("TugSort").getFields())).toEqual(["name", "tons"]);
});
