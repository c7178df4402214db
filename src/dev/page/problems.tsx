import type { GraphiQLPlugin } from "@graphiql/react";
import type { ReactNode } from "react";
import { formatPosition } from "../../model/diagnostic.js";
import type { Problem } from "../protocol.js";
import { CypherBlock } from "./code.js";
import { Icon } from "./icons.js";
import { statusStore } from "./project.js";
import { useStore } from "./store.js";

function ProblemItem({ problem }: { problem: Problem }): ReactNode {
  const { severity, message, fix, related = [], elementIds = [], statement } = problem;
  return (
    <li className={`problem ${severity}`}>
      <div className="problem-head">
        <strong>{severity}</strong>
        <code>{[problem, ...related].map(formatPosition).filter(Boolean).join("\n")}</code>
      </div>
      <p>{message}</p>
      {fix && <p className="hint">{fix}</p>}
      {elementIds.length > 0 && (
        <details className="hint">
          <summary>Some of their element ids</summary>
          <pre>{elementIds.join("\n")}</pre>
        </details>
      )}
      {statement && <CypherBlock text={statement} />}
    </li>
  );
}

function ProblemsPanel(): ReactNode {
  const { problems = [], isStale } = useStore(statusStore) ?? {};
  return (
    <section className="panel" aria-label="Problems">
      <h2>Problems</h2>
      {isStale && <p className="notice error">The files have a mistake, so the last good schema is being served.</p>}
      {problems.length === 0 && (
        <p className="hint">None found. The schema and the stored graph are checked each time that you save.</p>
      )}
      <ul className="problems">
        {problems.map((problem, index) => (
          <ProblemItem key={index} problem={problem} />
        ))}
      </ul>
    </section>
  );
}

export const problemsPlugin: GraphiQLPlugin = {
  title: "Problems",
  icon: () => <Icon name="problem" />,
  content: ProblemsPanel,
};
