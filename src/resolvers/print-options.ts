import type { StatementContext } from "../context/statement.js";
import type { PrintOptions } from "../cypher/printer.js";
import { executionContext } from "../database/session.js";
import { losesIntegers } from "../internals/lossy-driver.js";
import type { Model } from "../model/model.js";
import { allFields } from "../model/navigate.js";

const reserved = new WeakMap<Model, ReadonlySet<string>>();

function namesInCypherFields(model: Model): ReadonlySet<string> {
  let names = reserved.get(model);
  if (names) return names;
  names = new Set(allFields(model).flatMap((field) => (field.kind === "cypher" ? field.statement.names : [])));
  reserved.set(model, names);
  return names;
}

/** What the printer must know beside the plan. Ask once the statement has been planned. */
export function printOptions(statement: StatementContext): PrintOptions {
  return {
    reservedNames: namesInCypherFields(statement.model),
    patterns: statement.uncheckedInputs.filter(({ kind }) => kind === "regex").map(({ value }) => value),
    driverLosesIntegers: losesIntegers(executionContext(statement)),
    maxValues: statement.settings.limits.values,
  };
}
