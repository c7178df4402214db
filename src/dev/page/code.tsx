import { useState, type ReactNode } from "react";

const CYPHER_KEYWORDS =
  `AND AS ASC BY CALL CASE COLLECT CONTAINS COUNT CREATE CYPHER DELETE DESC DETACH DISTINCT ELSE END
  ENDS EXISTS FOR FOREACH IN INDEX IS LIMIT MATCH MERGE NOT NULL OF ON OPTIONAL OR ORDER REMOVE RETURN ROWS SET SKIP STARTS
  TEXT THEN TRANSACTIONS UNION UNWIND WHEN WHERE WITH XOR YIELD CONSTRAINT REQUIRE UNIQUE IF`.split(/\s+/);
const NAME = /(?:`(?:[^`]|``)*`|[\p{L}_][\p{L}\d_]*)/u.source;

/** Each group is named for the class that colours it. */
const CYPHER_TOKEN = new RegExp(
  [
    /(?<comment>\/\/.*|\/\*[^]*?\*\/)/.source,
    /(?<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/.source,
    `(?<parameter>\\$${NAME})`,
    `(?<label>:${NAME})`,
    `(?<property>(?<!\\.)\\.${NAME})`,
    `(?<keyword>(?:${CYPHER_KEYWORDS.join("|")})\\b)`,
    `(?<call>${NAME}(?=\\())`,
    NAME,
    /(?<number>\d+(?:\.\d+)?)/.source,
    "\\s+|[^]",
  ].join("|"),
  "gu",
);

export function Cypher({ text }: { text: string }): ReactNode {
  return [...text.matchAll(CYPHER_TOKEN)].map(({ 0: token, groups = {}, index }) => {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    return kind ? (
      <span key={index} className={`token-${kind}`}>
        {token}
      </span>
    ) : (
      token
    );
  });
}

export function CopyButton({ text, label = "Copy" }: { text: string; label?: string }): ReactNode {
  const [copied, setCopied] = useState<string>();
  // A browser gives the clipboard only to pages on loopback or HTTPS.
  if (!isSecureContext) return null;
  return (
    <button className="button" onClick={() => void navigator.clipboard.writeText(text).then(() => setCopied(text))}>
      {copied === text ? "Copied" : label}
    </button>
  );
}

export function CypherBlock({ text }: { text: string }): ReactNode {
  return (
    <div className="code-block">
      <pre className="cypher">
        <Cypher text={text} />
      </pre>
      <CopyButton text={text} />
    </div>
  );
}
