import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { ADA, OWN, createIndexes, hang, studio, unordered } from "./studio.js";

const price = fc.constantFrom(10, 20, 30);
const pick = fc.constantFrom;
const text = (parts, ...values) => fc.tuple(...values).map((filled) => String.raw(parts, ...filled));
const QUANTIFIER = pick("SOME", "ALL", "NONE", "SINGLE");

const onPrice = text`{ price${pick("", "_GT", "_LTE", "_NOT")}: ${price} }`;
const logic = (part) => fc.oneof(text`{ NOT: ${part} }`, text`{ ${pick("AND", "OR")}: [${part}, ${part}] }`);
const onMural = fc.oneof(onPrice, logic(fc.oneof(onPrice, pick(`{ owner: "ada" }`, "{ price: null }"))));
const onRoom = fc.oneof(
  text`{ ${pick("murals", "found")}_${QUANTIFIER}: ${onMural} }`,
  text`{ works_${QUANTIFIER}: ${onPrice} }`,
  text`{ pieces_${QUANTIFIER}: { Mural: ${onMural} } }`,
  text`{ muralsConnection_${QUANTIFIER}: { node: ${onMural} } }`,
  text`{ muralsAggregate: { count_GT: ${pick(0, 1, 2)} } }`,
  text`{ muralsAggregate: { node: { price_${pick("MAX", "MIN", "SUM")}_GT: ${price} } } }`,
);
const order = text`[{ price: ${pick("ASC", "DESC")} }, { name: ASC }]`;
const page = text`options: { sort: ${order}, limit: 2, offset: ${pick(0, 1)} }`;
const operation = fc.oneof(
  { weight: 4, arbitrary: text`{ rooms(where: ${fc.oneof(onRoom, logic(onRoom))}) { name } }` },
  text`{ murals(where: ${onMural}, ${page}) { name } }`,
  text`{ murals(where: { owner: "ada", rooms_SOME: ${onRoom} }) { name } }`,
  text`{ rooms { name worth works(where: ${onPrice}, ${page}) { name } } }`,
  text`{ muralsConnection(where: ${onMural}, first: 1, sort: ${order}) { totalCount pageInfo { hasNextPage } edges { node { name } } } }`,
  text`{ rooms { name muralsAggregate(where: ${onMural}) { count node { price { sum } } } } }`,
);

const mural = fc.record({ price: fc.option(price), rooms: fc.subarray(["loft", "shed"]) });
const murals = (owner, minLength = 0) =>
  fc
    .array(mural, { minLength, maxLength: 3 })
    .map((all) => all.map((each, index) => ({ ...each, owner, name: `${owner}${index}` })));

/** Under a type's rule any murals of Ben's may come and go. Under a field's, only their prices may change. */
const anyMurals = fc.array(murals("ben"), { minLength: 3, maxLength: 3 }).map((worlds) => [[], ...worlds]);
const anyPrices = murals("ben", 1).map((all) => [
  all,
  ...[null, 10, 30].map((price) => all.map((each) => ({ ...each, price }))),
]);

beforeAll(createIndexes);

test.each([
  ["a type's filter rule", { onType: `@authorization(filter: [{ ${OWN} }])` }, anyMurals],
  ["a field's filter rule", { onPrice: `@authorization(filter: [{ ${OWN} }])` }, anyPrices],
  ["a field's validate rule", { onPrice: `@authorization(validate: [{ ${OWN} }])` }, anyPrices],
])("what a caller reads does not depend on what %s keeps from them", async (_, rules, hidden) => {
  const api = await studio(rules);
  const property = fc.asyncProperty(
    fc.array(operation, { minLength: 4, maxLength: 4 }),
    murals("ada"),
    hidden,
    async (operations, visible, worlds) => {
      const answers = [];
      for (const world of worlds) {
        await hang([...visible, ...world]);
        const results = await Promise.all(operations.map((source) => api.send(source, undefined, ADA)));
        answers.push(results.map(({ data, errors }) => errors?.[0].message ?? unordered(data)));
      }
      expect(answers[0].filter((answer) => typeof answer === "string" && answer !== "Forbidden")).toEqual([]);
      for (const answer of answers) expect(answer).toEqual(answers[0]);
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.PROPERTY_RUNS ?? 4), endOnFailure: true });
});

test("a refusal does not tell whether a guess in a @cypher list's _ALL was right", async () => {
  const api = await studio({ onPrice: `@authorization(validate: [{ ${OWN} }])` });
  await hang([{ name: "Weir", owner: "ben", price: 50, rooms: ["shed"] }]);
  for (const guess of [50, 51])
    expect(await api.error(`{ rooms(where: { found_ALL: { price: ${guess} } }) { name } }`, undefined, ADA)).toBe(
      "FORBIDDEN Forbidden",
    );
});
