// Each server of docs/servers.md, as a program of its own on the installed core package.
import ts from "typescript";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { freePort } from "../../src/launcher/free-port.js";
import { dataFrom, launch, project } from "../../tests/support/cli.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { seed, uri } from "../support/database.js";
import { INSTALL, INSTALL_TIMEOUT, packCore, run } from "../support/packages.js";

const PACKAGES = [
  ...["@apollo/server@5", "graphql-yoga@5", "express@5", "@as-integrations/express5@1", "fastify@5", "mercurius@16"],
  ...["common@11", "core@11", "platform-express@11", "graphql@13", "apollo@13"].map((name) => `@nestjs/${name}`),
  "@as-integrations/aws-lambda@4",
];
/** These packages have no lock file, so a fixed date keeps a broken new release from failing the install. */
const AS_OF = "2026-12-15";
const QUERY = "{ teas { name } }";
const DATA = { teas: [{ name: "Assam" }] };

const [schema, ...examples] = codeBlocks("docs/servers.md");
const app = project({ "package.json": "{}" });

beforeAll(async () => {
  const { filename } = await packCore(app.path);
  await run(app.path, ...INSTALL, "--ignore-scripts", `--before=${AS_OF}`, `./${filename}`, ...PACKAGES);
  await seed("CREATE (:Tea { name: 'Assam' })");
}, INSTALL_TIMEOUT);

/** Starts the page's schema and one of its examples. `edit` adapts the text to the test. */
function start(heading, edit) {
  const source = edit(schema.code + examples.find((example) => example.heading === heading).code);
  const compilerOptions = {
    module: ts.ModuleKind.ESNext,
    target: ts.ScriptTarget.ES2022,
    experimentalDecorators: true,
  };
  const program = ts.transpile(source.replaceAll('"neo4j-subgraph-kit"', '"neo4j-subgraph-kit-core"'), compilerOptions);
  app.write({ "server.mjs": program });
  const server = launch(process.execPath, ["server.mjs"], app.path, {
    NEO4J_URI: uri,
    APOLLO_TELEMETRY_DISABLED: "true",
  });
  onTestFinished(() => server.stop("SIGKILL"));
  return server;
}

test.each(["Apollo Server", "Express", "Yoga and Envelop", "Mercurius", "NestJS"])("%s serves it", async (heading) => {
  const port = await freePort();
  const onLoopback = (code) =>
    code
      .replace("listen(4000)", `listen(${port}, "127.0.0.1")`)
      .replace("port: 4000", `port: ${port}, host: "127.0.0.1"`);
  const server = start(heading, (code) => `${onLoopback(code)}\nsetTimeout(() => console.log("Started."));`);
  await server.printed(/Started\./);
  await expect.poll(() => dataFrom(`http://127.0.0.1:${port}/graphql`, QUERY), { timeout: 30_000 }).toEqual(DATA);
});

test("the Lambda handler answers an API Gateway event", async () => {
  const event = {
    headers: { "content-type": "application/json" },
    requestContext: { http: { method: "POST" } },
    rawQueryString: "",
    body: JSON.stringify({ query: QUERY }),
  };
  const call = `console.log((await handler(${JSON.stringify(event)}, {})).body);`;
  const [body] = await start("Serverless", (code) => code + call).printed(/^\{.*\}$/m);
  expect(JSON.parse(body)).toEqual({ data: DATA });
});
