import { GraphQLList, GraphQLString, getNamedType, getNullableType, type GraphQLInputType } from "graphql";
import type { Operator } from "../../model/meaning.js";
import type { Field } from "../../model/model.js";
import { isPointType, isTemporalType } from "../../scalars/built-in.js";
import type { Api, InputFields } from "../api.js";
import { group, inputField } from "../builders.js";
import { olderForm } from "../older-forms.js";
import { filterOperators } from "../operator-inputs.js";
import { inputType } from "../user-types.js";

export const USE_NOT = "Use the NOT operator.";

export const ORDERINGS = { LT: "lt", LTE: "lte", GT: "gt", GTE: "gte" } as const;
const TEXT = { CONTAINS: "contains", STARTS_WITH: "startsWith", ENDS_WITH: "endsWith" } as const;
const NEGATABLE = { negatable: true };
/** The filters on text that `features.filters` switches on. */
const OPTIONAL = { ...ORDERINGS, MATCHES: "matches" } as const;

interface FilterOptions {
  /** There is also a filter with `_NOT`, where the version has those. */
  readonly negatable?: boolean;
  readonly deprecationReason?: string;
}

/** Adds `title`, `title_IN` and the other filters of a field that holds a scalar, an enum or a point. */
export function addScalarFilters(api: Api, field: Field, fields: InputFields): void {
  const { name, builtIn, deprecation } = field;
  const declared = inputType(api, field.definition.type);
  const item = getNamedType(declared);
  const { hasOperatorInputs, hasExplicitOperators, hasNegatedFilters } = api.dialect;
  if (hasOperatorInputs) fields[name] = group(filterOperators(api, field), { kind: "compare", field }, deprecation);
  if (hasOperatorInputs && !api.keepsDeprecated("attributeFilters")) return;

  const add = (
    suffix: string,
    operator: Operator,
    type: GraphQLInputType,
    { negatable, deprecationReason }: FilterOptions = {},
  ): void => {
    const tail = suffix && `_${suffix}`;
    const replaced = hasOperatorInputs ? `Use \`${name}: { ${operator}: … }\`.` : deprecationReason;
    fields[name + tail] = inputField(type, { kind: "compare", field, operator }, deprecation ?? replaced);
    if (negatable && hasNegatedFilters && api.keepsDeprecated("negationFilters"))
      fields[`${name}_NOT${tail}`] = inputField(
        type,
        { kind: "compare", field, operator, negated: true },
        deprecation ?? USE_NOT,
      );
  };

  const implicit = olderForm(api, "implicitEqualFilters");
  if (implicit) add("", "eq", getNullableType(declared), { ...NEGATABLE, ...implicit });
  if (hasExplicitOperators) add("EQ", "eq", getNullableType(declared));
  if (builtIn === "Boolean") return;
  if (field.list) return add("INCLUDES", "includes", item, NEGATABLE);
  add("IN", "in", new GraphQLList(declared), NEGATABLE);

  if (isPointType(builtIn)) {
    for (const [suffix, operator] of Object.entries({ DISTANCE: "distance", ...ORDERINGS } as const))
      add(suffix, operator, api.points[builtIn].distance);
  } else if (builtIn === "String" || builtIn === "ID") {
    for (const [suffix, operator] of Object.entries(TEXT)) add(suffix, operator, item, NEGATABLE);
    const enabled: Partial<Record<string, boolean>> = api.settings.features.filters?.[builtIn] ?? {};
    for (const [suffix, operator] of Object.entries(OPTIONAL))
      if (enabled[suffix]) add(suffix, operator, operator === "matches" ? GraphQLString : item);
  } else if (builtIn === "Int" || builtIn === "Float" || builtIn === "BigInt" || isTemporalType(builtIn)) {
    for (const [suffix, operator] of Object.entries(ORDERINGS)) add(suffix, operator, item);
  }
}
