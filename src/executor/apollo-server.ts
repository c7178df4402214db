// Has Apollo Server run operations with our executor, in the place of a gateway's, so that its whole pipeline stays.
import type { ApolloServerPlugin, BaseContext, GraphQLRequestContext, GraphQLRequestListener } from "@apollo/server";
import {
  execute as executeWithGraphQLJs,
  isObjectType,
  type ExecutionArgs,
  type GraphQLField,
  type GraphQLSchema,
} from "graphql";
import {
  internalsOf,
  isCacheControlPlugin,
  type ApolloInternals,
  type ExecutorRequest,
} from "../internals/apollo-server.js";
import type { Resolver } from "../resolvers/user-resolvers.js";
import { executeUnwrapped } from "./execute.js";

/** The resolver beneath each wrapper that Apollo Server has put on a field. */
const wrapped = new WeakMap<Resolver, Resolver | undefined>();

/** Apollo Server wraps all of a schema's resolvers, once, just before it first executes for a plugin that watches fields. */
class Wrapping {
  #before: Map<GraphQLField<unknown, unknown>, Resolver | undefined> | undefined;

  expect(schema: GraphQLSchema): void {
    if (this.#before) return;
    const types = Object.values(schema.getTypeMap()).filter(isObjectType);
    const fields = types.flatMap((type) => Object.values(type.getFields()));
    this.#before = new Map(fields.map((field) => [field, field.resolve]));
  }

  record(): void {
    for (const [field, before] of this.#before ?? []) {
      if (field.resolve && field.resolve !== before) wrapped.set(field.resolve, before);
    }
    this.#before?.clear();
  }
}

/** A view of an object with one method replaced. The others keep their `this`, which a class's private members need. */
function overriding<T extends object>(target: T, override: Partial<T>): T {
  return new Proxy(Object.create(target) as T, {
    get(_view, name) {
      const member: unknown = Reflect.get(Object.hasOwn(override, name) ? override : target, name);
      return typeof member === "function" ? (member.bind(target) as unknown) : member;
    },
  });
}

/** The plugin as it was, but for a call of `onWatch` in each request whose fields it watches. */
function observed(
  plugin: ApolloServerPlugin,
  onWatch: (request: GraphQLRequestContext<BaseContext>) => void,
): ApolloServerPlugin {
  if (!plugin.requestDidStart) return plugin;
  return overriding(plugin, {
    async requestDidStart(started) {
      const listener = await plugin.requestDidStart?.(started);
      if (!listener?.executionDidStart) return listener;
      return overriding<GraphQLRequestListener<BaseContext>>(listener, {
        async executionDidStart(request) {
          const hooks = await listener.executionDidStart?.(request);
          if (hooks?.willResolveField) onWatch(request);
          return hooks;
        },
      });
    },
  });
}

function install(internals: ApolloInternals): void {
  const { plugins, rootValue, fieldResolver, executionOptions: options } = internals;
  const wrapping = new Wrapping();
  /** By their contexts, the requests for which Apollo Server calls a hook at each field, and those that need all the calls. */
  const [instrumented, watched] = [new WeakSet<object>(), new WeakSet<object>()];
  for (const [index, plugin] of plugins.entries())
    plugins[index] = observed(plugin, ({ schema, contextValue }) => {
      wrapping.expect(schema);
      instrumented.add(contextValue);
      if (!isCacheControlPlugin(plugin)) watched.add(contextValue);
    });

  internals.gatewayExecutor = async ({ schema, document, request, context, overallCachePolicy }: ExecutorRequest) => {
    const args: ExecutionArgs = {
      schema,
      document,
      rootValue: typeof rootValue === "function" ? (rootValue(document) as unknown) : rootValue,
      contextValue: context,
      variableValues: request.variables,
      operationName: request.operationName,
      fieldResolver,
      options,
    };
    const hasHooks = instrumented.has(context);
    if (hasHooks) wrapping.record();
    if (watched.has(context)) return executeWithGraphQLJs(args);
    // A hint can only shorten a response's life. So once that is 0, as it is after a root field with no hint, none matters.
    const needsHints = (): boolean => hasHooks && overallCachePolicy.maxAge !== 0;
    return executeUnwrapped(args, (resolver) =>
      wrapped.has(resolver) && !needsHints() ? wrapped.get(resolver) : resolver,
    );
  };
}

/**
 * Has an Apollo Server that has not started yet execute with `execute`. Its plugins and `formatError` work as before.
 * graphql-js still runs a request whose fields a plugin watches, as for a trace.
 *
 * @example
 * const server = withExecutor(new ApolloServer({ schema }));
 */
export function withExecutor<Server extends { addPlugin(plugin: never): void }>(server: Server): Server {
  const plugin: ApolloServerPlugin = {
    // By now the server has added its default plugins, and a gateway has its executor.
    serverWillStart({ schema }) {
      const internals = internalsOf(server);
      const isIncremental = schema.getDirective("defer") ?? schema.getDirective("stream");
      if (internals && !isIncremental) install(internals);
      return Promise.resolve();
    },
  };
  server.addPlugin(plugin as never);
  return server;
}
