import type { Fetcher, FetcherParams, Observable } from "@graphiql/toolkit";
import { OperationTypeNode, getOperationAST, type DocumentNode, type FormattedExecutionResult } from "graphql";
import { createClient } from "graphql-ws/client";
import { TRACE_HEADER, type TokenStatus, type Trace } from "../protocol.js";
import { ask, socketUrl } from "./api.js";
import { callerStore, statusOf } from "./caller.js";
import { refreshCounts } from "./project.js";
import { Store } from "./store.js";

/** One execution of an operation. */
export interface Run {
  readonly id: string;
  readonly document?: DocumentNode;
  readonly operationName?: string | null;
  readonly result?: FormattedExecutionResult;
  readonly trace?: Trace;
  readonly tokenStatus?: TokenStatus;
}

/** The latest run of each of GraphiQL's tabs, by the tab's id. */
export const runsStore = new Store<ReadonlyMap<string, Run>>(new Map());
/** GraphiQL does not tell a fetcher which tab it serves. */
export const activeTabStore = new Store("");

type Update = (change: Partial<Run>) => void;

/** Makes a run the active tab's. Its updates are dropped once another has taken its place. */
function startRun(run: Run): Update {
  const tab = activeTabStore.get();
  const set = (value: Run): void => runsStore.set(new Map(runsStore.get()).set(tab, value));
  set(run);
  return (change) => {
    const current = runsStore.get().get(tab);
    if (current?.id === run.id) set({ ...current, ...change });
  };
}

/** A header that the user has typed wins over the caller's token. */
function headersOf(typed: Record<string, unknown> = {}): Record<string, string> {
  const token = callerStore.get()?.token;
  const lowered = Object.entries(typed).map(([name, value]) => [name.toLowerCase(), String(value)] as const);
  return { ...(token && { authorization: `Bearer ${token}` }), ...Object.fromEntries(lowered) };
}

async function post(operation: FetcherParams, headers: Record<string, string>): Promise<FormattedExecutionResult> {
  const response = await fetch(location.pathname, {
    method: "POST",
    headers: { "content-type": "application/json", accept: "application/json", ...headers },
    body: JSON.stringify(operation),
  });
  return (await response.json()) as FormattedExecutionResult;
}

function subscription(operation: FetcherParams, headers: Record<string, string>, update: Update): Observable<object> {
  const subscribe = (observer: {
    next(value: object): void;
    error(error: unknown): void;
    complete(): void;
  }): object => {
    const client = createClient({ url: socketUrl(location.pathname), connectionParams: headers });
    const unsubscribe = client.subscribe<Record<string, unknown>, Record<string, unknown>>(operation, {
      next(result) {
        update({ result });
        observer.next(result);
      },
      error: (error) => observer.error(error),
      complete: () => observer.complete(),
    });
    return { unsubscribe };
  };
  return { subscribe } as Observable<object>;
}

/** Leaves each response as any client would get it, and asks apart for what ran. */
export const fetcher: Fetcher = async (operation, options) => {
  const { operationName } = operation;
  const document = options?.documentAST;
  const headers = headersOf(options?.headers);
  if (operationName === "IntrospectionQuery" && !document) return post(operation, headers) as Promise<object>;

  // `randomUUID` is missing where the page is not on loopback or HTTPS.
  const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const update = startRun({ id, document, operationName });
  if (headers.authorization) void statusOf(headers.authorization).then((tokenStatus) => update({ tokenStatus }));
  const kind = document && getOperationAST(document, operationName)?.operation;
  if (kind === OperationTypeNode.SUBSCRIPTION) return subscription(operation, headers, update);

  const result = await post(operation, { ...headers, [TRACE_HEADER]: id });
  update({ result, trace: await ask("trace", { id }).catch(() => undefined) });
  if (kind === OperationTypeNode.MUTATION) void refreshCounts();
  return result as object;
};
