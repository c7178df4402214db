import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";

const files = ({ onType = "", onCode = "", onTitle = "" }) =>
  build(
    `type Claims @jwt { roles: [String!]  level: Int  team: String @jwtClaim(path: "org.teams[0]") }
    type Person @authorization(filter: [{ where: { node: { name: "nobody" } } }]) { name: String }
    type File ${onType} @key(fields: "code")
      @fulltext(indexes: [{ indexName: "titles", queryName: "titled", fields: ["title"] }]) {
      code: String! @unique @relayId ${onCode}
      title: String ${onTitle}
      owner: String
      editors: [Person!]! @relationship(type: "EDITS", direction: IN)
    }`,
    { subgraph: true },
  );
const rule = (kind, where, more = "") => `@authorization(${kind}: [{ ${more} where: ${where} }])`;
const OWNER = `{ node: { owner: "$jwt.sub" } }`;

beforeAll(() =>
  seed(
    "CREATE CONSTRAINT FOR (f:File) REQUIRE f.code IS UNIQUE",
    "CREATE FULLTEXT INDEX titles FOR (f:File) ON EACH [f.title]",
    `CREATE (a:File {code: 'a', title: 'plan', owner: 'ada'}), (b:File {code: 'b', title: 'plan', owner: 'ben'}), (:File {code: 'c'}),
      (a)<-[:EDITS]-(:Person {name: 'ada'}), (b)<-[:EDITS]-(:Person {name: 'ben'})`,
    "CALL db.awaitIndexes()",
  ),
);

async function codes(api, context) {
  const { files } = await api.data("{ files { code } }", undefined, context);
  return files
    .map(({ code }) => code)
    .sort()
    .join("");
}

test("no token passes a rule that asks for a claim to be null", async () => {
  const api = await files({ onType: rule("filter", "{ jwt: { level: null } }") });
  expect([await codes(api, { jwt: {} }), await codes(api, { jwt: { level: 1 } })]).toEqual(["", ""]);
});

describe("a missing claim never satisfies a rule", () => {
  // Each rule, the files that Ada gets, and those for a token with no claims.
  test.each([
    [OWNER, "a", ""],
    [`{ NOT: ${OWNER} }`, "b", ""],
    [`{ node: { owner_NOT: "$jwt.sub" } }`, "b", ""],
    [`{ node: { owner_NOT_IN: ["$jwt.sub"] } }`, "b", ""],
    [`{ node: { owner: "$jwt.team" } }`, "b", ""],
    [`{ node: { owner: "$context.user.name" } }`, "a", ""],
    [`{ node: { editors_SOME: { name: "$jwt.sub" } } }`, "a", ""],
    [`{ node: { editors_NONE: { name: "$jwt.sub" } } }`, "bc", "c"],
    [`{ node: { editors_ALL: { OR: [{ name: "$jwt.sub" }, { name: "ben" }] } } }`, "ab", "b"],
    [`{ NOT: { node: { editors_SINGLE: { name: "$jwt.sub" } } } }`, "bc", ""],
    [`{ node: { editorsAggregate: { NOT: { count: "$jwt.level" } } } }`, "abc", ""],
    [`{ OR: [${OWNER}, { node: { code: "c" } }] }`, "ac", "c"],
    [`{ jwt: { roles_INCLUDES: "clerk", level_GT: 1, team: "ben" } }`, "abc", ""],
    [`{ NOT: { jwt: { roles_INCLUDES: "banned" } } }`, "abc", ""],
  ])("%s", async (where, withClaims, without) => {
    const api = await files({ onType: rule("filter", where) });
    const jwt = { sub: "ada", roles: ["clerk"], level: 2, org: { teams: ["ben"] } };
    expect(await codes(api, { jwt, user: { name: "ada" } })).toBe(withClaims);
    expect(await codes(api, { jwt: {} })).toBe(without);
    expect(await codes(api, {})).toBe("");
  });

  test("nor does a claim of the wrong type, or one that looks like a filter", async () => {
    const api = await files({
      onType: rule("filter", `{ OR: [{ NOT: { jwt: { level_LT: 3 } } }, { NOT: ${OWNER} }] }`),
    });
    expect(await codes(api, { jwt: { level: "low", sub: { NOT: "x" } } })).toBe("");
  });
});

test("a condition on a claim may ignore case, or be a pattern with Java's flags", async () => {
  const admits = async (condition, sub) => {
    const api = await build(
      `type Query { open: Boolean @authentication(jwt: { sub: ${condition} }) @cypher(statement: "RETURN true AS x") }`,
      { api: 7, features: { filters: { String: { MATCHES: true, CASE_INSENSITIVE: true } } } },
    );
    return !(await api.send("{ open }", undefined, { jwt: { sub } })).errors;
  };
  expect(await admits(`{ caseInsensitive: { eq: "ADA" } }`, "Ada")).toBe(true);
  expect(await admits(`{ caseInsensitive: { matches: "AD." } }`, "Ada")).toBe(true);
  expect(await admits(`{ matches: "(?is)a.a" }`, "A\nA")).toBe(true);
  expect(await admits(`{ matches: "(?m)ada" }`, "eve\nada")).toBe(false);
});

test("requireAuthentication: false lets a caller with no token satisfy a rule", async () => {
  const where = `{ OR: [${OWNER}, { node: { code: "c" } }] }`;
  expect(await codes(await files({ onType: rule("filter", where, "requireAuthentication: false") }), {})).toBe("c");
});

test("a validate rule refuses a node that lacks the property", async () => {
  const api = await files({ onType: rule("validate", OWNER) });
  const context = { jwt: { sub: "ada" } };
  expect(await api.error(`{ files(where: { code: "c" }) { code } }`, undefined, context)).toBe("FORBIDDEN Forbidden");
});

test("whoever creates a node sees it in the response, once @authentication has let them in", async () => {
  const create = `mutation { createFiles(input: [{ code: "new" }]) { files { code } } }`;
  const api = await files({ onType: `${rule("filter", OWNER)} @authentication(operations: [READ])` });
  expect(await api.error(create)).toBe("UNAUTHENTICATED Unauthenticated");
  expect(await api.data(create, undefined, { jwt: {} })).toEqual({ createFiles: { files: [{ code: "new" }] } });
  await cypher("MATCH (f:File {code: 'new'}) DELETE f");
});

test("a search obeys the rules of the fields in its index", async () => {
  const search = `{ titled(phrase: "plan") { file { code } } }`;
  const filtered = await files({ onTitle: rule("filter", OWNER) });
  expect(await filtered.data(search, undefined, { jwt: { sub: "ada" } })).toEqual({
    titled: [{ file: { code: "a" } }],
  });
  expect(await (await files({ onTitle: "@authentication" })).error(search)).toBe("UNAUTHENTICATED Unauthenticated");
});

describe("a rule does not cost a lookup its index", () => {
  const LOOKUPS = [
    `{ files(where: { code: "a" }) { title } }`,
    `{ _entities(representations: [{ __typename: "File", code: "a" }]) { ... on File { title } } }`,
    `mutation { updateFiles(where: { code: "a" }, update: { title: "plan" }) { files { title } } }`,
  ];
  const RELATED = `{ OR: [${OWNER}, { node: { editors_SOME: { name: "$jwt.sub" } } }] }`;
  const operators = ({ operatorType, children }) => [operatorType, ...children.flatMap(operators)];

  test.each([
    ["a filter rule", { onType: rule("filter", RELATED) }],
    ["a validate rule", { onType: rule("validate", RELATED) }],
    ["rules on other fields", { onTitle: rule("validate", OWNER) + rule("filter", OWNER) }],
    ["a filter rule on the key", { onCode: rule("filter", OWNER) }],
    ["a rule on the key that a claim satisfies", { onCode: rule("validate", `{ jwt: { sub: "ada" } }`) }],
    ["a rule on writing the key", { onCode: rule("validate", OWNER, "operations: [UPDATE]") }],
  ])("%s", async (_, rules) => {
    const api = await files(rules);
    for (const source of LOOKUPS) {
      const { errors, statements } = await api.send(source, undefined, { jwt: { sub: "ada" } });
      expect(errors).toBeUndefined();
      const { summary } = await driver.executeQuery(`EXPLAIN ${statements[0].text}`, statements[0].parameters);
      const plan = operators(summary.plan).join(" ");
      expect(plan).toMatch(/IndexSeek/);
      expect(plan).not.toMatch(/Scan/);
    }
  });
});

test("an aggregate of a related field that the caller may never read is refused, even over no nodes", async () => {
  const api = await build(`type Claims @jwt { roles: [String!] }
    type Person { name: String ${rule("validate", `{ jwt: { roles_INCLUDES: "hr" } }`)} }
    type File { code: String!  editors: [Person!]! @relationship(type: "EDITS", direction: IN) }`);
  const ask = (roles) =>
    api.send(
      `{ files(where: { code: "c" }) { editorsAggregate { node { name { longest } } } } }`,
      {},
      { jwt: { roles } },
    );
  expect((await ask([])).errors[0].extensions.code).toBe("FORBIDDEN");
  expect((await ask(["hr"])).errors).toBeUndefined();
});
