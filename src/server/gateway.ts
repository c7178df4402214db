import {
  ApolloGateway,
  RemoteGraphQLDataSource,
  type Experimental_DidResolveQueryPlanCallback,
  type GraphQLDataSourceProcessOptions,
} from "@apollo/gateway";
import { GraphQLError } from "graphql";
import type { Logger } from "pino";
import { DEFAULT_LIMITS } from "../model/settings.js";
import { checkRequest } from "../plan/limits/check-request.js";
import { SHOW_CYPHER, apolloEndpoint, type Endpoint, type EndpointSettings, type RequestContext } from "./apollo.js";
import type { CheckLimits } from "./request-limits.js";

type Response = Awaited<ReturnType<RemoteGraphQLDataSource["process"]>>;

/** Follows what the gateway does for each request. `dev` draws its timeline from this. */
export interface GatewayObserver {
  readonly onPlan: Experimental_DidResolveQueryPlanCallback;
  /** Makes the call with `send`, and may add headers to `request` first. */
  readonly aroundCall: (
    subgraph: string,
    request: GraphQLDataSourceProcessOptions["request"],
    send: () => Promise<Response>,
  ) => Promise<Response>;
}

class SubgraphSource extends RemoteGraphQLDataSource<RequestContext> {
  constructor(
    private readonly name: string,
    url: string | undefined,
    private readonly log: Logger,
    private readonly observer?: GatewayObserver,
  ) {
    super({ url });
  }

  override willSendRequest({ request, context }: GraphQLDataSourceProcessOptions<RequestContext>): void {
    const { headers, statements } = context as RequestContext;
    if (headers.authorization) request.http?.headers.set("authorization", headers.authorization);
    if (statements) request.http?.headers.set(SHOW_CYPHER, "true");
  }

  override async process(options: GraphQLDataSourceProcessOptions<RequestContext>): Promise<Response> {
    const subgraph = this.name;
    const send = (): Promise<Response> => super.process(options);
    const response = await (this.observer?.aroundCall(subgraph, options.request, send) ?? send()).catch(
      (err: unknown) => {
        // The error of a failed fetch holds the subgraph's private address.
        this.log.error({ err, subgraph }, `The subgraph "${subgraph}" did not answer.`);
        const told = (err as Partial<GraphQLError>).extensions?.response as { body?: Response } | undefined;
        if (told?.body?.errors) return { errors: told.body.errors };
        throw new GraphQLError(`The subgraph "${subgraph}" is unavailable.`, {
          extensions: { code: "SUBGRAPH_UNAVAILABLE" },
        });
      },
    );
    const ran = ((response as Response).extensions?.cypher ?? []) as object[];
    (options.context as RequestContext).statements?.push(...ran.map((statement) => ({ subgraph, ...statement })));
    return response;
  }
}

export function gatewayEndpoint(
  supergraphSdl: string,
  settings: EndpointSettings & { observer?: GatewayObserver },
): Promise<Endpoint> {
  // Unless it is told not to, the gateway reports facts about this machine to Apollo.
  process.env.APOLLO_TELEMETRY_DISABLED ??= "true";
  const gateway = new ApolloGateway({
    supergraphSdl,
    logger: settings.log,
    buildService: ({ name, url }) => new SubgraphSource(name, url, settings.log, settings.observer),
    experimental_didResolveQueryPlan: settings.observer?.onPlan,
  });
  // The subgraphs have limits of their own. These bound what the gateway does before it asks them.
  const limits = { ...DEFAULT_LIMITS, inputDepth: Infinity };
  const checkLimits: CheckLimits = (request) => gateway.schema && checkRequest(limits, gateway.schema, request);
  return apolloEndpoint({ gateway }, { ...settings, checkLimits });
}
