import { Neo4jError } from "neo4j-driver";
import { expect, test } from "vitest";
import { translate } from "../../src/database/failures.js";

const FAILED = "Neo.ClientError.Procedure.ProcedureCallFailed";
const raised = (code, message) => Object.assign(new Neo4jError(message, code, "50N42", ""), { code });

// These come from plugins and clusters, which the test database cannot stand in for.
test.each([
  "Cannot read https://files.example/a.json",
  "Connection to 192.0.2.7 refused",
  "Connection to store.example:5432 refused",
  "Bad login: user=app password=hunter2",
  "Invalid input 'x' (line 1, column 4 (offset: 3))",
])("a procedure's message is withheld, and kept for the log: %s", (message) => {
  const cause = raised(FAILED, message);
  const error = translate(cause);
  expect(error).toMatchObject({ message: `The database could not run the statement (${FAILED}).`, cause });
  expect(JSON.stringify(error)).not.toContain(message);
});

test("a procedure's message for the client is kept", () => {
  const message =
    "Failed to invoke procedure `apoc.util.validate`: Caused by: java.lang.RuntimeException: Sold out at 10:30";
  expect(translate(raised(FAILED, message))).toMatchObject({ message });
});

test("a message that names a variable of the statement is withheld, and one with a word like it is not", () => {
  const statement = { text: "MATCH (tea_1:Tea) RETURN tea_1.name", failureIn: () => undefined };
  expect(translate(raised(FAILED, "Cannot read tea_1.name"), { statement }).message).toMatch(/^The database could not/);
  expect(translate(raised(FAILED, "Shelf row_12 is full"), { statement }).message).toBe("Shelf row_12 is full");
});

test.each([
  ["Neo.ClientError.Security.Unauthorized", "The client is unauthorized due to authentication failure."],
  ["Neo.ClientError.Cluster.NotALeader", "No write operations are allowed on store.example:7687"],
  ["N/A", "Connection acquisition timed out in 60000 ms. Pool status: Active conn count = 100"],
])("%s makes the database unavailable", (code, message) => {
  expect(translate(raised(code, message))).toMatchObject({
    message: "The database is unavailable.",
    extensions: { code: "DATABASE_UNAVAILABLE" },
  });
});
