import { useState, type CSSProperties, type ReactNode } from "react";
import type { Profile, TracedStatement } from "../../protocol.js";
import { ask } from "../api.js";
import { CypherBlock } from "../code.js";
import { counted, formatNumber, messageOf } from "../format.js";
import { settings } from "../settings.js";

function ProfileView({ profile: { operators, advice } }: { profile: Profile }): ReactNode {
  const total = operators.reduce((sum, { hits }) => sum + hits, 0);
  return (
    <section className="profile" aria-label="Profile">
      {advice.map((text) => {
        const [reason, statement = ""] = text.split(/\n\s*/);
        return (
          <div key={text} className="notice warning">
            {reason}
            <CypherBlock text={statement} />
          </div>
        );
      })}
      <table>
        <caption>{counted(total, "database hit")}. Rows flow upwards.</caption>
        <thead>
          <tr>
            <th>Operator</th>
            <th className="number">Rows</th>
            <th className="number">Hits</th>
          </tr>
        </thead>
        <tbody>
          {operators.map(({ name, details, depth, rows, hits }, index) => (
            <tr key={index}>
              <td className="operator" style={{ "--depth": depth } as CSSProperties} title={details}>
                {name} <span className="hint">{details}</span>
              </td>
              <td className="number">{formatNumber(rows)}</td>
              <td className="number hits" style={{ "--share": `${(100 * hits) / (total || 1)}%` } as CSSProperties}>
                {formatNumber(hits)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function Profiler({ statement: { id, isRead } }: { statement: TracedStatement }): ReactNode {
  const [state, setState] = useState<{ isBusy?: boolean; profile?: Profile; error?: string }>({});
  if (!isRead) return <p className="hint">A write is not profiled, since that would run it again.</p>;
  if (!settings.isLocal) return <p className="hint">To profile it, open this page on the machine that runs dev.</p>;

  const run = (): void => {
    setState({ isBusy: true });
    ask("profile", { id }).then(
      (profile) => setState({ profile }),
      (error: unknown) => setState({ error: messageOf(error) }),
    );
  };
  return (
    <>
      <button className="button" disabled={state.isBusy} onClick={run}>
        {state.isBusy ? "Profiling…" : state.profile ? "Profile again" : "Profile"}
      </button>
      {state.error && <p className="notice error">{state.error}</p>}
      {state.profile && <ProfileView profile={state.profile} />}
    </>
  );
}
