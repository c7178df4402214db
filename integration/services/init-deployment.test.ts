// Runs the commands of the compose file that `init` writes, as processes. Docker itself is not involved.
import { expect, test } from "vitest";
import { parse } from "yaml";
import { dataFrom, launch, post, project } from "../../tests/support/cli.js";
import { seed, uri } from "../support/database.js";

test.each([[[]], [["--api", "7"]]])("init %j gives services that answer its tour, hardened", async (flags) => {
  await seed();
  const folder = project();
  await folder.run(["init", ...flags]);
  const { services } = parse(folder.read("compose.yaml"), { merge: true });
  const commandOf = (name) => services[name].command.replace("0.0.0.0", "127.0.0.1").split(" ");
  // Compose passes an optional variable that is not set as an empty one.
  const empty = Object.fromEntries(Object.keys(services.books.environment).map((name) => [name, ""]));
  const database = { ...empty, NEO4J_URI: uri, PORT: "0" };

  expect(await folder.run(commandOf("seed"), database)).toMatchObject({ code: 0 });
  const subgraph = await folder.start(commandOf("books"), database).address();
  const [variable] = Object.keys(services.gateway.environment);
  const gateway = await folder.start(commandOf("gateway"), { [variable]: subgraph, PORT: "0" }).address();

  expect(await dataFrom(gateway, folder.read("tour.graphql"))).toEqual({
    books: [{ citation: "Jane Austen, Persuasion (1817)" }, { citation: "Mary Shelley, Frankenstein (1818)" }],
  });
  for (const url of [subgraph, gateway]) {
    expect((await fetch(new URL("/ready", url))).status).toBe(200);
    expect((await post(url, "{ __schema { types { name } } }")).data).toBeUndefined();
  }
  expect(Object.keys(services).filter((name) => services[name].ports)).toEqual(["gateway"]);
});

test("a password that the Neo4j image cannot take stops the stack before Neo4j starts", async () => {
  const folder = project();
  await folder.run(["init"]);
  const { services } = parse(folder.read("compose.yaml"), { merge: true });
  const [shell, ...args] = services["check-password"].entrypoint.map((part) => part.split("$$").join("$"));
  const codeFor = async (PASSWORD) => (await launch(shell, args, folder.path, { PASSWORD }).ended).code;
  expect([await codeFor("long-enough"), await codeFor("with/a/slash")]).toEqual([0, 1]);
  expect(services.neo4j.depends_on).toEqual({ "check-password": { condition: "service_completed_successfully" } });
});
