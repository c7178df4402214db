import {
  HeaderMap,
  type ApolloServer,
  type GraphQLRequest,
  type GraphQLResponse,
  type HTTPGraphQLResponse,
} from "@apollo/server";
import {
  GraphQLError,
  OperationTypeNode,
  subscribe,
  type FormattedExecutionResult,
  type GraphQLFormattedError,
} from "graphql";
import { ON_VALID, type ApolloContext } from "./apollo.js";
import type { GraphQLParams } from "./body.js";
import { RefusedRequest } from "./errors.js";
import { refusalOf, type CheckLimits } from "./request-limits.js";
import type { HttpContext, ServedRequest } from "./request.js";
import type { EndpointSettings } from "./settings.js";
import type { Shortcut } from "./shortcut.js";
import { formatResult, subscriptionResults } from "./subscription.js";

/** How an operation began. A subscription that its resolver turns down has a single result, with the errors. */
export type Started =
  | { readonly kind: "invalid"; readonly errors: readonly GraphQLFormattedError[] }
  | { readonly kind: "single"; readonly result: Promise<FormattedExecutionResult> }
  | { readonly kind: "stream"; readonly results: AsyncIterable<FormattedExecutionResult> };

/** How a subgraph and the gateway differ. */
export interface Service {
  readonly contextOf: (request: ServedRequest) => HttpContext;
  readonly checkLimits: CheckLimits;
  readonly hasSubscriptions: boolean;
  /** Gives more headers for the response to a plain HTTP request. */
  readonly responseHeaders?: (request: ServedRequest) => Promise<Record<string, string>> | undefined;
}

const isObject = (value: unknown): boolean => typeof value === "object" && !Array.isArray(value);

/** Apollo Server checks these types only in what it reads from HTTP. */
function checked({ query, operationName, variables, extensions }: GraphQLParams): GraphQLRequest {
  const mistakes = [
    typeof (query ?? "") !== "string" && "`query` must be a string.",
    typeof (operationName ?? "") !== "string" && "`operationName` must be a string.",
    !isObject(variables ?? {}) && "`variables` must be an object.",
    !isObject(extensions ?? {}) && "`extensions` must be an object.",
  ];
  for (const mistake of mistakes) if (mistake) throw new RefusedRequest(400, "BAD_REQUEST", mistake);
  return {
    query: query || undefined,
    operationName: operationName || undefined,
    variables: variables ?? undefined,
    extensions: extensions ?? undefined,
  } as GraphQLRequest;
}

const resultOf = ({ body }: GraphQLResponse): FormattedExecutionResult =>
  body.kind === "single" ? body.singleResult : body.initialResult;

/**
 * The way in for every transport. One Apollo Server validates all operations and formats all errors, so they meet the
 * same trusted documents, limits, validation, masking and logs.
 */
export class Operations {
  constructor(
    private readonly apollo: ApolloServer<ApolloContext>,
    readonly service: Service,
    readonly settings: EndpointSettings,
    private readonly shortcut?: Shortcut,
  ) {}

  /** Throws a `RefusedRequest` for a document that is not trusted, or is past a limit. */
  admit(body: unknown): GraphQLParams {
    const given = (body ?? {}) as GraphQLParams;
    const params = this.settings.trusted?.resolve(given) ?? given;
    const refusal = refusalOf(params, this.service.checkLimits);
    if (refusal) throw new RefusedRequest(200, "LIMIT_EXCEEDED", refusal.message, refusal.toJSON());
    return params;
  }

  /** Answers a query or mutation as GraphQL over HTTP. */
  respond(
    request: ServedRequest,
    http: { method: string; search: string; body: GraphQLParams },
  ): Promise<HTTPGraphQLResponse> {
    const { apollo, service, shortcut } = this;
    const throughApollo = (context: () => HttpContext): Promise<HTTPGraphQLResponse> => {
      const headers = new HeaderMap();
      for (const [name, value] of Object.entries(request.headers)) headers.set(name, String(value));
      const httpGraphQLRequest = { ...http, headers };
      return apollo.executeHTTPGraphQLRequest({ httpGraphQLRequest, context: () => Promise.resolve(context()) });
    };
    return request.traced(() => {
      const context = (): HttpContext => service.contextOf(request);
      const short = http.method === "POST" && shortcut?.respond(request, http.body, { context, throughApollo });
      return short || throughApollo(context);
    });
  }

  /** Starts an operation for a transport that can carry many results, and logs it. `forbidden` is why a type may not run. */
  start(
    request: ServedRequest,
    params: GraphQLParams,
    forbidden: Partial<Record<OperationTypeNode, string>> = {},
  ): Promise<Started> {
    const { apollo, service, settings } = this;
    const graphqlRequest = checked(params);
    return new Promise((resolve, reject) => {
      const onValid: ApolloContext[typeof ON_VALID] = async ({ schema, document, operation, contextValue }) => {
        // Without the operation that was named, execution reports that.
        if (!operation) return null;
        const type = operation.operation;
        const respondWith = (singleResult: FormattedExecutionResult, status: number): GraphQLResponse => ({
          http: { status, headers: new HeaderMap() },
          body: { kind: "single", singleResult },
        });
        const message = forbidden[type];
        if (message) return respondWith({ errors: [{ message, extensions: { code: "BAD_REQUEST" } }] }, 400);
        if (type !== OperationTypeNode.SUBSCRIPTION || !service.hasSubscriptions) {
          resolve({ kind: "single", result });
          return null;
        }
        const { operationName, variables: variableValues } = graphqlRequest;
        const source = await subscribe({ schema, document, operationName, variableValues, contextValue }).catch(
          (error: Error) => ({ errors: [new GraphQLError(error.message, { originalError: error })] }),
        );
        if (Symbol.asyncIterator in source) {
          resolve({ kind: "stream", results: subscriptionResults(source, request, settings) });
          return respondWith({}, 200);
        }
        resolve({ kind: "single", result });
        return respondWith(formatResult(source, request, settings), 200);
      };
      const contextValue = { ...service.contextOf(request), [ON_VALID]: onValid };
      const result = request
        .traced(() => apollo.executeOperation(graphqlRequest, { contextValue }))
        .then((response) => {
          request.finish(response.http.status ?? 200);
          return resultOf(response);
        });
      // This settles the promise only if the operation never got as far as `onValid`.
      result.then(({ errors = [] }) => resolve({ kind: "invalid", errors }), reject);
    });
  }
}
