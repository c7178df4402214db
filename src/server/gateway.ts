import { ApolloGateway, type Experimental_DidResolveQueryPlanCallback } from "@apollo/gateway";
import { GraphQLError } from "graphql";
import { DEFAULT_LIMITS } from "../model/settings.js";
import { checkRequest } from "../plan/limits/check-request.js";
import { createEndpoint, type Endpoint } from "./endpoint.js";
import type { Service } from "./operations.js";
import { baseContext } from "./request.js";
import type { EndpointSettings } from "./settings.js";
import { SubgraphSource, type SubgraphCall, type SubgraphResponse } from "./subgraph-source.js";

/** Follows what the gateway does for each request. `dev` draws its timeline from this. */
export interface GatewayObserver {
  readonly onPlan: Experimental_DidResolveQueryPlanCallback;
  /** Makes the call with `send`, and may add headers to `request` first. */
  readonly aroundCall: (
    subgraph: string,
    request: SubgraphCall["request"],
    send: () => Promise<SubgraphResponse>,
  ) => Promise<SubgraphResponse>;
}

export interface GatewayFlags {
  /** Milliseconds that a subgraph has to answer one call. */
  readonly timeout?: number;
  /** In lower case. */
  readonly forwardHeader?: readonly string[];
}

export interface GatewaySettings extends EndpointSettings, GatewayFlags {
  readonly observer?: GatewayObserver;
  /** Whether a client may be told a subgraph's address, which in production is private. */
  readonly showAddresses?: boolean;
}

/** The subgraphs have limits of their own. These bound what the gateway does before it asks them. */
const LIMITS = { ...DEFAULT_LIMITS, inputDepth: Infinity };

function noSubscriptions(subgraph: string, url?: string): GraphQLError {
  const advice = url
    ? `Subscribe at the subgraph "${subgraph}": ${url}`
    : `This one is served by the subgraph "${subgraph}", through a router that has them.`;
  return new GraphQLError(`This gateway carries no subscriptions. ${advice}`, {
    extensions: { code: "BAD_REQUEST", subgraph, url, http: { status: 400 } },
  });
}

export function gatewayEndpoint(supergraphSdl: string, settings: GatewaySettings): Promise<Endpoint> {
  // Unless it is told not to, the gateway reports facts about this machine to Apollo.
  process.env.APOLLO_TELEMETRY_DISABLED ??= "true";
  const shownUrls = new Map<string, string | undefined>();
  const gateway = new ApolloGateway({
    supergraphSdl,
    logger: settings.log,
    buildService({ name, url }) {
      if (settings.showAddresses) shownUrls.set(name, url);
      return new SubgraphSource(name, url, settings);
    },
    experimental_didResolveQueryPlan(planned) {
      settings.observer?.onPlan(planned);
      const { node } = planned.queryPlan;
      if (node?.kind === "Subscription")
        throw noSubscriptions(node.primary.serviceName, shownUrls.get(node.primary.serviceName));
    },
  });
  const service: Service = {
    hasSubscriptions: false,
    checkLimits: (request) => gateway.schema && checkRequest(LIMITS, gateway.schema, request),
    contextOf: baseContext,
  };
  return createEndpoint({ gateway }, service, settings);
}
