import { isMacOs } from "@graphiql/react";
import { useState, type ReactNode } from "react";
import { activeTabStore, runsStore, type Run } from "../fetcher.js";
import { storage } from "../settings.js";
import { useStore } from "../store.js";
import { Timeline } from "../trace/timeline.js";
import { GraphView } from "./graph-view.js";
import { TableView } from "./table-view.js";

const VIEWS = ["JSON", "Table", "Graph"] as const;
const STORAGE_KEY = "result-view";
const MOST_ERRORS = 3;

type View = (typeof VIEWS)[number];

function DataView({ view, run }: { view: View; run: Run }): ReactNode {
  const { data, errors = [] } = run.result ?? {};
  return (
    <section className="data-view" aria-label={`Result as a ${view.toLowerCase()}`}>
      {errors.slice(0, MOST_ERRORS).map(({ message }, index) => (
        <p key={index} className="notice error">
          {message}
        </p>
      ))}
      {errors.length > MOST_ERRORS && <p className="hint">The JSON has all {errors.length} errors.</p>}
      {data && (view === "Table" ? <TableView key={run.id} data={data} /> : <GraphView run={run} />)}
    </section>
  );
}

/** Stands in GraphiQL's footer. `result.css` arranges its parts round GraphiQL's own JSON view. */
export function ResultPane(): ReactNode {
  const run = useStore(runsStore).get(useStore(activeTabStore));
  const [view, setView] = useState<View>(() => VIEWS.find((each) => each === storage.getItem(STORAGE_KEY)) ?? "JSON");
  const choose = (chosen: View): void => {
    setView(chosen);
    storage.setItem(STORAGE_KEY, chosen);
  };
  const token = run?.tokenStatus;
  return (
    <>
      <div className="result-head">
        <div className="segments" role="tablist" aria-label="Result">
          {VIEWS.map((each) => (
            <button key={each} role="tab" aria-selected={each === view} onClick={() => choose(each)}>
              {each}
            </button>
          ))}
        </div>
        {!run && <p className="hint">Run a query with the ▶ button, or with {isMacOs ? "⌘" : "Ctrl"}-Enter.</p>}
        {token && token.state !== "valid" && (
          <p className="notice error" role="alert">
            <strong>The token is {token.state},</strong> so this ran as if it had none. {token.reason}
          </p>
        )}
      </div>
      {view !== "JSON" && run?.result && <DataView view={view} run={run} />}
      {run?.trace && <Timeline key={run.id} trace={run.trace} />}
    </>
  );
}
