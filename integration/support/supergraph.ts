import { ApolloGateway, RemoteGraphQLDataSource } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import { ApolloServerPluginInlineTrace } from "@apollo/server/plugin/inlineTrace";
import { startStandaloneServer } from "@apollo/server/standalone";
import { composeServices } from "@apollo/composition";
import { parse } from "graphql";
import { expect } from "vitest";

async function post(url, body, headers = {}) {
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify(body),
  });
  return { ...(await response.json()), headers: response.headers };
}

async function listen(server, context) {
  const { url } = await startStandaloneServer(server, { listen: { host: "127.0.0.1", port: 0 }, context });
  return { server, url };
}

/** Serves each schema over HTTP, composes what they publish, and puts `@apollo/gateway` in front of them. */
export async function startSupergraph(schemas, plugins = []) {
  const statements = [];
  const context = async ({ req }) => ({
    token: req.headers.authorization,
    onStatement: (statement) => statements.push(statement),
  });
  const subgraphs = {};
  const services = [];
  for (const [name, schema] of Object.entries(schemas)) {
    const { url } = (subgraphs[name] = await listen(
      new ApolloServer({ schema, plugins: [ApolloServerPluginInlineTrace()] }),
      context,
    ));
    const { data } = await post(url, { query: "{ _service { sdl } }" });
    services.push({ name, url, typeDefs: parse(data._service.sdl) });
  }
  const { supergraphSdl, errors } = composeServices(services);
  expect(errors?.map(({ message }) => message)).toBeUndefined();

  const willSendRequest = ({ request, context: { token } }) =>
    void (token && request.http.headers.set("authorization", token));
  const gateway = new ApolloGateway({
    supergraphSdl,
    buildService: ({ url }) => new RemoteGraphQLDataSource({ url, willSendRequest }),
  });
  const front = await listen(new ApolloServer({ gateway, plugins }), context);

  const send = async (query, headers = {}) => {
    statements.length = 0;
    return { ...(await post(front.url, { query }, headers)), statements: [...statements] };
  };
  return {
    supergraphSdl,
    send,
    /** The data of an operation that must succeed. */
    async data(...args) {
      const { data, errors: failures } = await send(...args);
      expect(failures).toBeUndefined();
      return data;
    },
    stopSubgraph: (name) => subgraphs[name].server.stop(),
    stop: () => Promise.all([front, ...Object.values(subgraphs)].map(({ server }) => server.stop())),
  };
}
