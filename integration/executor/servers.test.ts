import { ApolloServer, HeaderMap } from "@apollo/server";
import { ApolloServerPluginCacheControl } from "@apollo/server/plugin/cacheControl";
import { useDeferStream } from "@graphql-yoga/plugin-defer-stream";
import { defaultFieldResolver, parse } from "graphql";
import { applyMiddleware } from "graphql-middleware";
import { createYoga } from "graphql-yoga";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { execute, useExecutor, withExecutor } from "../../src/index.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";

const TEAS = `
  type Tea @node { name: String!  grams: Int  shop: [Shop!]! @relationship(type: "SOLD_AT", direction: OUT) }
  type Shop @node { name: String! }
  type Query { featured: Tea }`;
const CACHE_CONTROL = "directive @cacheControl(maxAge: Int) on FIELD_DEFINITION | OBJECT";
const resolvers = {
  Query: {
    featured(_parent, _args, _context, info) {
      info.cacheControl.setCacheHint({ maxAge: 60 });
      return { name: "Assam", shop: [{ name: "Corner" }] };
    },
  },
};
const NESTED = "{ teas { name shop { name } } }";
const DATA = { teas: [{ name: "Assam", shop: [{ name: "Corner" }] }] };

/** graphql-js makes objects with no prototype. */
const executorOf = (data) => (Object.getPrototypeOf(data) ? "ours" : "graphql-js");

beforeAll(() => seed("CREATE (:Tea {name: 'Assam', grams: 'lots'})-[:SOLD_AT]->(:Shop {name: 'Corner'})"));

test("a resolver that middleware has wrapped is called", async () => {
  const { schema } = await build(TEAS, { resolvers });
  const shout = async (resolve) => (await resolve()).toUpperCase();
  const wrapped = applyMiddleware(schema, {
    Shop: { name: shout },
    Tea: { shop: async (resolve) => [...(await resolve()), { name: "Web" }] },
  });
  expect((await execute({ schema: wrapped, document: parse(NESTED), contextValue: {} })).data).toEqual({
    teas: [{ name: "Assam", shop: [{ name: "CORNER" }, { name: "WEB" }] }],
  });
});

describe("Apollo Server", () => {
  /** Gives a function that posts an operation, and says which executor ran it. */
  async function serve(options = {}, { typeDefs = TEAS, subgraph = undefined, adapt = withExecutor } = {}) {
    const { schema } = await build(typeDefs, { resolvers, subgraph });
    let executor;
    const willSendResponse = async ({ response }) => {
      const { data } = response.body.singleResult;
      executor = data && executorOf(data);
    };
    const plugins = [{ requestDidStart: async () => ({ willSendResponse }) }, ...(options.plugins ?? [])];
    const server = adapt(new ApolloServer({ schema, ...options, plugins }));
    await server.start();
    onTestFinished(() => server.stop());
    return async (query, more = {}) => {
      const headers = new HeaderMap(Object.entries({ "content-type": "application/json", ...more }));
      const httpGraphQLRequest = { method: "POST", search: "", headers, body: { query } };
      const response = await server.executeHTTPGraphQLRequest({ httpGraphQLRequest, context: async () => ({}) });
      const { status, body } = response;
      return { executor, status, cacheControl: response.headers.get("cache-control"), body: JSON.parse(body.string) };
    };
  }

  test("responses, formatError and plugins are as they are without it", async () => {
    const answers = async (adapt) => {
      const calls = [];
      const note = (name) => async () => void calls.push(name);
      class Listener {
        #hooks = { executionDidEnd: note("ended") };
        didEncounterErrors = note("errors");
        async executionDidStart() {
          return this.#hooks;
        }
      }
      const formatError = ({ path, extensions }) => ({ message: "Masked", path, code: extensions.code });
      const post = await serve({ formatError, plugins: [{ requestDidStart: async () => new Listener() }] }, { adapt });
      const responses = [];
      for (const query of [NESTED, "{ teas { grams } }", "query ($a: Boolean!) { teas @skip(if: $a) { name } }"])
        responses.push(await post(query));
      return {
        calls,
        executors: responses.map(({ executor }) => executor),
        responses: responses.map(({ executor: _, ...rest }) => rest),
      };
    };
    const [ours, theirs] = [await answers(withExecutor), await answers((server) => server)];
    expect(ours).toEqual({ ...theirs, executors: ["ours", "ours", undefined] });
    expect(ours.responses[1].body.errors).toEqual([
      { message: "Masked", path: ["teas", 0, "grams"], code: "INTERNAL_SERVER_ERROR" },
    ]);
  });

  test("the cache-control plugin sees generated fields only while the response might be cached", async () => {
    const hints = new Map();
    const post = await serve({ plugins: [ApolloServerPluginCacheControl({ __testing__cacheHints: hints })] });
    expect(await post(NESTED)).toMatchObject({ executor: "ours", cacheControl: "no-store", body: { data: DATA } });
    expect([...hints.keys()]).toEqual(["teas"]);
    expect((await post("{ a: featured { name } }")).cacheControl).toBe("max-age=60, public");
    expect((await post("{ b: featured { shop { name } } }")).cacheControl).toBe("no-store");
  });

  test("graphql-js runs a schema with @cacheControl", async () => {
    const typeDefs = CACHE_CONTROL + TEAS.replace("Tea @node", "$& @cacheControl(maxAge: 30)");
    const post = await serve({}, { typeDefs });
    expect(await post("{ teas { name } }")).toMatchObject({
      executor: "graphql-js",
      cacheControl: "max-age=30, public",
    });
  });

  test("graphql-js runs a request that is traced, and only that one", async () => {
    const link = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])';
    const post = await serve({}, { typeDefs: link + TEAS, subgraph: true });
    const traced = await post(NESTED, { "apollo-federation-include-trace": "ftv1" });
    expect(traced.executor).toBe("graphql-js");
    expect(atob(traced.body.extensions.ftv1)).toContain("Shop");
    expect(await post(NESTED)).toMatchObject({ executor: "ours", body: { data: DATA } });
  });

  test("a plugin that watches fields sees them all", async () => {
    const seen = [];
    const executionDidStart = async () => ({ willResolveField: ({ info }) => void seen.push(info.fieldName) });
    await (
      await serve({ plugins: [{ requestDidStart: async () => ({ executionDidStart }) }] })
    )(NESTED);
    expect(seen).toEqual(["teas", "name", "shop", "name"]);
  });

  test("middleware that a plugin adds at the last moment is not taken for Apollo Server's own", async () => {
    const executionDidStart = async ({ schema }) => {
      await new Promise(setImmediate);
      const { name } = schema.getType("Shop").getFields();
      name.resolve ??= (...args) => defaultFieldResolver(...args).replace(/./g, "*");
    };
    const post = await serve({ plugins: [{ requestDidStart: async () => ({ executionDidStart }) }] });
    for (const { body } of [await post(NESTED), await post(NESTED)])
      expect(body.data.teas[0].shop).toEqual([{ name: "******" }]);
  });
});

describe("Yoga", () => {
  let post;
  let executor;

  beforeAll(async () => {
    const { schema } = await build(TEAS, { resolvers });
    const onExecuteDone = ({ result }) => void (executor = result.data && executorOf(result.data));
    const plugins = [useExecutor(), useDeferStream(), { onExecute: () => ({ onExecuteDone }) }];
    const yoga = createYoga({ schema, plugins, logging: false });
    post = (query, accept = "application/graphql-response+json") =>
      yoga.fetch("http://yoga/graphql", {
        method: "POST",
        headers: { "content-type": "application/json", accept },
        body: JSON.stringify({ query }),
      });
  });

  test("it executes, and later plugins see the result", async () => {
    expect(await (await post(NESTED)).json()).toEqual({ data: DATA });
    expect(executor).toBe("ours");
  });

  test("a bad variable has Yoga's status", async () => {
    expect((await post("query ($a: Boolean!) { teas @skip(if: $a) { name } }")).status).toBe(400);
  });

  test.each(["{ teas { name ... @defer { shop { name } } } }", "{ teas { shop @stream { name } } }"])(
    "%s is answered in parts",
    async (query) => {
      const [first, rest] = (await (await post(query, "multipart/mixed")).text()).split('"hasNext":true');
      expect(first).not.toContain("Corner");
      expect(rest).toContain("Corner");
    },
  );
});

test("the example of execute in docs/servers.md", async () => {
  const [{ code }] = codeBlocks("docs/servers.md").filter(({ heading }) => heading === "Any other server");
  const { schema } = await build(TEAS);
  const call = new Function("execute", "parse", "schema", "token", `return ${/await (.*)/.exec(code)[1]}`);
  expect(await call(execute, parse, schema)).toEqual({ data: { teas: [{ name: "Assam" }] } });
});
