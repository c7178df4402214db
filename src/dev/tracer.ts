import { AsyncLocalStorage } from "node:async_hooks";
import { randomUUID } from "node:crypto";
import { statementChannel, type EndedStatement } from "../database/statement-channel.js";
import { messageOf } from "../project/error-message.js";
import { toJson } from "../scalars/json.js";
import type { GatewayObserver } from "../server/gateway.js";
import type { Handler } from "../server/server.js";
import { printGatewayPlan } from "./gateway-plan.js";
import { TRACE_HEADER, type Span, type Trace, type TracedCall, type TracedStatement } from "./protocol.js";

/** Tells one of our subgraphs which of the gateway's calls it is answering. */
const CALL_HEADER = "x-dev-call";
const RECORDINGS_KEPT = 50;

type Call = { -readonly [Key in keyof TracedCall]: TracedCall[Key] };

/** One request of the page, as it runs. */
class Recording {
  readonly startedAt = performance.now();
  readonly calls: Call[] = [];
  /** By id, with their parameters as the driver's values, which JSON would lose. */
  readonly statements = new Map<string, EndedStatement>();
  plan: Trace["plan"];
  duration: number | undefined;

  spanSince(startedAt: number): Span {
    return { start: startedAt - this.startedAt, duration: performance.now() - startedAt };
  }

  addCall(call: Pick<Call, "subgraph" | "operation" | "variables">): Call {
    const added = { ...call, ...this.spanSince(performance.now()), statements: [] };
    this.calls.push(added);
    return added;
  }

  endCall(call: Call): void {
    call.duration = performance.now() - this.startedAt - call.start;
  }

  addStatement(call: Call, statement: EndedStatement): void {
    const { text, parameters, startedAt, outcome } = statement;
    const traced: TracedStatement = {
      id: randomUUID(),
      text,
      parameters: toJson(parameters),
      ...this.spanSince(startedAt),
      ...("error" in outcome ? { isRead: false, error: messageOf(outcome.error) } : outcome),
    };
    this.statements.set(traced.id, statement);
    call.statements = [...call.statements, traced].sort((a, b) => a.start - b.start);
  }
}

interface Position {
  readonly recording: Recording;
  readonly call?: Call;
}

/** Records what the page's requests do, from the gateway down to each statement. Other requests pass untouched. */
export class Tracer implements GatewayObserver {
  readonly #current = new AsyncLocalStorage<Position>();
  readonly #recordings = new Map<string, Recording>();
  readonly #openCalls = new Map<string, Position>();

  constructor() {
    statementChannel.subscribe((statement) => {
      const { recording, call } = this.#current.getStore() ?? {};
      if (call) recording?.addStatement(call, statement as EndedStatement);
    });
  }

  /** Follows the requests of the gateway's handler, or of the named subgraph's. */
  follow(handler: Handler, subgraph?: string): Handler {
    const handle: Handler["handle"] = async (request, response) => {
      const { [TRACE_HEADER]: traceId, [CALL_HEADER]: callId } = request.headers;
      const serve = (): Promise<void> | void => handler.handle(request, response);
      const openCall = this.#openCalls.get(String(callId));
      if (openCall) return this.#current.run(openCall, serve);
      if (typeof traceId !== "string") return serve();

      const recording = new Recording();
      this.#recordings.set(traceId, recording);
      for (const [oldest] of this.#recordings)
        if (this.#recordings.size > RECORDINGS_KEPT) this.#recordings.delete(oldest);
      const call = subgraph === undefined ? undefined : recording.addCall({ subgraph });
      await this.#current.run({ recording, call }, serve);
      if (call) recording.endCall(call);
      recording.duration = performance.now() - recording.startedAt;
    };
    return { handle, upgrade: handler.upgrade };
  }

  readonly onPlan: GatewayObserver["onPlan"] = ({ queryPlan }) => {
    const recording = this.#current.getStore()?.recording;
    if (recording) recording.plan = { ...recording.spanSince(recording.startedAt), text: printGatewayPlan(queryPlan) };
  };

  readonly aroundCall: GatewayObserver["aroundCall"] = async (subgraph, request, send) => {
    const recording = this.#current.getStore()?.recording;
    if (!recording) return send();
    const call = recording.addCall({ subgraph, operation: request.query, variables: request.variables });
    const id = randomUUID();
    this.#openCalls.set(id, { recording, call });
    const headers = new Headers([...(request.http?.headers ?? []), [CALL_HEADER, id]]);
    Object.assign(request, { http: { ...request.http, headers } });
    try {
      const response = await send();
      call.error = response.errors?.[0]?.message;
      return response;
    } catch (error) {
      call.error = messageOf(error);
      throw error;
    } finally {
      recording.endCall(call);
      this.#openCalls.delete(id);
    }
  };

  trace(id: string): Trace | undefined {
    const recording = this.#recordings.get(id);
    if (!recording) return undefined;
    const { plan, calls, duration = performance.now() - recording.startedAt } = recording;
    return { plan, calls, duration };
  }

  statement(id: string): EndedStatement | undefined {
    return [...this.#recordings.values()].find(({ statements }) => statements.has(id))?.statements.get(id);
  }
}
