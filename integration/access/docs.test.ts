import { SignJWT } from "jose";
import { beforeAll, expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { clientOf } from "../support/api.js";
import { driver, seed } from "../support/database.js";

const PAGE = "docs/security.md";
const secret = "a secret of at least thirty-two bytes";

async function as(sub, team, roles = [], iss = "https://login.example") {
  const claims = new SignJWT({ sub, iss, roles, org: { team } }).setProtectedHeader({ alg: "HS256" });
  return [undefined, { token: `Bearer ${await claims.sign(Buffer.from(secret))}` }];
}

let api;
beforeAll(async () => {
  await seed("CREATE (:Report {title: 'Tides', team: 'sea', author: 'ada', notes: 'rough'})");
  const given = { Neo4jGraphQL, typeDefs: codeBlocks(PAGE, "graphql")[0].code, driver, secret };
  const make = new Function(...Object.keys(given), `${codeBlocks(PAGE, "ts")[0].code} return library;`);
  api = clientOf(await make(...Object.values(given)).getSchema());
});

test("the page's rules do what it says", async () => {
  const [author, colleague, outsider, admin] = await Promise.all([
    as("ada", "sea"),
    as("ben", "sea"),
    as("cy", "air"),
    as("di", "air", ["admin"]),
  ]);
  const count = async (caller) => (await api.data("{ reports { title } }", ...caller)).reports.length;
  const foreign = await as("ada", "sea", [], "https://other.example");
  expect(await Promise.all([author, colleague, outsider, admin, foreign].map(count))).toEqual([1, 1, 0, 1, 0]);

  for (const source of [
    "{ reports { notes } }",
    `mutation { updateReports(update: { title: "Ebb" }) { __typename } }`,
  ]) {
    await api.data(source, ...author);
    expect(await api.error(source, ...colleague)).toBe("FORBIDDEN Forbidden");
  }
  const remove = "mutation { deleteReports { nodesDeleted } }";
  expect(await api.error(remove, ...author)).toBe("UNAUTHENTICATED Unauthenticated");
  expect(await api.data(remove, ...admin)).toEqual({ deleteReports: { nodesDeleted: 1 } });
});
