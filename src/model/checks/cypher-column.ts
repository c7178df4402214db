import { allFields, coordinate } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

export const cypherColumn: Check = (model) =>
  allFields(model)
    .filter((field) => field.kind === "cypher" && field.statement.column === undefined)
    .map((field) =>
      problem(
        `@cypher on ${coordinate(field)} needs a columnName, since its statement does not return exactly one column.`,
        field.definition,
      ),
    );
