import type { GraphQLError } from "graphql";
import type { UncheckedInput } from "../context/statement.js";
import type { Statement } from "../cypher/scope.js";
import { badInput } from "../errors.js";
import type {} from "../plan/inputs/placeholders.js";

/**
 * Neo4j reads a regular expression only when a node comes to be matched against it. Trying each first gives a bad one
 * the same answer whatever is stored, hidden nodes included.
 */
export function withPatternsChecked(statement: Statement, uncheckedInputs: readonly UncheckedInput[] = []): Statement {
  const patterns = uncheckedInputs.filter(({ kind }) => kind === "regex").map(({ value }) => value);
  if (patterns.length === 0) return statement;
  return {
    ...statement,
    text: `UNWIND [[_pattern IN $patterns | '' =~ _pattern]] AS _patterns\n${statement.text}`,
    parameters: { ...statement.parameters, patterns: [...new Set(patterns)] },
  };
}

const SIGNS: Record<UncheckedInput["kind"], readonly [RegExp, string]> = {
  regex: [/^Invalid Regex/, "it is no valid regular expression."],
  fulltext: [
    /fulltext\.queryNodes`: Caused by: (?!.*(no such fulltext|to come online))/s,
    "it is no valid full-text query.",
  ],
  vector: [/dimension|l2-norm|finite|vector must/i, "it does not fit the index."],
};

/** The input that an error from the database is about, if it is about one. */
export function badInputIn(message: string, uncheckedInputs: readonly UncheckedInput[] = []): GraphQLError | undefined {
  const possible = uncheckedInputs.filter(({ kind }) => SIGNS[kind][0].test(message));
  // A bad pattern is quoted on a line of its own.
  const lines = `${message.replaceAll("\r\n", "\n")}\n`;
  const culprit = possible.find(({ value }) => lines.includes(`\n${String(value)}\n`)) ?? possible[0];
  return culprit && badInput(culprit.place, SIGNS[culprit.kind][1]);
}
