import { GraphQLList, coerceInputValue } from "graphql";
import { isInt } from "neo4j-driver";
import { viewOf } from "../../context/view.js";
import type { Property, WriteEvent } from "../../model/model.js";
import { coordinate } from "../../model/navigate.js";
import { toJson } from "../../scalars/json.js";
import { driverValue, withIntegers } from "../inputs/driver-value.js";
import type { Input } from "../inputs/input.js";
import { leafType } from "../inputs/leaves.js";
import type { WritePlanner } from "./planner.js";

/** What a `@populatedBy` callback gives for a property, as the database holds it. */
export async function callBack(
  { statement }: WritePlanner,
  property: Property,
  name: string,
  input: Input | undefined,
  event: WriteEvent,
): Promise<unknown> {
  const callback = statement.settings.features.populatedBy?.callbacks?.[name];
  if (!callback)
    throw new Error(`${coordinate(property)} needs the callback "${name}" in features.populatedBy.callbacks.`);
  // As in 5.12, an `Int` arrives as the driver's integer.
  const parent = input && withIntegers(input.value, input.definition.type);
  const { view } = statement.request;
  const context = statement.settings.dialect.tellsCallbacksTheOperation
    ? viewOf(view, { populatedByOperation: event })
    : view;
  const result: unknown = await callback({ ...(parent as object) }, {}, context);
  const scalar = leafType(statement, property);
  if (result == null || !scalar) return result;
  if (property.list && !Array.isArray(result)) throw new Error("Expected list as callback result but did not.");
  const type = property.list ? new GraphQLList(scalar) : scalar;
  const given =
    result instanceof Date
      ? result.toISOString()
      : isInt(result) && property.builtIn === "Int"
        ? toJson(result)
        : result;
  const parsed = coerceInputValue(given, type, (_path, _value, error) => {
    throw new Error(error.message);
  });
  return driverValue(parsed, type);
}
