import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { createGatewayRuntime } from "@graphql-hive/gateway-runtime";
import { MemPubSub } from "@graphql-hive/pubsub";
import { composeServices } from "@theguild/federation-composition";
import { federateSubgraphs } from "@wundergraph/composition";
import { parse } from "graphql";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { freePort } from "../../src/launcher/free-port.js";
import { ROOT, dataFrom, exampleProject, launch, project } from "../../tests/support/cli.js";
import { logged, sseClient } from "../../tests/support/radio.js";
import { seed, uri } from "../support/database.js";
import { testExample } from "../support/example.js";

const example = exampleProject();
const subgraphs = [];
const stops = [];
let callbackPort, orders;

beforeAll(async () => {
  await seed();
  callbackPort = await freePort();
  const env = { NEO4J_URI: uri, PORT: "0" };
  expect(await example.run(["seed"], env)).toMatchObject({ code: 0 });
  const serve = async (name, ...args) => {
    const server = example.start(["serve", ...args, "--name", name], env);
    const url = await server.address();
    subgraphs.push({ name, url, sdl: (await dataFrom(url, "{ _service { sdl } }"))._service.sdl });
    return server;
  };
  await serve("catalog", "catalog", "--subscriptions");
  orders = await serve("orders", "orders", "--subscriptions", "--callback-origin", `http://127.0.0.1:${callbackPort}`);
  await serve("loyalty", "loyalty/loyalty.graphql", "--hand-written");
  await serve("sales", "sales");
});

afterAll(() => Promise.all(stops.map((stop) => stop())));

const composedByTheGuild = () =>
  composeServices(subgraphs.map(({ sdl, ...rest }) => ({ ...rest, typeDefs: parse(sdl) })));

test("The Guild's composer composes the example", () => {
  expect(composedByTheGuild().errors).toBeUndefined();
});

test("Cosmo's composer composes the example", () => {
  const { success, errors } = federateSubgraphs({
    subgraphs: subgraphs.map(({ sdl, ...rest }) => ({ ...rest, definitions: parse(sdl) })),
  });
  expect([success, errors?.map(({ message }) => message)]).toEqual([true, undefined]);
});

async function hiveGateway(port, options = {}) {
  const runtime = createGatewayRuntime({
    supergraph: composedByTheGuild().supergraphSdl,
    logging: false,
    maskedErrors: false,
    ...options,
  });
  const server = createServer(runtime);
  await once(server.listen(port, "127.0.0.1"), "listening");
  stops.push(
    () => server.close().closeAllConnections(),
    () => runtime.dispose(),
  );
  return `http://127.0.0.1:${port}/graphql`;
}

function hiveGatewayWithCallbacks() {
  const subscriptions = { kind: "http-callback", options: { public_url: `http://127.0.0.1:${callbackPort}/callback` } };
  return hiveGateway(callbackPort, {
    pubsub: new MemPubSub(),
    webhooks: true,
    transportEntries: { orders: { options: { subscriptions } } },
  });
}

/** It composes the subgraphs itself. */
async function rustRouter() {
  const folder = project({
    ...Object.fromEntries(subgraphs.map(({ name, sdl }) => [`${name}.graphql`, sdl])),
    "grafbase.toml": subgraphs
      .map(({ name, url }) => `[subgraphs.${name}]\nurl = "${url}"\nschema_path = "${name}.graphql"\n`)
      .join("\n"),
  });
  const binary = join(
    ROOT,
    "integration/services/rust-router/node_modules/@grafbase/cli-x86_64-unknown-linux-musl/grafbase",
  );
  const address = `127.0.0.1:${await freePort()}`;
  const env = { HOME: folder.path, DO_NOT_TRACK: "1", NO_PROXY: "127.0.0.1" };
  await launch(binary, ["dev", "--listen-address", address], folder.path, env).printed(/GraphQL.*http/);
  return `http://${address}/graphql`;
}

const hasRustRouter = process.platform === "linux" && process.arch === "x64";

// Hive Gateway 2.12 loses the `@requires` of an entity within a type that has no key, with hand-written subgraphs too.
describe.each([
  { router: "Hive Gateway", transport: "sse", start: async () => hiveGateway(await freePort()) },
  { router: "Hive Gateway with callbacks", transport: "callback", start: hiveGatewayWithCallbacks },
  ...(hasRustRouter ? [{ router: "Grafbase", transport: "sse", start: rustRouter, requiresInPayloads: true }] : []),
])("through $router", ({ transport, start, requiresInPayloads = false }) => {
  let url;
  beforeAll(async () => {
    url = await start();
  });

  testExample(() => url, { requiresInPayloads });

  test(`an event comes over ${transport}, and gains the fields of other subgraphs`, async () => {
    const [total, cents] = requiresInPayloads ? ["total", 1620] : ["subtotal", 1800];
    const events = sseClient(url).iterate({
      query: `subscription { orderCreated { createdOrder { number } entity { ${total} customer { tier } teas { name } } } }`,
    });
    const first = events.next();
    await Promise.race([first, logged(orders, `"transport":"${transport}"`)]);
    try {
      await dataFrom(
        url,
        `mutation { createOrders(input: [{ number: 9002, placedOn: "2025-05-01",
          customer: { connect: { where: { node: { id: "copper-kettle" } } } }
          teas: { connect: [{ where: { node: { sku: "roasted-twig" } }, edge: { tins: 2, unitPrice: 900 } }] }
        }]) { __typename } }`,
      );
      const entity = { [total]: cents, customer: { tier: "GOLD" }, teas: [{ name: "Roasted Twig" }] };
      expect((await first).value).toEqual({ data: { orderCreated: { createdOrder: { number: 9002 }, entity } } });
    } finally {
      await dataFrom(url, "mutation { deleteOrders(where: { number: 9002 }) { nodesDeleted } }");
    }
  });
});
