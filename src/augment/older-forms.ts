// Parts of the API that one version has, the next deprecates, and a later one may drop.
import type { Dialect } from "../model/dialect.js";
import type { Features } from "../options.js";
import type { Api } from "./api.js";

type Switch = keyof NonNullable<Features["excludeDeprecatedFields"]>;

/** By the key of `features.excludeDeprecatedFields` that leaves each out: its trait, and the reason that clients read. */
const OLDER_FORMS = {
  implicitEqualFilters: ["hasImplicitOperators", "Use the filter that ends in _EQ."],
  implicitSet: ["hasImplicitOperators", "Use the field that ends in _SET."],
  typename_IN: ["hasTypenameInFilter", "Use `typename`."],
  deprecatedOptionsArgument: ["hasOptionsArgument", "Use the arguments `limit`, `offset` and `sort`."],
  directedArgument: ["hasDirectedArgument", "The relationship's `queryDirection` decides this."],
  deprecatedAggregateOperations: ["hasAggregateFields", "Use the `aggregate` of the connection."],
  idAggregations: ["aggregatesIds", "Later versions do not aggregate an ID."],
  nonNestedUpdateWhere: ["hasWhereBesideUpdate", "Use the `where` inside `update`."],
  connectOrCreate: ["hasConnectOrCreate", "Use `connect` or `create`."],
  overwriteArgument: ["hasOverwrite", "Later versions have no `overwrite`."],
} as const satisfies Partial<Record<Switch, readonly [keyof Dialect, string]>>;

/** What to add to the config of a field or argument of this form, or `undefined` if the API does not have the form. */
export function olderForm(api: Api, form: keyof typeof OLDER_FORMS): { deprecationReason?: string } | undefined {
  const [trait, deprecationReason] = OLDER_FORMS[form];
  const support = api.dialect[trait];
  if (support !== "deprecated") return support ? {} : undefined;
  return api.keepsDeprecated(form) ? { deprecationReason } : undefined;
}
