import { RemoteGraphQLDataSource, type GraphQLDataSource, type GraphQLDataSourceProcessOptions } from "@apollo/gateway";
import { GraphQLError, OperationTypeNode } from "graphql";
import { BOOKMARKS, WANT_BOOKMARKS, parseBookmarks } from "./bookmarks.js";
import type { GatewaySettings } from "./gateway.js";
import { REQUEST, REQUEST_ID, SHOW_CYPHER, type HttpContext, type ServedRequest } from "./request.js";

export type SubgraphCall = GraphQLDataSourceProcessOptions;
export type SubgraphResponse = Awaited<ReturnType<GraphQLDataSource["process"]>>;

/** Apollo's own, which keeps connections open and honours `HTTP_PROXY`. */
const { fetcher } = new RemoteGraphQLDataSource();

/** The gateway's client of one subgraph. */
export class SubgraphSource implements GraphQLDataSource {
  constructor(
    private readonly name: string,
    private readonly url: string | undefined,
    private readonly settings: GatewaySettings,
  ) {}

  #headers(request: ServedRequest, call: SubgraphCall): Record<string, string> {
    const { forwardHeader = [], tracing } = this.settings;
    const headers: Record<string, string> = { [REQUEST_ID]: request.id };
    // A gateway that makes no spans still keeps its client's trace in one piece.
    const trace = !tracing && request.traceId ? ["traceparent", "tracestate"] : [];
    for (const name of ["authorization", ...trace, ...forwardHeader]) {
      const value = request.headers[name];
      if (value) headers[name] ??= String(value);
    }
    if (request.statements) headers[SHOW_CYPHER] = "true";
    if (request.bookmarks?.length) headers[BOOKMARKS] = request.bookmarks.join(",");
    if (call.request.query?.startsWith(OperationTypeNode.MUTATION)) headers[WANT_BOOKMARKS] = "true";
    return headers;
  }

  async #send(request: ServedRequest, call: SubgraphCall): Promise<SubgraphResponse> {
    const { timeout, tracing } = this.settings;
    request.signal.throwIfAborted();
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = timeout && setTimeout(abort, timeout);
    request.signal.addEventListener("abort", abort);
    const headers = this.#headers(request, call);
    // Apollo's source has no way to give one call a signal, so each call has a source of its own.
    const source = new RemoteGraphQLDataSource({
      url: this.url,
      fetcher: (url, init) =>
        fetcher(url, { ...init, headers: { ...init?.headers, ...headers }, signal: controller.signal }),
    });
    const send = (): Promise<SubgraphResponse> => source.process(call);
    try {
      return await (tracing?.traceCall(this.name, headers, send) ?? send());
    } catch (error) {
      request.signal.throwIfAborted();
      return this.#failed(request, error, { timedOut: controller.signal.aborted });
    } finally {
      clearTimeout(timer);
      request.signal.removeEventListener("abort", abort);
    }
  }

  /** The error of a failed fetch holds the subgraph's private address, so it goes only to the log. */
  #failed(request: ServedRequest, err: unknown, { timedOut }: { timedOut: boolean }): SubgraphResponse {
    const { name: subgraph, settings } = this;
    const silence = `The subgraph "${subgraph}" did not answer${timedOut ? ` in ${settings.timeout} ms` : ""}.`;
    settings.log.error({ ...request.ids, err, subgraph }, silence);
    const told = (err as Partial<GraphQLError>).extensions?.response as { body?: SubgraphResponse } | undefined;
    if (told?.body?.errors) return { errors: told.body.errors };
    throw new GraphQLError(timedOut ? silence : `The subgraph "${subgraph}" is unavailable.`, {
      extensions: { code: "SUBGRAPH_UNAVAILABLE" },
    });
  }

  async process(call: SubgraphCall): Promise<SubgraphResponse> {
    const { name: subgraph, settings } = this;
    const request = (call.context as HttpContext)[REQUEST];
    const send = (): Promise<SubgraphResponse> => this.#send(request, call);
    const stopTimer = settings.metrics?.timeSubgraphCall(subgraph);
    const response = await (settings.observer?.aroundCall(subgraph, call.request, send) ?? send()).finally(stopTimer);

    const bookmarks = parseBookmarks(response.http?.headers.get(BOOKMARKS));
    if (bookmarks.length > 0) request.bookmarks = [...new Set([...(request.bookmarks ?? []), ...bookmarks])];
    const statements = (response.extensions?.cypher ?? []) as object[];
    request.statements?.push(...statements.map((statement) => ({ subgraph, ...statement })));
    return response;
  }
}
