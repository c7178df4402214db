import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import { buffer } from "node:stream/consumers";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { dataFrom, post, project } from "../../tests/support/cli.js";
import { listener, logged, radioProject, sseClient } from "../../tests/support/radio.js";
import { boltProxy } from "../support/bolt-proxy.js";
import { seed, uri } from "../support/database.js";

const folder = project({ "teas/schema.graphql": "type Tea { name: String! }" });
const radio = radioProject();
const spans = [];
let subgraph, gateway;

async function start(args, env) {
  const server = folder.start([...args, "--port", "0", "--metrics-port", "0"], env);
  const { metrics } = await logged(server, "Serving metrics.");
  return { ...server, metrics, url: await server.address() };
}

beforeAll(async () => {
  await seed("CREATE (:Tea { name: 'Sencha' })");
  const valuesOf = (attributes) =>
    Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));
  const collector = await listener((_request, { resourceSpans }, response) => {
    for (const { resource, scopeSpans } of resourceSpans)
      for (const span of scopeSpans.flatMap((scope) => scope.spans))
        spans.push({ ...span, ...valuesOf(resource.attributes), ...valuesOf(span.attributes) });
    response.end("{}");
  });
  const env = {
    NEO4J_URI: uri,
    OTEL_EXPORTER_OTLP_ENDPOINT: collector,
    OTEL_EXPORTER_OTLP_PROTOCOL: "http/json",
    OTEL_BSP_SCHEDULE_DELAY: "50",
  };
  subgraph = await start(["serve", "teas", "--name", "teas", "--subscriptions", "--slow-statement", "0"], env);
  folder.write({ "supergraph.yaml": `subgraphs: { teas: { schema: { subgraph_url: "${subgraph.url}" } } }` });
  gateway = await start(["gateway"], { ...env, OTEL_SERVICE_NAME: "front" });
});

const eventually = (read) => expect.poll(read, { timeout: 60_000 });
const [SERVER, CLIENT, ERROR] = [2, 3, 2];

test("one trace runs from the client through the gateway and the subgraph to the statement", async () => {
  const [traceId, client] = ["4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7"];
  const headers = { traceparent: `00-${traceId}-${client}-01` };
  await dataFrom(gateway.url, 'query Find { teas(where: { name: "Sencha" }) { name } }', { headers });
  const trace = () => spans.filter((span) => span.traceId === traceId);
  const lineage = (span) =>
    span ? [...lineage(trace().find(({ spanId }) => spanId === span.parentSpanId)), span] : [];
  const toStatement = () => lineage(trace().find((span) => span["db.system.name"] === "neo4j"));
  await eventually(() => toStatement()[0]?.parentSpanId).toBe(client);

  // `@apollo/gateway` puts spans of its own between the first two.
  expect(toStatement().filter(({ name }) => !name.startsWith("gateway."))).toMatchObject([
    { "service.name": "front", kind: SERVER, name: "query", "graphql.operation.name": "Find" },
    { "service.name": "front", kind: CLIENT, name: "POST teas" },
    { "service.name": "teas", kind: SERVER, name: "query" },
    { "service.name": "teas", name: "Query.teas" },
    { "service.name": "teas", kind: CLIENT, "db.query.text": expect.stringContaining("MATCH") },
  ]);
  expect(JSON.stringify(trace())).not.toContain("Sencha");
  for (const server of [gateway, subgraph]) expect(server.output.stdout).toContain(`"traceId":"${traceId}"`);
});

async function metric(server, series) {
  const lines = (await (await fetch(server.metrics)).text()).split("\n");
  return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length));
}

test("requests, errors, calls to subgraphs and the event loop are counted, on a port of their own", async () => {
  await post(gateway.url, "{ nothing }");
  await dataFrom(gateway.url, 'mutation { createTeas(input: [{ name: "Assam" }]) { __typename } }');
  for (const server of [gateway, subgraph]) {
    expect(await metric(server, 'subgraph_kit_requests_total{transport="http",type="mutation",status="200"}')).toBe(1);
    expect(await metric(server, 'subgraph_kit_request_duration_seconds_count{type="mutation"}')).toBe(1);
    expect(await metric(server, "nodejs_eventloop_lag_p99_seconds")).toBeGreaterThan(0);
    expect((await fetch(new URL("/metrics", server.url))).status).toBe(404);
  }
  expect(await metric(gateway, 'subgraph_kit_errors_total{code="GRAPHQL_VALIDATION_FAILED"}')).toBe(1);
  expect(await metric(gateway, 'subgraph_kit_subgraph_duration_seconds_count{subgraph="teas"}')).toBeGreaterThan(0);
});

test("a slow statement is logged with its request, and without its values", async () => {
  await dataFrom(subgraph.url, '{ teas(where: { name: "Uva" }) { name } }', { headers: { "x-request-id": "slow" } });
  expect(await logged(subgraph, '"requestId":"slow"')).toMatchObject({
    level: "warn",
    msg: "A statement was slow.",
    ms: expect.any(Number),
    statement: expect.stringContaining(":Tea)"),
  });
  expect(subgraph.output.stdout).not.toContain("Uva");
});

test("statements and retries are counted", async () => {
  const proxy = await boltProxy();
  const args = ["serve", "teas", "--slow-statement", "600000"];
  const server = await start(args, { NEO4J_URI: `bolt://${proxy.address}` });
  proxy.fail("RUN", "Neo.TransientError.General.DatabaseUnavailable", 2);
  await dataFrom(server.url, "{ teas { name } }");
  const series = ['statements_total{outcome="ok"}', 'statements_total{outcome="error"}', "retries_total"];
  expect(await Promise.all(series.map((name) => metric(server, `subgraph_kit_${name}`)))).toEqual([1, 2, 2]);
  expect((await server.stop()).stdout).not.toContain("was slow");
});

test("a subscriber is counted while it listens", async () => {
  const subscribers = () => metric(subgraph, 'subgraph_kit_subscribers{transport="sse"}');
  const sink = { next() {}, error() {}, complete() {} };
  const leave = sseClient(subgraph.url).subscribe({ query: "subscription { teaCreated { event } }" }, sink);
  await eventually(subscribers).toBe(1);
  leave();
  await eventually(subscribers).toBe(0);
});

test("a subgraph that is away makes the gateway's spans errors", async () => {
  await subgraph.stop();
  await post(gateway.url, "query Away { teas { name } }");
  await eventually(() =>
    spans.find((span) => span.kind === SERVER && span["graphql.operation.name"] === "Away"),
  ).toMatchObject({ status: { code: ERROR }, "error.type": "SUBGRAPH_UNAVAILABLE" });
});

test.each([
  [undefined, createServer, "/v1/traces", "application/x-protobuf"],
  ["grpc", createHttp2Server, "/opentelemetry.proto.collector.trace.v1.TraceService/Export", "application/grpc"],
])("with the protocol %s, the last spans are sent on SIGTERM", async (protocol, create, path, type) => {
  const received = [];
  const collector = create(async (request, response) => {
    received.push([request.url, request.headers["content-type"], (await buffer(request)).includes("LastWords")]);
    response.setHeader("content-type", type);
    if (protocol) response.addTrailers({ "grpc-status": "0" });
    // An empty message, in gRPC's frame.
    response.end(Buffer.alloc(protocol ? 5 : 0));
  });
  await once(collector.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void collector.close());
  const server = await radio.serve([], {
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${collector.address().port}`,
    OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
    OTEL_BSP_SCHEDULE_DELAY: "600000",
  });
  await dataFrom(server.url, "query LastWords { tuned }");
  await server.stop();
  expect(received).toEqual([[path, type, true]]);
});

test("neither the SDK nor the metrics are loaded unless they are asked for", async () => {
  radio.write({
    "list.cjs":
      'process.on("exit", () => require("fs").writeFileSync("loaded", Object.keys(require.cache).join("\\n")))',
  });
  const env = { NODE_OPTIONS: "--require ./list.cjs", OTEL_TRACES_EXPORTER: "console" };
  const loadedBy = async (flags, more) => {
    await (await radio.serve(flags, { ...env, ...more })).stop();
    return ["sdk-trace-node", "exporter-trace", "prom-client"].filter((name) => radio.read("loaded").includes(name));
  };
  expect(await loadedBy([], { OTEL_SDK_DISABLED: "true" })).toEqual([]);
  expect(await loadedBy(["--metrics-port", "0"])).toEqual(["sdk-trace-node", "prom-client"]);
});
