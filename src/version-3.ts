// What programs written for `@neo4j/graphql` 3 import by name.
import { EventEmitter } from "node:events";
import { GraphQLError } from "graphql";
import type { Neo4jGraphQLSubscriptionsEngine, SessionSettings, SubscriptionsEvent } from "./options.js";

/** What `config.driverConfig` and `context.driverConfig` hold. */
export type DriverConfig = SessionSettings;

/** What `plugins.subscriptions` takes. */
export type Neo4jGraphQLSubscriptionsPlugin = Neo4jGraphQLSubscriptionsEngine;

/** Delivers events within this process, as `features.subscriptions: true` does. It goes in `plugins.subscriptions`. */
export class Neo4jGraphQLSubscriptionsSingleInstancePlugin implements Neo4jGraphQLSubscriptionsEngine {
  events = new EventEmitter().setMaxListeners(0);

  publish(event: SubscriptionsEvent): void | Promise<void> {
    this.events.emit(event.event, event);
  }
}

/** The values of `runtime` in `config.queryOptions` and `cypherQueryOptions`. */
export enum CypherRuntime {
  INTERPRETED = "interpreted",
  SLOTTED = "slotted",
  PIPELINED = "pipelined",
}

/** For a resolver to throw when it needs a caller. `instanceof` is also true of the kit's own `UNAUTHENTICATED` errors. */
export class Neo4jGraphQLAuthenticationError extends GraphQLError {
  override name = "Neo4jGraphQLAuthenticationError";

  constructor(message: string) {
    super(message, { extensions: { code: "UNAUTHENTICATED" } });
  }

  static override [Symbol.hasInstance](error: unknown): boolean {
    return isInstance(this, error) || (this === Neo4jGraphQLAuthenticationError && hasCode(error, "UNAUTHENTICATED"));
  }
}

/** For a resolver to throw when the caller lacks a right. `instanceof` is also true of the kit's own `FORBIDDEN` errors. */
export class Neo4jGraphQLForbiddenError extends GraphQLError {
  override name = "Neo4jGraphQLForbiddenError";

  constructor(message: string) {
    super(message, { extensions: { code: "FORBIDDEN" } });
  }

  static override [Symbol.hasInstance](error: unknown): boolean {
    return isInstance(this, error) || (this === Neo4jGraphQLForbiddenError && hasCode(error, "FORBIDDEN"));
  }
}

/** What `instanceof` would say by default, which a user's subclass keeps. */
function isInstance(type: object, error: unknown): boolean {
  return Function.prototype[Symbol.hasInstance].call(type, error);
}

function hasCode(error: unknown, code: string): boolean {
  return error instanceof GraphQLError && error.extensions.code === code;
}
