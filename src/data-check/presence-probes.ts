import { print } from "graphql";
import { cypher, join, name, type Cypher } from "../cypher/text.js";
import type { Property } from "../model/model.js";
import { identitiesOf } from "../model/identities.js";
import { inBatches, type Probe, type Subject } from "./probe.js";
import type { StoredValues } from "./stored-values.js";

const spelling = (key: string): string => key.replace(/[\s_-]/g, "").toLowerCase();

/** The keys that are the property's name in another case or style, such as `first_name` for `firstName`. */
export function lookalikes(property: Property, undeclaredKeys: readonly string[]): string[] {
  return undeclaredKeys.filter((key) => [property.key, property.name].map(spelling).includes(spelling(key)));
}

/** The value to give those that lack one, where the type definitions have an answer. */
function backfill(property: Property, values: StoredValues): { value: Cypher; fix: string } | undefined {
  const { owner, generated } = property;
  if (generated?.by === "uuid") return { value: cypher`randomUUID()`, fix: "Give each a new id, as @id does." };
  // One value for all would be a repeated key.
  if (owner.kind === "node" && identitiesOf(owner).some(({ properties }) => properties.includes(property)))
    return undefined;
  if (!property.default) return property.list ? { value: cypher`[]`, fix: "Give them an empty list." } : undefined;
  const value = values.constant(property, property.default);
  return value && { value, fix: `Give them the @default, ${print(property.default)}.` };
}

/** Looks for a property that is missing, or is there under one of `otherKeys`. */
export function presenceProbes(
  property: Property,
  { variable, pattern }: Subject,
  { values, required, otherKeys }: { values: StoredValues; required: boolean; otherKeys: readonly string[] },
): Probe[] {
  const at = (key: string): Cypher => cypher`${variable}.${name(key)}`;
  const lacks = (keys: readonly string[]): Cypher =>
    join(
      [property.key, ...keys].map((key) => cypher`${at(key)} IS NULL`),
      cypher` AND `,
    );
  const misnamed = otherKeys.map((key, index): Probe => {
    const condition = cypher`${lacks(otherKeys.slice(0, index))} AND ${at(key)} IS NOT NULL`;
    return {
      kind: "misnamed-property",
      severity: required ? undefined : "warning",
      field: property,
      condition,
      message: (matches) => `is stored as "${key}", and not as "${property.key}", on ${matches}.`,
      fix: `Read it with @alias(property: ${JSON.stringify(key)}), or rename it. Whatever else reads "${key}" will no longer find it.`,
      statement: inBatches(
        pattern,
        condition,
        variable,
        cypher`SET ${at(property.key)} = ${at(key)} REMOVE ${at(key)}`,
      ),
    };
  });
  if (!required) return misnamed;

  const condition = lacks(otherKeys);
  const filling = backfill(property, values);
  const missing: Probe = {
    kind: "missing-property",
    field: property,
    condition,
    message: (matches) => `is required, and is missing on ${matches}.`,
    fix:
      filling?.fix ??
      "Store the values, take the ! off the field, or add a @default to fill them from. If they are stored under another name, add @alias.",
    statement: filling && inBatches(pattern, condition, variable, cypher`SET ${at(property.key)} = ${filling.value}`),
  };
  return [...misnamed, missing];
}
