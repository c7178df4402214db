import type { GraphQLError } from "graphql";
import type { UncheckedInput } from "../context/statement.js";
import { badInput } from "../errors.js";

/** How Neo4j's message tells each kind of bad input, and what the client is told. */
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
