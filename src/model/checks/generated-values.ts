import { coordinate, propertiesOf } from "../navigate.js";
import { problem, suggest } from "../problems.js";
import type { Check } from "./check.js";

export const generatedValues: Check = function* (model, { features }) {
  const callbacks = features.populatedBy?.callbacks ?? {};
  for (const property of [...model.owners.values()].flatMap(propertiesOf)) {
    const { generated, builtIn, list, definition } = property;
    if (generated?.by === "uuid" && (list || builtIn !== "ID"))
      yield problem(`@id needs a field of type ID, and ${coordinate(property)} is none.`, definition);
    if (
      generated?.by === "clock" &&
      (list || !["DateTime", "Time", "LocalDateTime", "LocalTime", "Date"].includes(builtIn ?? ""))
    )
      yield problem(
        `@timestamp needs a field that holds one date or time, and ${coordinate(property)} does not.`,
        definition,
      );
    if (generated?.by === "callback" && typeof callbacks[generated.callback] !== "function") {
      const hint = suggest(generated.callback, Object.keys(callbacks));
      yield problem(
        `@populatedBy on ${coordinate(property)} names "${generated.callback}", which is no function in features.populatedBy.callbacks.${hint}`,
        definition,
      );
    }
  }
};
