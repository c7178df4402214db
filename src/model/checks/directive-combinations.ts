import { allFields, coordinate } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

const SOURCES = ["relationship", "declareRelationship", "cypher", "customResolver", "neo4j__computed"];
/** Directives that may stand together. The listed one then gives the value. */
const YIELDS_TO: Readonly<Record<string, string[]>> = {
  declareRelationship: ["relationship"],
  customResolver: ["cypher"],
};
const GENERATORS = ["id", "timestamp", "populatedBy"];
const NEED_A_PROPERTY = ["id", "alias", "relayId", "unique"];

export const directiveCombinations: Check = function* (model) {
  for (const field of allFields(model)) {
    const among = (names: readonly string[]): string[] =>
      (field.definition.directives ?? []).map(({ name }) => name.value).filter((name) => names.includes(name));
    const stored = field.kind === "property" || (field.kind === "computed" && field.stored !== undefined);
    const sources = among(SOURCES).filter((name) => !among(YIELDS_TO[name] ?? []).length);
    const clashes = [sources, among(GENERATORS), stored || !sources[0] ? [] : [sources[0], ...among(NEED_A_PROPERTY)]];
    for (const [first, second] of clashes.map((names) => names.map((name) => name.replace("neo4j__", "")))) {
      if (first && second && first !== second)
        yield problem(
          `Invalid directive usage: Directive @${first} cannot be used in combination with @${second}`,
          field.definition,
          `Remove one from ${coordinate(field)}.`,
        );
    }
  }
};
