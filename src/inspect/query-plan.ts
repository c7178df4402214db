import type { Plan } from "neo4j-driver";
import { name, type Cypher } from "../cypher/text.js";
import { createConstraint } from "../database/missing-indexes.js";
import { identitiesOf } from "../model/identities.js";
import type { Model } from "../model/model.js";
import { nodeTypes } from "../model/navigate.js";

export const operatorOf = (plan: Plan): string => plan.operatorType.replace(/@.*/, "");
export const detailsOf = (plan: Plan): string => plan.arguments.Details ?? "";

/** As Neo4j draws it: rows flow upwards, and an operator's second input is indented. */
export function printPlan(plan: Plan, indent = ""): string {
  const rows = `~${Math.round(Number(plan.arguments.EstimatedRows))} rows`;
  const details = detailsOf(plan)
    .replace(/\s+/g, " ")
    .replace(/(?<=^.{79}).{2,}/, "…");
  const line = `${(indent + operatorOf(plan)).padEnd(32)} ${rows.padStart(14)}  ${details}`.trimEnd();
  const [first, ...others] = plan.children;
  const inputs = [
    ...others.map((each) => printPlan(each, `${indent}| `)),
    ...(first ? [printPlan(first, indent)] : []),
  ];
  return [line, ...inputs].join("\n");
}

const NAME = "\\w+|`(?:[^`]|``)+`";
const SCAN = new RegExp(`^(\\w+):(${NAME})`);
const COMPARISON = new RegExp(
  `(?<!NOT \\(?)\\b(?:cache\\[)?(\\w+)\\.(${NAME})\\]? (=|[<>]=?|IN|STARTS WITH|ENDS WITH|CONTAINS) `,
  "g",
);

/** The constraint that a unique property or a key should have. A plain index on it would keep that from being created. */
function constraintOn(
  models: readonly Model[],
  label: string | undefined,
  property: string | undefined,
): Cypher | undefined {
  // A plan quotes a name only where Cypher must, and that is not always where the kit does.
  const isNamed = (printed: string | undefined, own: string): boolean => printed === own || printed === name(own);
  for (const node of models.flatMap(nodeTypes).filter(({ labels }) => labels.some((own) => isNamed(label, own))))
    for (const identity of identitiesOf(node))
      if (identity.properties.every(({ key }) => isNamed(property, key))) return createConstraint(node, identity);
  return undefined;
}

/** Finds each scan of a label whose nodes are then filtered by a property. */
export function adviseIndexes(root: Plan, models: readonly Model[]): string[] {
  const advice = new Set<string>();
  const visit = (plan: Plan, above: readonly string[]): void => {
    const filters = operatorOf(plan) === "Filter" ? [...above, detailsOf(plan)] : above;
    for (const child of plan.children) visit(child, filters);
    const [, scanned, label] =
      (/^(Intersection)?NodeByLabels?Scan$/.test(operatorOf(plan)) && SCAN.exec(detailsOf(plan))) || [];
    for (const [, variable, property, operator] of filters.join(" ").matchAll(COMPARISON)) {
      if (variable !== scanned) continue;
      const kind = operator === "CONTAINS" || operator === "ENDS WITH" ? "TEXT INDEX" : "INDEX";
      const constraint = kind === "INDEX" && constraintOn(models, label, property);
      const remedy = constraint
        ? `Its constraint would save that scan:\n  ${constraint};`
        : `An index would save that scan:\n  CREATE ${kind} FOR (n:${label}) ON (n.${property});`;
      advice.add(`Every ${label} is read to filter on ${property}. ${remedy}`);
    }
  };
  visit(root, []);
  return [...advice];
}
