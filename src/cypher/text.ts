// The pieces that statements are made of.
import { lowerFirst, upperFirst } from "../model/names.js";
import type { Token, Via } from "../plan/data/read.js";

declare const brand: unique symbol;

/** A piece of a statement. Only this file makes one out of a string, so no value can end up in the text. */
export type Cypher = string & { readonly [brand]: true };

export function cypher(strings: TemplateStringsArray, ...parts: readonly Cypher[]): Cypher {
  let text = strings[0] ?? "";
  for (let index = 0; index < parts.length; index++) text += `${parts[index]}${strings[index + 1]}`;
  return text as Cypher;
}

export const NOTHING = cypher``;

export function join(parts: readonly Cypher[], separator = cypher`, `): Cypher {
  return parts.join(separator) as Cypher;
}

/** Clauses, one to a line. */
export function clauses(...parts: readonly (Cypher | false | undefined)[]): Cypher {
  return parts.filter(Boolean).join("\n") as Cypher;
}

/** A subquery, such as `CALL (x) { … }` or `EXISTS { … }`. A body of one clause stays on the same line. */
export function block(head: Cypher, ...parts: readonly (Cypher | false | undefined)[]): Cypher {
  const body = clauses(...parts);
  return body.includes("\n") ? cypher`${head} {\n${body}\n}` : cypher`${head} { ${body} }`;
}

/** Stands for a line break in a `@cypher` statement until `indented` has run. One of those may be within a string. */
const AUTHORED_BREAK = "\0";

/** Finishes a statement: indents the body of each `block`, and leaves the text of a `@cypher` statement as it was written. */
export function indented(text: Cypher): Cypher {
  let margin = "";
  const lines = text.split("\n").map((line) => {
    if (line.startsWith("}")) margin = margin.slice(2);
    const result = margin + line;
    if (line.endsWith("{")) margin += "  ";
    return result;
  });
  return lines.join("\n").replaceAll(AUTHORED_BREAK, "\n") as Cypher;
}

export function list(items: readonly Cypher[]): Cypher {
  return cypher`[${join(items)}]`;
}

/** A number that comes from the plan's structure, never from a request. */
export function ordinal(value: number): Cypher {
  return Math.trunc(value).toString() as Cypher;
}

/** A name that needs no backticks. Most of Cypher's keywords are names too, where a name is expected. */
const PLAIN_NAME = /^(?!(?:true|false|null|nan|inf|infinity|not|distinct|case|all|if|for|on)$)[a-z_]\w*$/i;
const ESCAPES: Readonly<Record<string, string>> = { "`": "``", "\\": "\\u005C", "\n": "\\u000A", "\0": "\\u0000" };

/** A label, type, property or column. Neo4j decodes `\u0060` even between backticks, so backslashes are encoded too. */
export function name(text: string): Cypher {
  if (PLAIN_NAME.test(text)) return text as Cypher;
  return `\`${text.replace(/[`\\\n\0]/g, (character) => ESCAPES[character] ?? character)}\`` as Cypher;
}

/** The start of a variable's name, from a name in the type definitions: `ACTED_IN` gives `actedIn`. */
export function hint(text: string): Cypher {
  if (/^[a-z][a-zA-Z\d]*$/.test(text)) return text as Cypher;
  const words = (/[a-z]/.test(text) ? text : text.toLowerCase()).match(/[a-zA-Z][a-zA-Z\d]*/g) ?? ["item"];
  return words.map((word, index) => (index > 0 ? upperFirst(word) : lowerFirst(word))).join("") as Cypher;
}

/** A constant of the type definitions, for a statement that a person is to run and so has no parameters. */
export function literal(value: string | number | bigint | boolean): Cypher {
  return (typeof value === "string" ? JSON.stringify(value) : String(value).replace("e+", "e")) as Cypher;
}

/** Text out of the type definitions, which their author means as Cypher. */
export function authored(text: string): Cypher {
  const marked = text.replaceAll("\0", "\\u0000").replaceAll("\n", AUTHORED_BREAK);
  // A brace at the end of a line would be taken for the start of a block.
  return (marked.endsWith("{") ? `${marked} ` : marked) as Cypher;
}

function token({ name: text, raw }: Token): Cypher {
  return raw ? authored(text) : name(text);
}

export function labels(tokens: readonly Token[]): Cypher {
  return join(
    tokens.map((each) => cypher`:${token(each)}`),
    NOTHING,
  );
}

/** A relationship in a pattern. `length` is a range of steps, such as `*0..3`. */
export function arrow({ type, direction }: Via, variable = NOTHING, length = NOTHING): Cypher {
  const body = cypher`-[${variable}:${token(type)}${length}]-`;
  return direction === "IN" ? cypher`<${body}` : direction === "OUT" ? cypher`${body}>` : body;
}

/** A clause that lets a row through only under a condition. Unlike `WHERE`, the planner cannot move it. */
export function onlyIf(condition: Cypher, unused: Cypher): Cypher {
  return cypher`UNWIND CASE WHEN ${condition} THEN [1] END AS ${unused}`;
}

/** Neo4j refuses an aggregate anywhere within some kinds of expression, even one that belongs to a subquery. */
export function mayAggregate(expression: Cypher): boolean {
  return expression.includes("COLLECT {") || expression.includes("CALL (");
}
