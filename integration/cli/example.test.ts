import { readFileSync } from "node:fs";
import { join } from "node:path";
import { composeServices } from "@apollo/composition";
import Ajv from "ajv/dist/2020.js";
import { parse } from "graphql";
import { beforeAll, describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { ROOT, exampleProject, launch, post } from "../../tests/support/cli.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { seed, uri } from "../support/database.js";
import { TOUR, testExample } from "../support/example.js";

const example = exampleProject();
let dev, url;

beforeAll(async () => {
  await seed();
  dev = example.start(["dev"], { NEO4J_URI: uri, PORT: "0" });
  url = await dev.address();
});

testExample(() => url);

test("dev prints the tour, and warns of nothing", async () => {
  await dev.printed(/Ctrl-C stops it/);
  expect(dev.output.stdout).toContain(TOUR);
  expect(dev.output.stderr).toBe("");
});

test("a request that asks for them gets the statements of each subgraph", async () => {
  const query = `{ teas(where: { sku: "breakfast" }) { ordersAggregate { count } } }`;
  expect(await post(url, query)).toEqual({ data: { teas: [{ ordersAggregate: { count: 2 } }] } });
  const { cypher } = (await post(url, query, { headers: { "x-show-cypher": "true" } })).extensions;
  expect(cypher.map(({ subgraph }) => subgraph)).toEqual(["catalog", "orders"]);
  expect(cypher[1].text).toContain("CONTAINS");
  expect(JSON.stringify(cypher[0].parameters)).toContain("breakfast");
});

describe("Rover", () => {
  async function rover(...args) {
    const offline = { APOLLO_TELEMETRY_DISABLED: "true", APOLLO_ROVER_SKIP_UPDATE: "1" };
    const env = { ...offline, APOLLO_CONFIG_HOME: join(example.path, ".rover") };
    const { code, stdout, stderr } = await launch(join(ROOT, "node_modules/.bin/rover"), args, example.path, env).ended;
    expect(code, stderr).toBe(0);
    return stdout;
  }

  test("introspects each subgraph, and what it prints composes", async () => {
    const services = [];
    for (const name of ["catalog", "orders", "loyalty", "sales"]) {
      const address = new URL(`/subgraphs/${name}`, url).href;
      services.push({ name, url: address, typeDefs: parse(await rover("subgraph", "introspect", address)) });
    }
    const { errors, supergraphSdl } = composeServices(services);
    expect(errors).toBeUndefined();
    expect(supergraphSdl).toContain('requires: "customer { discountPercent }"');
  });

  test("accepts the supergraph.yaml of the example and of init", async () => {
    const schema = JSON.parse(await rover("supergraph", "config", "schema"));
    const validate = new Ajv({ strict: false, validateFormats: false }).compile(schema);
    for (const folder of ["supergraph", "template"]) {
      validate(parseYaml(readFileSync(join(ROOT, folder, "supergraph.yaml"), "utf8")));
      expect(validate.errors).toBeNull();
    }
    expect(validate({ subgraphs: { catalog: {} } })).toBe(false);
  });
});

test("the README's query is answered", async () => {
  const [, body] = /-d '(.*)'/.exec(codeBlocks("README.md", "sh")[1].code);
  const { data, errors } = await post(url, JSON.parse(body).query);
  expect(errors).toBeUndefined();
  expect(data.orders).toContainEqual(
    expect.objectContaining({ total: expect.any(Number), customer: expect.objectContaining({ tier: "GOLD" }) }),
  );
});
