import type { GraphiQLPlugin } from "@graphiql/react";
import { useState, type ReactNode } from "react";
import type { TokenStatus } from "../protocol.js";
import { ask } from "./api.js";
import { actWith, callerStore } from "./caller.js";
import { CopyButton } from "./code.js";
import { messageOf } from "./format.js";
import { Icon } from "./icons.js";
import { storage } from "./settings.js";
import { useStore } from "./store.js";

const STORAGE_KEY = "claims";
const FIRST_CLAIMS = '{\n  "sub": "ada",\n  "roles": ["admin"]\n}';
const LIFETIMES = { "1h": "1 hour", "1m": "1 minute", "7d": "7 days", "-1m": "Already expired" };

function parseClaims(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`The claims are not JSON: ${messageOf(error)}`);
  }
}

function Verdict({ status }: { status: TokenStatus }): ReactNode {
  if (status.state !== "valid")
    return (
      <p className="notice error" role="alert">
        <strong>The token is {status.state}.</strong> {status.reason} Requests run as if they had none.
      </p>
    );
  const { exp } = status.claims;
  return (
    <div className="notice valid">
      <strong>The token is valid</strong>
      {typeof exp === "number" && ` until ${new Date(exp * 1000).toLocaleString()}`}.
      <pre>{JSON.stringify(status.claims, null, 2)}</pre>
    </div>
  );
}

function ActAsPanel(): ReactNode {
  const caller = useStore(callerStore);
  const [claims, setClaims] = useState(() => storage.getItem(STORAGE_KEY) ?? FIRST_CLAIMS);
  const [expiresIn, setExpiresIn] = useState("1h");
  const [error, setError] = useState<string>();

  const sign = async (): Promise<void> => {
    try {
      actWith((await ask("sign", { claims: parseClaims(claims), expiresIn })).token);
      setError(undefined);
    } catch (thrown) {
      setError(messageOf(thrown));
    }
  };
  const edit = (text: string): void => {
    setClaims(text);
    storage.setItem(STORAGE_KEY, text);
  };
  return (
    <section className="panel act-as" aria-label="Act as">
      <h2>Act as</h2>
      <p className="hint">Type a caller's claims. They are signed, and the token is sent with each request.</p>
      <label htmlFor="claims">Claims</label>
      <textarea id="claims" rows={7} spellCheck={false} value={claims} onChange={({ target }) => edit(target.value)} />
      <div className="row">
        <button className="button primary" onClick={() => void sign()}>
          Sign and use
        </button>
        <select aria-label="Lifetime" value={expiresIn} onChange={({ target }) => setExpiresIn(target.value)}>
          {Object.entries(LIFETIMES).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </div>
      {error && (
        <p className="notice error" role="alert">
          {error}
        </p>
      )}
      <label htmlFor="token">Token</label>
      <textarea
        id="token"
        rows={4}
        spellCheck={false}
        placeholder="None. Sign one above, or paste one here."
        value={caller?.token ?? ""}
        onChange={({ target }) => actWith(target.value)}
      />
      {caller && (
        <div className="row">
          <button className="button" onClick={() => actWith("")}>
            Stop using it
          </button>
          <CopyButton text={caller.token} />
        </div>
      )}
      {caller?.status && <Verdict status={caller.status} />}
    </section>
  );
}

export const actAsPlugin: GraphiQLPlugin = { title: "Act as", icon: () => <Icon name="caller" />, content: ActAsPanel };
