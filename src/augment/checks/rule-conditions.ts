import { coerceInputValue, type ConstDirectiveNode, type GraphQLError, type GraphQLInputObjectType } from "graphql";
import type { Model, NodeType } from "../../model/model.js";
import { fieldsOf, nodeTypes } from "../../model/navigate.js";
import { isPlaceholder } from "../../model/placeholder.js";
import { problem, suggest } from "../../model/problems.js";
import { RequestCondition } from "../../model/request-condition.js";
import { isRecord } from "../../scalars/json.js";
import type { InternalTypes } from "../internal-view.js";

function faultsIn(value: unknown, type: GraphQLInputObjectType): string[] {
  const faults: string[] = [];
  coerceInputValue(value, type, (path, invalid, error) => {
    // A placeholder stands for a value, and never for a whole filter. A BigInt in a rule may be written as a number.
    const standsIn =
      (isPlaceholder(invalid) && !/Where" to be an object/.test(error.message)) ||
      (typeof invalid === "number" && error.message.startsWith("BigInt"));
    if (!standsIn) faults.push(path.length > 0 ? `${error.message} (at ${path.join(".")})` : error.message);
  });
  return faults;
}

/** `parts` gives the input type of each key that a rule's `where` may have beside `AND`, `OR` and `NOT`. */
export function conditionFaults(
  where: unknown,
  parts: Readonly<Record<string, () => GraphQLInputObjectType>>,
): string[] {
  if (where == null || where instanceof RequestCondition) return [];
  if (!isRecord(where)) return ["A rule's where must be an object."];
  return Object.entries(where).flatMap(([name, part]) => {
    if (["AND", "OR", "NOT"].includes(name)) return [part].flat().flatMap((each) => conditionFaults(each, parts));
    const type = Object.hasOwn(parts, name) ? parts[name] : undefined;
    if (type) return faultsIn(part, type());
    return `A rule's where has no field "${name}".${suggest(name, Object.keys(parts)) || ` It takes ${Object.keys(parts).join(" and ")}.`}`;
  });
}

/** A condition that names a field which is not there would be no condition, so no option turns this check off. */
export function* checkRuleConditions(model: Model, internal: InternalTypes): Iterable<GraphQLError> {
  const jwt = (): GraphQLInputObjectType => internal.where(model.claims);
  const report = (faults: string[], directive: ConstDirectiveNode): GraphQLError[] =>
    faults.map((fault) => problem(`Invalid @${directive.name.value} rule: ${fault}`, directive));
  const owners = [...model.owners.values()];
  for (const holder of [model, ...owners.filter((owner) => "access" in owner), ...owners.flatMap(fieldsOf)])
    for (const { jwt: where, directive } of holder.access.authentication)
      yield* report(where == null ? [] : faultsIn(where, jwt()), directive);

  const parts = (type: NodeType): Parameters<typeof conditionFaults>[1] => ({ jwt, node: () => internal.where(type) });
  for (const type of nodeTypes(model))
    for (const { access } of [type, ...fieldsOf(type)])
      for (const { where, directive } of access.rules) yield* report(conditionFaults(where, parts(type)), directive);
}
