import { locatedError, type ExecutionResult, type FormattedExecutionResult } from "graphql";
import type { GraphQLError, GraphQLFormattedError } from "graphql";
import { formatError, logFault, toGraphQLError } from "./errors.js";
import type { ServedRequest } from "./request.js";
import type { EndpointSettings } from "./settings.js";

function report(error: GraphQLError, request: ServedRequest, settings: EndpointSettings): GraphQLFormattedError {
  logFault(error, request.ids, settings);
  return formatError(error.toJSON(), error, settings);
}

/** Logs and formats the errors of a result that Apollo Server does not see. */
export function formatResult(
  result: ExecutionResult,
  request: ServedRequest,
  settings: EndpointSettings,
): FormattedExecutionResult {
  return result.errors ? { ...result, errors: result.errors.map((error) => report(error, request, settings)) } : result;
}

/**
 * A subscription's results as a client may see them. They end when the request is aborted. If the source fails, a
 * `GraphQLError` that is safe to show is thrown.
 */
export function subscriptionResults(
  source: AsyncGenerator<ExecutionResult, void>,
  request: ServedRequest,
  settings: EndpointSettings,
): AsyncIterable<FormattedExecutionResult> {
  const { metrics, log } = settings;
  let isOpen = true;
  let wake = (): void => undefined;
  const close = (): void => {
    if (!isOpen) return;
    isOpen = false;
    metrics?.countSubscriber(request.transport, -1);
    // A source that is an async generator returns only at its next event, so nobody waits for it.
    source.return().catch((err: unknown) => log.error({ ...request.ids, err }, "A subscription failed to end."));
    wake();
  };
  metrics?.countSubscriber(request.transport, 1);
  if (request.signal.aborted) close();
  else request.signal.addEventListener("abort", close);

  const next = (): Promise<IteratorResult<ExecutionResult, void>> =>
    new Promise((resolve, reject) => {
      wake = () => resolve({ done: true, value: undefined });
      if (isOpen) source.next().then(resolve, reject);
      else wake();
    });

  return (async function* () {
    try {
      for (let item = await next(); !item.done; item = await next()) {
        const result = formatResult(item.value, request, settings);
        metrics?.countErrors(result.errors);
        yield result;
      }
    } catch (thrown) {
      const error = report(locatedError(thrown, undefined), request, settings);
      metrics?.countErrors([error]);
      throw toGraphQLError(error);
    } finally {
      close();
    }
  })();
}
