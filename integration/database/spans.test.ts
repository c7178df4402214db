import { SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { openTelemetry } from "../../src/internals/open-telemetry.js";
import { build } from "../support/api.js";
import { seed, uri } from "../support/database.js";

const TYPES = `
  type Tea @key(fields: "name") { name: String! @unique }
  type Query { favourite: Tea }`;
const resolvers = { Query: { favourite: () => ({ name: "Sencha" }) } };
let api;

beforeAll(async () => {
  await seed("CREATE (:Tea {name: 'Sencha'})");
  api = await build(TYPES, { subgraph: true, resolvers });
  await api.library.assertIndexesAndConstraints({ options: { create: true } });
});

test("without an SDK, OpenTelemetry is not called", () => {
  expect(openTelemetry()).toBeUndefined();
});

describe("with an SDK that is registered after the schema is built", () => {
  const exporter = new InMemorySpanExporter();
  const named = (name) => exporter.getFinishedSpans().filter((span) => span.name === name);
  const childrenOf = (parent) =>
    exporter.getFinishedSpans().filter((span) => span.parentSpanId === parent.spanContext().spanId);
  const recorded = () =>
    JSON.stringify(
      exporter.getFinishedSpans().map(({ name, attributes, status, events }) => [name, attributes, status, events]),
    );

  beforeAll(() => new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register());
  beforeEach(() => exporter.reset());

  test("each root field is a span beneath the active one, with its statement beneath it", async () => {
    const source = 'query Shelf { green: teas(where: { name: "Sencha" }) { name } teasAggregate { count } }';
    const { statements } = await trace
      .getTracer("test")
      .startActiveSpan("request", (span) => api.send(source).finally(() => span.end()));

    const roots = childrenOf(named("request")[0]);
    expect(roots.map(({ name }) => name).sort()).toEqual(["Query.teas", "Query.teasAggregate"]);
    const [teas] = named("Query.teas");
    expect(teas.attributes).toEqual({
      "graphql.operation.type": "query",
      "graphql.operation.name": "Shelf",
      "graphql.field.name": "teas",
      "graphql.field.path": "green",
    });
    expect(childrenOf(teas)).toMatchObject([{ name: "neo4j", kind: SpanKind.CLIENT }]);
    expect(childrenOf(teas)[0].attributes).toEqual({
      "db.system.name": "neo4j",
      "db.namespace": "neo4j",
      "db.query.text": statements[0].text,
      "server.address": new URL(uri).hostname,
      "server.port": Number(new URL(uri).port),
    });
    expect(recorded()).not.toContain("Sencha");
  });

  test("`_entities` and a root field of the user's are spans too", async () => {
    await api.data(
      '{ _entities(representations: [{ __typename: "Tea", name: "Sencha" }]) { __typename } favourite { name } }',
    );
    expect(childrenOf(named("Query._entities")[0])).toHaveLength(1);
    expect(named("Query.favourite")).toHaveLength(1);
  });

  test("a failure is recorded by its code, since its message may quote a value", async () => {
    await api.error('mutation { createTeas(input: [{ name: "Sencha" }]) { __typename } }');
    const [root] = named("Mutation.createTeas");
    const status = { code: SpanStatusCode.ERROR };
    const code = "Neo.ClientError.Schema.ConstraintValidationFailed";
    expect(root).toMatchObject({ status, attributes: { "error.type": "CONSTRAINT_VIOLATION" } });
    expect(childrenOf(root)).toMatchObject([
      { status, attributes: { "error.type": code, "db.response.status_code": code } },
    ]);
    expect(recorded()).not.toContain("Sencha");
  });
});
