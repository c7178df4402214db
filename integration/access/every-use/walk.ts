import { operationOf } from "./operation.js";
import { fieldSteps, stepsAfter } from "./steps.js";

/** What sort of step this is, whichever field it is about. */
export function sortOf({ meaning, definition, variant }) {
  if (!meaning) return `${definition.name}${variant || ""}`;
  const { kind, field, entity, root, mutation, write, side, part, connection } = meaning;
  const about = field ? [field.owner.kind, field.kind, field.target?.kind] : [entity?.kind];
  return [kind, root, mutation, write, side, part, connection && "connection", ...about].filter(Boolean).join(":");
}

/** Where the steps after this one stand: the sorts of step since the last that names a field or is AND, OR or NOT. */
function siteOf(step) {
  const { field, kind, quantifier } = step.meaning ?? {};
  const begins = !step.parent || field || ["and", "or", "not"].includes(kind);
  const before = begins ? (step.scope.isEvent ? "event" : "") : siteOf(step.parent);
  // Of the quantifiers, `all` stands apart: it also looks at the nodes that fail its condition.
  return `${before} ${kind === "or" ? "and" : sortOf(step)}${quantifier === "all" ? ":all" : ""}`;
}

/**
 * The uses of a schema, shortest first. They take every field, argument and input field at least once, and every sort
 * of step at every site, such as a filter on an edge's property in the `where` of a `disconnect`.
 */
export function usesOf(schema) {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const taken = roots.flatMap((type) => fieldSteps(type)).map((step) => ({ ...step, isFirst: true }));
  const seen = new Set();
  const isNew = (key) => seen.size < seen.add(key).size;
  for (const step of taken) {
    const site = siteOf(step);
    for (const next of stepsAfter(schema, step)) {
      const isFirst = isNew(next.coordinate);
      if (isNew(`${site} ${sortOf(next)}`) || isFirst) taken.push({ ...next, isFirst });
    }
  }
  return taken.map((step) => ({ step, source: operationOf(step) }));
}
