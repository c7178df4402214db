import type { GraphQLFormattedError } from "graphql";
import { Counter, Gauge, Histogram, Registry, collectDefaultMetrics } from "prom-client";
import { codeOf } from "../errors.js";
import type { ServedRequest, Transport } from "../request.js";
import type { Handler } from "../server.js";

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];
/** Each code is a series, and resolvers and subgraphs may make up any. */
const MOST_CODES = 50;

interface MetricOptions {
  name: string;
  help: string;
  labelNames: string[];
  registers: Registry[];
}

/** Prometheus metrics. No label has a value that a client chooses. */
export class Metrics {
  readonly #registry = new Registry();
  readonly #codes = new Set<string>();

  readonly #requests = new Counter(this.#metric("requests_total", "Operations.", ["transport", "type", "status"]));
  readonly #requestTime = this.#histogram("request_duration_seconds", "Time to answer an operation.", ["type"]);
  readonly #errors = new Counter(this.#metric("errors_total", "Errors that clients were sent.", ["code"]));
  readonly #statements = new Counter(this.#metric("statements_total", "Cypher statements.", ["outcome"]));
  readonly #statementTime = this.#histogram("statement_duration_seconds", "Time to run a Cypher statement.", []);
  readonly #retries = new Counter(this.#metric("retries_total", "Reads and transactions that were run again.", []));
  readonly #subscribers = new Gauge(this.#metric("subscribers", "Open subscriptions.", ["transport"]));
  readonly #callTime = this.#histogram("subgraph_duration_seconds", "Time of a call to a subgraph.", ["subgraph"]);

  constructor() {
    // The event loop's lag, memory, CPU and garbage collection.
    collectDefaultMetrics({ register: this.#registry });
    // A series that starts at zero shows its first rise as a rate.
    for (const outcome of ["ok", "error"]) this.#statements.inc({ outcome }, 0);
    for (const transport of ["websocket", "sse", "callback"]) this.#subscribers.set({ transport }, 0);
  }

  #metric(name: string, help: string, labelNames: string[]): MetricOptions {
    return { name: `subgraph_kit_${name}`, help, labelNames, registers: [this.#registry] };
  }

  #histogram(name: string, help: string, labelNames: string[]): Histogram {
    return new Histogram({ ...this.#metric(name, help, labelNames), buckets: SECONDS });
  }

  countRequest({ transport, operation, errors }: ServedRequest, status: number, milliseconds: number): void {
    const type = operation?.operation ?? "unknown";
    this.#requests.inc({ transport, type, status });
    this.#requestTime.observe({ type }, milliseconds / 1000);
    this.countErrors(errors);
  }

  countErrors(errors: readonly GraphQLFormattedError[] = []): void {
    for (const code of errors.map(codeOf)) {
      if (this.#codes.size < MOST_CODES) this.#codes.add(code);
      this.#errors.inc({ code: this.#codes.has(code) ? code : "OTHER" });
    }
  }

  countStatement({ milliseconds, failed }: { milliseconds: number; failed: boolean }): void {
    this.#statements.inc({ outcome: failed ? "error" : "ok" });
    this.#statementTime.observe(milliseconds / 1000);
  }

  countRetry(): void {
    this.#retries.inc();
  }

  countSubscriber(transport: Transport, change: 1 | -1): void {
    this.#subscribers.inc({ transport }, change);
  }

  /** Gives the function to call when the subgraph has answered. */
  timeSubgraphCall(subgraph: string): () => void {
    return this.#callTime.startTimer({ subgraph });
  }

  readonly handler: Handler = {
    handle: async (_request, response) => {
      const text = await this.#registry.metrics();
      response.writeHead(200, { "content-type": this.#registry.contentType }).end(text);
    },
  };
}
