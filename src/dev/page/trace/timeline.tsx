import { parse, print } from "graphql";
import type { CSSProperties, ReactNode } from "react";
import type { Span, Trace, TracedCall, TracedStatement } from "../../protocol.js";
import { Cypher, CypherBlock } from "../code.js";
import { classes, counted, formatDuration, isRecord } from "../format.js";
import { mapStore } from "../project.js";
import { storage } from "../settings.js";
import { useStore } from "../store.js";
import { tint } from "../tint.js";
import { Profiler } from "./profiler.js";

const STORAGE_KEY = "timeline";

interface StepProps {
  readonly kind: "plan" | "call" | "statement";
  readonly title: ReactNode;
  readonly note?: string;
  readonly span: Span;
  /** The length of the whole request. */
  readonly total: number;
  readonly error?: string;
  readonly children: ReactNode;
}

/** A line of the timeline, which opens to show its details. */
function Step({ kind, title, note, span, total, error, children }: StepProps): ReactNode {
  const bar: CSSProperties = { left: `${(100 * span.start) / total}%`, width: `${(100 * span.duration) / total}%` };
  return (
    <details className={classes("step", kind, error !== undefined && "failed")}>
      <summary>
        <span className="step-title">{title}</span>
        <span className="step-note">{error === undefined ? note : "failed"}</span>
        <span className="step-track">
          <span style={bar} />
        </span>
        <span className="step-time">{formatDuration(span.duration)}</span>
      </summary>
      <div className="step-details">
        {error !== undefined && <p className="notice error">{error}</p>}
        {children}
      </div>
    </details>
  );
}

function Values({ values }: { values: unknown }): ReactNode {
  const entries = Object.entries(isRecord(values) ? values : {});
  if (entries.length === 0) return null;
  return (
    <pre className="values">{entries.map(([name, value]) => `$${name} = ${JSON.stringify(value)}`).join("\n")}</pre>
  );
}

/** The clause that says most about a statement in one line. */
const headlineOf = (text: string): string => /\b(MATCH|CREATE|MERGE|CALL db\.)[^\n]*/.exec(text)?.[0] ?? "Cypher";

function Statement({ statement, total }: { statement: TracedStatement; total: number }): ReactNode {
  const { text, parameters, rows, error } = statement;
  const note = rows === undefined ? undefined : counted(rows, "row");
  return (
    <Step
      kind="statement"
      title={<Cypher text={headlineOf(text)} />}
      note={note}
      span={statement}
      total={total}
      error={error}
    >
      <CypherBlock text={text} />
      <Values values={parameters} />
      {error === undefined && <Profiler statement={statement} />}
    </Step>
  );
}

function Call({ call, total }: { call: TracedCall; total: number }): ReactNode {
  const { subgraph, operation, variables, statements, error } = call;
  const subgraphs = useStore(mapStore).map?.subgraphs ?? [];
  const representations = isRecord(variables) ? variables.representations : undefined;
  const note = Array.isArray(representations) ? counted(representations.length, "key") : undefined;
  return (
    <div style={tint(subgraph, subgraphs)}>
      <Step kind="call" title={subgraph} note={note} span={call} total={total} error={error}>
        {operation ? (
          <pre>{print(parse(operation))}</pre>
        ) : (
          <p className="hint">It was asked directly, with no gateway.</p>
        )}
        <Values values={variables} />
      </Step>
      {statements.map((statement) => (
        <Statement key={statement.id} statement={statement} total={total} />
      ))}
    </div>
  );
}

export function Timeline({ trace: { plan, calls, duration } }: { trace: Trace }): ReactNode {
  const statements = calls.reduce((sum, call) => sum + call.statements.length, 0);
  return (
    <details
      className="timeline"
      aria-label="What ran"
      open={storage.getItem(STORAGE_KEY) !== "closed"}
      onToggle={({ currentTarget }) => storage.setItem(STORAGE_KEY, currentTarget.open ? "open" : "closed")}
    >
      <summary>
        <strong>What ran</strong>
        <span className="hint">
          {counted(calls.length, "call")} · {counted(statements, "statement")} · {formatDuration(duration)}
        </span>
      </summary>
      {plan && (
        <Step kind="plan" title="Gateway's plan" span={plan} total={duration}>
          <pre>{plan.text}</pre>
        </Step>
      )}
      {calls.map((call, index) => (
        <Call key={index} call={call} total={duration} />
      ))}
    </details>
  );
}
