// Has Envelop, and so GraphQL Yoga, run operations with our executor.
import { BREAK, visit, type DocumentNode, type ExecutionArgs, type ExecutionResult } from "graphql";
import { after } from "../resolvers/maybe-promise.js";
import { execute } from "./execute.js";

type Execute = (args: ExecutionArgs & { readonly signal?: AbortSignal }) => unknown;

/** The part of Envelop's `Plugin` that is used, so that the package needs none of Envelop's types. */
export interface EnvelopPlugin {
  onExecute(hooks: { readonly executeFn: Execute; readonly setExecuteFn: (execute: Execute) => void }): void;
}

const incremental = new WeakMap<DocumentNode, boolean>();

function isIncremental(document: DocumentNode): boolean {
  if (!incremental.has(document)) {
    incremental.set(document, false);
    visit(document, {
      Directive({ name }) {
        if (name.value !== "defer" && name.value !== "stream") return undefined;
        incremental.set(document, true);
        return BREAK;
      },
    });
  }
  return incremental.get(document) === true;
}

/**
 * An Envelop plugin that executes with `execute`. The server's own executor keeps an operation that has `@defer` or
 * `@stream`, or that can be cancelled. Put it first, since it replaces what an earlier plugin has wrapped.
 *
 * @example
 * const yoga = createYoga({ schema, plugins: [useExecutor()] });
 */
export function useExecutor(): EnvelopPlugin {
  return {
    onExecute({ executeFn, setExecuteFn }) {
      setExecuteFn((args) => {
        if (args.signal || isIncremental(args.document)) return executeFn(args);
        // With no `data`, nothing has run. The server reports such a request in its own way, with an HTTP status.
        return after(execute(args), (result: ExecutionResult) => ("data" in result ? result : executeFn(args)));
      });
    },
  };
}
