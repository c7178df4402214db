import { getEventListeners } from "node:events";
import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";

const next = `@relationship(type: "NEXT", direction: OUT)`;
const TYPES = `
  scalar Json
  interface Stop { name: String  onward: [Stop!]! @declareRelationship }
  type Halt implements Stop { name: String  onward: [Stop!]! ${next} }
  type Depot implements Stop { name: String  onward: [Stop!]! ${next} }
  type Town @key(fields: "name") {
    name: String
    next: [Town!]! ${next}
    found: [Town!]! @cypher(statement: "MATCH (this)-->(t:Town) RETURN t")
    far: Int @customResolver(requires: "next { next { next { name } } }")
  }
  type Query {
    echo(value: Json): Boolean
    endless: Int @cypher(statement: "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b WITH a + b AS c WHERE c < 0 RETURN count(c) AS endless")
  }
  type Mutation {
    endless: Int @cypher(statement: "CREATE (:Town {name: 'Never'}) WITH 1 AS x UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b WITH a + b AS c WHERE c < 0 RETURN count(c) AS endless")
  }`;
const resolvers = { Town: { far: () => 1 }, Query: { echo: () => true } };
const limitedTo = (limits = {}) => build(TYPES, { resolvers, subgraph: true, features: { limits } });
const nest = (times, wrap, core) => Array.from({ length: times }).reduce((inner) => wrap(inner), core);
const doubling = (levels, twice) =>
  Array.from({ length: levels }, (_, at) => `fragment F${at + 1} on Town { ${twice(`...F${at}`)} }`).join("\n") +
  "fragment F0 on Town { name }";
const towns = (count) => Array.from({ length: count }, (_, at) => ({ __typename: "Town", name: `t${at}` }));
const ENTITIES = "query ($keys: [_Any!]!) { towns { name } _entities(representations: $keys) { __typename } }";
const WHERE = "query ($where: TownWhere) { first: towns { name } towns(where: $where) { name } }";
const beside = (selection, rest = "") => `{ first: towns { name } ${selection} } ${rest}`;

let api, anyDepth;
beforeAll(async () => {
  await seed("CREATE (:Town {name: 'Ash'})-[:NEXT]->(:Town {name: 'Elm'})");
  api = await limitedTo();
  anyDepth = await limitedTo({ depth: Infinity });
});

describe("past a default limit, no root field reaches the database", () => {
  test.each([
    ["relationships", "depth", beside(`towns { ${nest(31, (inner) => `next { ${inner} }`, "name")} }`)],
    [
      "connections and @cypher fields",
      "depth",
      beside(`towns { ${nest(16, (inner) => `found { nextConnection { edges { node { ${inner} } } } }`, "name")} }`),
    ],
    [
      "the response of a second mutation",
      "depth",
      `mutation { deleteTowns { nodesDeleted } updateTowns { towns { ${nest(31, (inner) => `next { ${inner} }`, "name")} } } }`,
    ],
    [
      "fragments that double",
      "fields",
      beside(
        "towns { ...F25 }",
        doubling(25, (f) => `a: next { ${f} } b: next { ${f} }`),
      ),
    ],
    [
      "spreads that double",
      "fields",
      beside(
        "towns { ...F60 }",
        doubling(60, (f) => `${f} ${f}`),
      ),
    ],
    ["an interface within itself", "fields", beside(`stops { ${nest(25, (inner) => `onward { ${inner} }`, "name")} }`)],
    ["_ALL within itself", "fields", WHERE, { where: nest(60, (next_ALL) => ({ next_ALL }), { name: "Ash" }) }],
    [
      "a filter through an interface",
      "fields",
      beside(`stops(where: ${nest(60, (inner) => `{ onward_SOME: ${inner} }`, `{ name: "Ash" }`)}) { name }`),
    ],
    [
      "a write through an interface",
      "fields",
      `mutation { updateHalts(connect: ${nest(25, (inner) => `{ onward: { connect: ${inner} } }`, "{}")}) { __typename } }`,
    ],
    ["relationship filters", "depth", WHERE, { where: nest(31, (next_SOME) => ({ next_SOME }), { name: "Ash" }) }],
    ["a variable 500 deep", "inputDepth", WHERE, { where: nest(500, (NOT) => ({ NOT }), { name: "Ash" }) }],
    ["a literal", "inputDepth", beside(`towns(where: ${nest(101, (inner) => `{ NOT: ${inner} }`, "{}")}) { name }`)],
    [
      "a variable within a literal",
      "inputDepth",
      `query ($where: TownWhere) { towns(where: ${nest(60, (inner) => `{ NOT: ${inner} }`, "$where")}) { name } }`,
      { where: nest(60, (NOT) => ({ NOT }), {}) },
    ],
    [
      "a custom scalar 100,000 deep",
      "inputDepth",
      "query ($value: Json) { towns { name } echo(value: $value) }",
      { value: nest(100_000, (inner) => [inner], 1) },
    ],
    ["representations", "representations", ENTITIES, { keys: towns(100_001) }],
  ])("%s: %s", async (_, limit, source, variables = undefined) => {
    // What multiplies is also deep, and must be refused where that is allowed.
    const { errors, statements } = await (limit === "fields" ? anyDepth : api).send(source, variables);
    expect(errors[0]).toMatchObject({
      message: expect.stringContaining(`exceeds the limit "${limit}"`),
      extensions: { code: "LIMIT_EXCEEDED", limit },
    });
    expect(statements).toEqual([]);
  });
});

test("a variable too deep for graphql-js is an error, and the next request is served", async () => {
  const { data, errors, statements } = await api.send(WHERE, { where: nest(200_000, (NOT) => ({ NOT }), {}) });
  expect({ data, errors: errors.length, statements }).toEqual({ data: undefined, errors: 1, statements: [] });
  expect(await api.data("{ townsAggregate { count } }")).toEqual({ townsAggregate: { count: 2 } });
});

test.each([
  ["depth", 2, "{ towns { next { next { name } } } }"],
  ["depth", 2, `{ towns { next(where: { next_SOME: { name: "Ash" } }) { name } } }`],
  ["depth", 3, "{ towns { far } }"],
  ["fields", 4, "{ towns { name next { name } } }"],
  ["inputDepth", 3, `{ towns(where: { OR: [{ name: "Ash" }] }) { name } }`],
  ["inputDepth", 3, `{ towns(where: { OR: { name: "Ash" } }) { name } }`],
  ["representations", 3, ENTITIES, { keys: towns(3) }],
])("%s: %i is just enough for %s", async (limit, amount, source, variables = undefined) => {
  await (await limitedTo({ [limit]: amount })).data(source, variables);
  expect(await (await limitedTo({ [limit]: amount - 1 })).error(source, variables)).toBe(
    `LIMIT_EXCEEDED The request exceeds the limit "${limit}" of ${amount - 1}.`,
  );
});

test("the size of a batch does not count as fields", async () => {
  const input = Array.from({ length: 200 }, () => ({ onward: { connect: [{ where: { node: { name: "none" } } }] } }));
  const source = "mutation ($input: [HaltCreateInput!]!) { createHalts(input: $input) { info { nodesCreated } } }";
  expect(await (await limitedTo({ fields: 10 })).data(source, { input })).toEqual({
    createHalts: { info: { nodesCreated: 200 } },
  });
});

describe("a statement that runs on", () => {
  const running = async () =>
    (
      await cypher("SHOW TRANSACTIONS YIELD currentQuery WHERE currentQuery CONTAINS $word RETURN 1", {
        word: "AS endless",
      })
    ).length;
  const patiently = { timeout: 60_000, interval: 100 };
  const leftNothing = async () => {
    await expect.poll(running, patiently).toBe(0);
    expect(await cypher("MATCH (t:Town {name: 'Never'}) RETURN t.name")).toEqual([]);
  };
  const TIMEOUT = 'LIMIT_EXCEEDED The request exceeds the limit "timeout".';

  test.each(["query", "mutation"])("is ended by the timeout, in a %s", async (kind) => {
    expect(await (await limitedTo({ timeout: 100 })).error(`${kind} { endless }`)).toBe(TIMEOUT);
    await leftNothing();
  });

  test("is ended by the timeout while it waits for a lock", async () => {
    const session = driver.session();
    await session.beginTransaction().run("MATCH (t:Town) SET t.held = true");
    const update = `mutation { updateTowns(update: { name: "Never" }) { __typename } }`;
    const error = await (await limitedTo({ timeout: 2000 })).error(update).finally(() => session.close());
    expect(error).toBe(TIMEOUT);
  });

  test.each(["query", "mutation"])("is ended by the context's signal, in a %s", async (kind) => {
    const controller = new AbortController();
    const answer = api.error(`${kind} { endless }`, undefined, { signal: controller.signal });
    await expect.poll(running, patiently).toBe(1);
    controller.abort(new Error("The client has gone."));
    expect(await answer).toBe("The client has gone.");
    await leftNothing();
    expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  });

  test("is not sent once the signal has been aborted", async () => {
    const { errors, statements } = await api.send("{ endless }", undefined, { signal: AbortSignal.abort() });
    expect({ errors: errors.length, statements }).toEqual({ errors: 1, statements: [] });
  });
});
