// Answers the usual request without Apollo Server's pipeline, which is a third of a lookup's CPU: a POST of a document
// that the pipeline has found valid before. Only the document is kept, so each request has its own variables and rights.
import { HeaderMap, type ApolloServerPlugin, type HTTPGraphQLResponse } from "@apollo/server";
import { getOperationAST, type DocumentNode, type ExecutionArgs, type GraphQLSchema } from "graphql";
import Negotiator from "negotiator";
import { EXECUTED, withoutApolloWrapper } from "../executor/apollo-server.js";
import { executeUnwrapped } from "../executor/execute.js";
import { isRecord } from "../scalars/json.js";
import type { GraphQLParams } from "./body.js";
import type { HttpContext, ServedRequest } from "./request.js";
import { TextCache } from "./text-cache.js";

/** In Apollo Server's order of preference. */
const CONTENT_TYPES = [
  "application/json; charset=utf-8",
  "application/graphql-response+json; charset=utf-8",
  "application/json; callbackSpec=1.0; charset=utf-8",
];

const contentTypes = new TextCache<string | undefined>();

function contentTypeFor(accept: string | undefined): string | undefined {
  if (!accept) return CONTENT_TYPES[0];
  return (
    contentTypes.get(accept) ??
    contentTypes.set(accept, new Negotiator({ headers: { accept } }).mediaType(CONTENT_TYPES))
  );
}

/** The request asks for no trace, no statements and no persisted query. */
function isOrdinary({ headers, statements }: ServedRequest, { extensions }: GraphQLParams): boolean {
  if (statements || headers["apollo-federation-include-trace"]) return false;
  return extensions == null || (isRecord(extensions) && !extensions.persistedQuery);
}

interface Pipeline {
  readonly context: () => HttpContext;
  readonly throughApollo: (context: () => HttpContext) => Promise<HTTPGraphQLResponse>;
}

export class Shortcut {
  readonly #valid = new TextCache<{ readonly schema: GraphQLSchema; readonly document: DocumentNode }>();

  /** Notes each document that has passed validation. */
  readonly plugin: ApolloServerPlugin = {
    requestDidStart: () =>
      Promise.resolve({
        didResolveOperation: ({ source, schema, document }) => {
          this.#valid.set(source, { schema, document });
          return Promise.resolve();
        },
      }),
  };

  /** Gives nothing, and runs nothing, for a request that needs the pipeline. */
  respond(request: ServedRequest, params: GraphQLParams, pipeline: Pipeline): Promise<HTTPGraphQLResponse> | undefined {
    const { query, operationName = null, variables = null } = params;
    const valid = typeof query === "string" ? this.#valid.get(query) : undefined;
    if (!valid || !isOrdinary(request, params)) return undefined;
    if (operationName !== null && typeof operationName !== "string") return undefined;
    if (variables !== null && !isRecord(variables)) return undefined;
    const operation = getOperationAST(valid.document, operationName);
    const contentType = contentTypeFor(request.headers.accept);
    if (!operation || !contentType) return undefined;
    request.operation = operation;
    const { schema, document } = valid;
    return answer({ schema, document, operationName, variableValues: variables }, contentType, pipeline);
  }
}

async function answer(args: ExecutionArgs, contentType: string, pipeline: Pipeline): Promise<HTTPGraphQLResponse> {
  const contextValue = pipeline.context();
  const result = await executeUnwrapped({ ...args, contextValue }, withoutApolloWrapper);
  // The pipeline gives errors their codes, masks and status.
  if (result.errors) return pipeline.throughApollo(() => ({ ...contextValue, [EXECUTED]: result }));
  return {
    headers: new HeaderMap([["content-type", contentType]]),
    body: { kind: "complete", string: `${JSON.stringify(result)}\n` },
  };
}
