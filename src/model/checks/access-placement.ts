import { findDirective } from "../directives.js";
import { allFields, coordinate, fieldsOf } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

export const accessPlacement: Check = function* (model) {
  for (const type of model.definitions.types.values()) {
    const kind = model.owners.get(type.name.value)?.kind;
    const misplaced = kind === "node" ? [] : kind === "root" ? ["authorization"] : ["authorization", "authentication"];
    for (const directive of misplaced.flatMap((name) => findDirective(type, name) ?? []))
      yield problem(
        `@${directive.name.value} cannot stand on ${type.name.value}, which is no node type. Put it on the node types.`,
        directive,
      );
  }
  for (const field of allFields(model)) {
    const [rule] = field.access.rules;
    if (rule && (field.owner.kind === "edge" || field.owner.kind === "root"))
      yield problem(
        `@authorization cannot stand on ${coordinate(field)}, which is no field of a node. Use @authentication.`,
        rule.directive,
      );
  }
  const tokenTypes = [...model.definitions.types.values()].filter((type) => findDirective(type, "jwt"));
  for (const type of tokenTypes.slice(1)) yield problem("Only one type can have @jwt.", type.name);
  for (const claim of fieldsOf(model.claims).filter(({ leaf }) => !leaf))
    yield problem(
      `The claim ${claim.name} must be a scalar or a list of scalars. Reach into an object with @jwtClaim.`,
      claim.definition,
    );
};
