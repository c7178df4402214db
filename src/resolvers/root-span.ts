// A root field's OpenTelemetry span. The spans of its statements go beneath it.
import { GraphQLError, type GraphQLResolveInfo } from "graphql";
import { DEBUG_NAMESPACE } from "../context/library.js";
import { asError } from "../errors.js";
import { openTelemetry } from "../internals/open-telemetry.js";
import { isPromise, type MaybePromise } from "./maybe-promise.js";

function errorType(error: unknown): string {
  const code = error instanceof GraphQLError ? error.extensions.code : undefined;
  return typeof code === "string" ? code : asError(error).name;
}

/** Runs `resolve` in a span. Arguments stay out of it, and so do the messages of errors, which may quote them. */
export function inRootSpan<T>(info: GraphQLResolveInfo, resolve: () => MaybePromise<T>): MaybePromise<T> {
  const api = openTelemetry();
  if (!api) return resolve();
  const attributes = {
    "graphql.operation.type": info.operation.operation,
    "graphql.operation.name": info.operation.name?.value,
    "graphql.field.name": info.fieldName,
    "graphql.field.path": info.path.key,
  };
  const name = `${info.parentType.name}.${info.fieldName}`;
  return api.trace.getTracer(DEBUG_NAMESPACE).startActiveSpan(name, { attributes }, (span) => {
    const succeed = (value: T): T => {
      span.end();
      return value;
    };
    const fail = (error: unknown): never => {
      span.setAttribute("error.type", errorType(error)).setStatus({ code: api.SpanStatusCode.ERROR }).end();
      throw error;
    };
    try {
      const result = resolve();
      return isPromise(result) ? result.then(succeed, fail) : succeed(result);
    } catch (error) {
      return fail(error);
    }
  });
}
