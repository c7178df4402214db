// Has Apollo Server run operations with our executor, in the place of a gateway's, so that its whole pipeline stays.
import type { ApolloServerPlugin, BaseContext, GraphQLRequestContext, GraphQLRequestListener } from "@apollo/server";
import {
  execute as executeWithGraphQLJs,
  isObjectType,
  type ExecutionArgs,
  type ExecutionResult,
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

/** What lies beneath Apollo Server's wrapper, for a request that has no hook for the wrapper to call. */
export function withoutApolloWrapper(resolver: Resolver): Resolver | undefined {
  return wrapped.has(resolver) ? wrapped.get(resolver) : resolver;
}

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
  wrapping: Wrapping,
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
          if (!hooks?.willResolveField) return hooks;
          onWatch(request);
          const willResolveField = hooks.willResolveField.bind(hooks);
          return {
            executionDidEnd: hooks.executionDidEnd?.bind(hooks),
            // Apollo Server reads this in the tick in which it wraps the resolvers, so no middleware can come between.
            get willResolveField() {
              wrapping.expect(request.schema);
              return willResolveField;
            },
          };
        },
      });
    },
  });
}

/** The key of a context under which `serve` hands over a result that it has already, to have its errors formatted. */
export const EXECUTED = Symbol("executed");

function install(internals: ApolloInternals): void {
  const { rootValue, fieldResolver, executionOptions: options } = internals;
  const wrapping = new Wrapping();
  /** By their contexts, the requests for which Apollo Server calls a hook at each field, and those that need all the calls. */
  const [instrumented, watched] = [new WeakSet<object>(), new WeakSet<object>()];
  // The list is the user's own, and may serve another server too.
  internals.plugins = internals.plugins.map((plugin) =>
    observed(plugin, wrapping, ({ schema, contextValue }) => {
      instrumented.add(contextValue);
      if (!isCacheControlPlugin(plugin) || schema.getDirective("cacheControl")) watched.add(contextValue);
    }),
  );

  internals.gatewayExecutor = async ({ schema, document, request, context, overallCachePolicy }: ExecutorRequest) => {
    const hasHooks = instrumented.has(context);
    if (hasHooks) wrapping.record();
    if (EXECUTED in context) return context[EXECUTED] as ExecutionResult;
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
    if (watched.has(context)) return executeWithGraphQLJs(args);
    // A resolver may set a hint, and a hint can only shorten a response's life. Once that is 0, as it is after a root
    // field that sets none, the generated fields beneath need not be counted.
    return executeUnwrapped(args, (resolver) =>
      hasHooks && overallCachePolicy.maxAge !== 0 ? resolver : withoutApolloWrapper(resolver),
    );
  };
}

/**
 * Has an Apollo Server that has not started yet execute with `execute`. Its plugins and `formatError` work as before.
 * graphql-js still runs a request whose fields a plugin watches, as for a trace or for `@cacheControl`.
 *
 * @example
 * const server = withExecutor(new ApolloServer({ schema }));
 */
export function withExecutor<Server extends { addPlugin(plugin: never): void }>(server: Server): Server {
  const plugin: ApolloServerPlugin = {
    // By now the server has added its default plugins, and a gateway has its executor.
    serverWillStart({ schema }) {
      const internals = internalsOf(server);
      // An executor in a gateway's place cannot answer in parts.
      const isIncremental = schema.getDirective("defer") ?? schema.getDirective("stream");
      if (internals && !isIncremental) install(internals);
      return Promise.resolve();
    },
  };
  server.addPlugin(plugin as never);
  return server;
}
