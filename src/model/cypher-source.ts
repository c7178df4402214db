// Reads a `@cypher` statement far enough to find its parameters and its column.
/** A `@cypher` statement, cut at its parameters. */
export interface CypherSource {
  readonly parts: readonly (string | { readonly parameter: string })[];
  /** The column to read. Unset when none was named and the statement does not return exactly one. */
  readonly column?: string;
  /** Every name in it, and so each of its variables. */
  readonly names: readonly string[];
  readonly hasUnion: boolean;
  /** It has a word that could start a clause that writes. */
  readonly mayWrite: boolean;
}

interface Token {
  readonly kind: "space" | "text" | "name" | "parameter" | "symbol";
  readonly source: string;
  /** How many brackets are open around it. */
  readonly depth: number;
}

const WORD = /[\p{ID_Continue}][\p{ID_Continue}$]*/uy;

/** Where the string or quoted name that opens at `start` ends. */
function endOfQuote(source: string, start: number): number {
  const quote = source[start];
  for (let at = start + 1; at < source.length; at++) {
    if (quote === "`" ? source.startsWith("``", at) : source[at] === "\\") at++;
    else if (source[at] === quote) return at + 1;
  }
  return source.length;
}

function endOfName(source: string, start: number): number {
  if (source[start] === "`") return endOfQuote(source, start);
  WORD.lastIndex = start;
  return WORD.test(source) ? WORD.lastIndex : start;
}

function endOfComment(source: string, start: number): number {
  const close = source[start + 1] === "/" ? /[\r\n]/g : /\*\//g;
  close.lastIndex = start + 2;
  return close.test(source) ? close.lastIndex : source.length;
}

function nextToken(source: string, at: number): readonly [Token["kind"], number] {
  const char = source.charAt(at);
  if (source.startsWith("//", at) || source.startsWith("/*", at)) return ["space", endOfComment(source, at)];
  if (/\s/.test(char)) return ["space", at + 1];
  if (char === "'" || char === '"') return ["text", endOfQuote(source, at)];
  const start = char === "$" ? at + 1 : at;
  const end = endOfName(source, start);
  return end === start ? ["symbol", at + 1] : [char === "$" ? "parameter" : "name", end];
}

function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0, depth = 0; at < source.length;) {
    const [kind, end] = nextToken(source, at);
    const text = source.slice(at, end);
    if (kind === "symbol" && ")]}".includes(text)) depth--;
    tokens.push({ kind, source: text, depth });
    if (kind === "symbol" && "([{".includes(text)) depth++;
    at = end;
  }
  return tokens;
}

function unquote(name: string): string {
  return name.startsWith("`") ? name.slice(1, -1).replaceAll("``", "`") : name;
}

const UNNAMED = "neo4j__result";

/** Finds the one column of each `RETURN`, and notes the tokens after which an unnamed one needs a name. */
function inferColumn(
  code: readonly Token[],
  isKeyword: (index: number, pattern: RegExp) => boolean,
): { column?: string; unnamed: Set<Token> } {
  const unnamed = new Set<Token>();
  let column: string | undefined;
  for (let at = 0; at < code.length; at++) {
    if (!isKeyword(at, /^return$/i)) continue;
    const start = isKeyword(at + 1, /^distinct$/i) ? at + 2 : at + 1;
    let end = start + 1;
    while (end < code.length && !isKeyword(end, /^(order|skip|offset|limit|union)$/i)) end++;
    const item = code.slice(start, end);
    const last = item.at(-1);
    if (!last || item[0]?.source === "*" || item.some(({ source, depth }) => source === "," && depth === 0))
      return { unnamed };
    const isVariable = item.length === 1 && last.kind === "name" && !/^(\d|(true|false|null)$)/i.test(last.source);
    const named = isVariable || isKeyword(end - 2, /^as$/i);
    if (!named) unnamed.add(last);
    column = named ? unquote(last.source) : UNNAMED;
    at = end - 1;
  }
  return { column, unnamed };
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/**
 * Version 3 put a statement within a Cypher string, so its users escaped their quotes, some of them twice. An escaped
 * quote outside a string is no valid Cypher, and shows that the whole statement is still to be read as such a string.
 */
function tokenizeUnescaped(source: string): Token[] {
  const tokens = tokenize(source);
  const isEscaped = tokens.some((token, at) => token.source === "\\" && /^["']/.test(tokens[at + 1]?.source ?? ""));
  if (!isEscaped) return tokens;
  // Each round halves the backslashes before that quote, so there are few of them.
  return tokenizeUnescaped(source.replace(/\\([\\"'nrt])/g, (_, char: string) => ESCAPES[char] ?? char));
}

export function parseCypherSource(source: string, columnName?: string): CypherSource {
  const tokens = columnName ? tokenize(source) : tokenizeUnescaped(source);
  const code = tokens.filter((token) => token.kind !== "space");
  const semicolon = code.at(-1)?.source === ";" ? code.pop() : undefined;
  const isKeyword = (index: number, pattern: RegExp): boolean => {
    const token = code[index];
    return (
      token?.kind === "name" &&
      token.depth === 0 &&
      pattern.test(token.source) &&
      !/^(\.|:|as)$/i.test(code[index - 1]?.source ?? "")
    );
  };
  const { column, unnamed } = columnName
    ? { column: unquote(columnName), unnamed: new Set() }
    : inferColumn(code, isKeyword);

  const parts: CypherSource["parts"][number][] = [];
  let text = "";
  for (const token of tokens) {
    if (token.kind === "parameter") {
      parts.push(text, { parameter: unquote(token.source.slice(1)) });
      text = "";
    } else if (token !== semicolon) text += token.source;
    if (unnamed.has(token)) text += ` AS ${UNNAMED}`;
  }
  return {
    parts: [...parts, text],
    column,
    names: code.filter(({ kind }) => kind === "name").map(({ source }) => unquote(source)),
    hasUnion: code.some((_, index) => isKeyword(index, /^union$/i)),
    mayWrite: code.some(
      ({ kind, source }) => kind === "name" && /^(create|insert|merge|set|remove|delete)$/i.test(source),
    ),
  };
}
