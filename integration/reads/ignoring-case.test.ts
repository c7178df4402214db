import { beforeAll, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";

const NAMES = ["ΚΑΣΤΡΟ", "ΟΔΟΣ", "οδος", "İzmir", "Straße", "ABC", "Ꟁld"];

let api;
beforeAll(async () => {
  await seed(`UNWIND ${JSON.stringify([...NAMES, 1914])} AS name CREATE (:Village {name: name})`);
  const features = { filters: { String: { MATCHES: true, CASE_INSENSITIVE: true } } };
  api = await build(
    `type Village @node { name: String! }
     type Gate @node @authentication(jwt: { sub: { caseInsensitive: { startsWith: "ΚΑΣ" } } }) { name: String }`,
    { api: 7, features },
  );
});

async function found(name) {
  const source = "query ($name: StringScalarFilters) { villages(where: { name: $name }) { name } }";
  return (await api.data(source, { name })).villages.map((village) => village.name).sort();
}

test.each([
  [{ startsWith: "ΚΑΣ" }, ["ΚΑΣΤΡΟ"]],
  [{ contains: "ΑΣ" }, ["ΚΑΣΤΡΟ"]],
  [{ endsWith: "Σ" }, ["ΟΔΟΣ", "οδος"]],
  [{ eq: "οδοσ" }, ["ΟΔΟΣ", "οδος"]],
  [{ in: ["ΟΔΟΣ", "STRAẞE"] }, ["Straße", "ΟΔΟΣ", "οδος"]],
  [{ startsWith: "İZ" }, ["İzmir"]],
  // A letter that is newer than Java 17.
  [{ eq: "ꟀLD" }, ["Ꟁld"]],
  [{ matches: "İZ..." }, ["İzmir"]],
  [{ matches: ".ΔΟΣ" }, ["ΟΔΟΣ", "οδος"]],
  [{ matches: "[^a-z]BC" }, ["ABC"]],
])("ignoring case, %j finds %j, and all that it finds otherwise", async (condition, names) => {
  expect(await found({ caseInsensitive: condition })).toEqual(names);
  expect(names).toEqual(expect.arrayContaining(await found(condition)));
});

test("a condition that is decided without the database knows the final sigma too", async () => {
  const asking = (sub) => api.send("{ gates { name } }", undefined, { jwt: { sub } });
  expect((await asking("ΚΑΣΤΡΟ")).errors).toBeUndefined();
  expect((await asking("ΚΑΤΩ")).errors).toHaveLength(1);
});
