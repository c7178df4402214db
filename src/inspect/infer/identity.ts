// Finds what identifies a node: from the database's constraints, or else from values that happen to be unique.
import type { DraftProperties, DraftProperty, Identity } from "./draft.js";
import { wordsOf } from "./spelling.js";
import type { Constraint } from "./survey.js";

/** What an identifying property is called, likeliest first, once its type's name is taken off the front. */
const LIKELY_NAMES = [
  /^(id|uuid|guid)$/,
  /^(key|code|sku|isbn|slug|number|no)$/,
  /^(email|username|login|handle)$/,
  /^(name|title)$/,
];
const UNLIKELY = LIKELY_NAMES.length;

/** The lower, the more a property's name suggests that it identifies a node of the type. */
export function likelihood({ name }: DraftProperty, typeName: string): number {
  const [whole, prefix] = [wordsOf(name).join(""), wordsOf(typeName).join("")];
  const own = whole.startsWith(prefix) ? whole.slice(prefix.length) : whole;
  const rank = LIKELY_NAMES.findIndex((pattern) => pattern.test(own) || pattern.test(whole));
  return rank < 0 ? UNLIKELY : rank;
}

const canBeKey = ({ type, required }: DraftProperty): boolean => required && !/^\[|Point/.test(type);

/** `constraints` are those on the type's labels. */
export async function inferIdentity(
  { name, count, properties }: DraftProperties & { readonly name: string },
  constraints: readonly Constraint[],
  isUnique: (key: string) => Promise<boolean>,
): Promise<Identity> {
  const ranked = properties.toSorted((a, b) => likelihood(a, name) - likelihood(b, name));
  const own = new Map(
    ranked.flatMap((property) => {
      const constraint = constraints.find(({ keys }) => keys.length === 1 && keys[0] === property.key);
      return constraint ? [[property, constraint.name] as const] : [];
    }),
  );
  const compound = constraints.flatMap(({ keys }) => {
    const fields = keys.flatMap((key) => properties.find((property) => property.key === key) ?? []);
    return fields.length === keys.length ? [fields] : [];
  });
  const key = [...[...own.keys()].map((property) => [property]), ...compound].find((fields) => fields.every(canBeKey));

  const proposals: DraftProperty[] = [];
  for (const property of ranked) {
    if (own.has(property) || !property.required || !/^(String|ID|Int|BigInt)$/.test(property.type)) continue;
    // Addresses and telephone numbers are often unique too, so any name will do only where nothing else does.
    const isLastResort = !key && proposals.length === 0 && count > 1;
    if ((likelihood(property, name) < UNLIKELY || isLastResort) && (await isUnique(property.key)))
      proposals.push(property);
  }
  return { key, constraints: own, proposals };
}
