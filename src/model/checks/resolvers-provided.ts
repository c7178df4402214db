import { suggestionList } from "../../internals/graphql.js";
import type { Field, Model } from "../model.js";
import { allFields, coordinate } from "../navigate.js";
import { problem } from "../problems.js";
import type { Settings } from "../settings.js";
import type { Check } from "./check.js";

export function lackingResolvers(model: Model, { resolvers }: Settings): Field[] {
  return allFields(model).filter(
    (field) =>
      field.kind === "computed" &&
      field.needsResolver &&
      field.owner.kind !== "interface" &&
      !Object.hasOwn(resolvers[field.owner.name] ?? {}, field.name),
  );
}

export function notProvided({ name }: Field): string {
  return `Custom resolver for ${name} has not been provided`;
}

export const resolversProvided: Check = (model, settings) =>
  lackingResolvers(model, settings).map((field) => {
    const { owner, name } = field;
    const strays = Object.keys(settings.resolvers[owner.name] ?? {}).filter((key) => !owner.fields.has(key));
    const [misspelt] = suggestionList(name, strays);
    const advice = misspelt
      ? `The resolvers have ${owner.name}.${misspelt}, which is no field.`
      : `Add ${coordinate(field)} to the resolvers.`;
    return problem(`${notProvided(field)}. ${advice}`, field.definition);
  });
