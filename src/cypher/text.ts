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

/** Clauses, one to a line. Nothing is indented, since that would change a string in a `@cypher` statement. */
export function clauses(...parts: readonly (Cypher | false | undefined)[]): Cypher {
  return parts.filter(Boolean).join("\n") as Cypher;
}

export function list(items: readonly Cypher[]): Cypher {
  return cypher`[${join(items)}]`;
}

/** A number that comes from the plan's structure, never from a request. */
export function ordinal(value: number): Cypher {
  return Math.trunc(value).toString() as Cypher;
}

/** A label, type, property or column. Neo4j decodes `\u0060` even between backticks, so backslashes are encoded too. */
export function name(text: string): Cypher {
  return `\`${text.replaceAll("`", "``").replaceAll("\\", "\\u005C")}\`` as Cypher;
}

/** A constant of the type definitions, for a statement that a person is to run and so has no parameters. */
export function literal(value: string | number | bigint | boolean): Cypher {
  return (typeof value === "string" ? JSON.stringify(value) : String(value).replace("e+", "e")) as Cypher;
}

/** Text out of the type definitions, which their author means as Cypher. */
export function authored(text: string): Cypher {
  return text as Cypher;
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

export function arrow({ type, direction }: Via, variable = NOTHING): Cypher {
  const body = cypher`-[${variable}:${token(type)}]-`;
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
