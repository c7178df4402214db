import type { ReactNode } from "react";
import { actAsPlugin } from "./act-as.js";
import { callerStore, type Caller } from "./caller.js";
import { counted, textOf, truncate } from "./format.js";
import { Icon } from "./icons.js";
import { problemsPlugin } from "./problems.js";
import { isConnectedStore, statusStore } from "./project.js";
import { settings } from "./settings.js";
import { useStore } from "./store.js";

/** Only the sidebar's own button also opens the pane that the plugin shows in. */
function show({ title }: { title: string }): void {
  document.querySelector<HTMLElement>(`.graphiql-sidebar [aria-label="Show ${title}"]`)?.click();
}

function describe({ status }: Caller): string {
  if (status && status.state !== "valid") return `Token ${status.state}`;
  return `Acting as ${truncate(textOf(status?.claims.sub ?? "a caller"), 24)}`;
}

/** What must be seen whichever plugin is open: the problems, the caller and the endpoint. */
export function Header(): ReactNode {
  const { problems = [], isStale } = useStore(statusStore) ?? {};
  const caller = useStore(callerStore);
  const isConnected = useStore(isConnectedStore);
  const severity = problems.some((problem) => problem.severity === "error") ? "error" : "warning";
  return (
    <div className="page-header" role="status">
      {!isConnected && <span className="chip error">dev has stopped</span>}
      {problems.length > 0 && (
        <button className={`chip ${severity}`} onClick={() => show(problemsPlugin)}>
          <Icon name="problem" />
          {counted(problems.length, "problem")}
          {isStale && ", not reloaded"}
        </button>
      )}
      {caller && (
        <button className={`chip ${caller.status?.state ?? "valid"}`} onClick={() => show(actAsPlugin)}>
          <Icon name="caller" />
          {describe(caller)}
        </button>
      )}
      <span className="endpoint">{settings.subgraph ?? "gateway"}</span>
    </div>
  );
}
