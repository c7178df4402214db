import { listDepth } from "../definitions.js";
import { read } from "../directives.js";
import { allFields, coordinate } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

const GENERATED = ["where", "options", "sort", "limit", "offset"];

export const cypherArguments: Check = function* (model) {
  for (const field of allFields(model)) {
    const { definition } = field;
    const cypher = read(definition, "cypher");
    if (field.kind !== "cypher" || !(cypher?.arguments || field.takesArguments)) continue;
    const name = `@cypher on ${coordinate(field)} has arguments: true`;
    if (listDepth(definition.type) !== 1 || !field.target?.isStored)
      yield problem(`${name}, which needs a list of nodes.`, cypher?.directive);
    for (const argument of definition.arguments ?? [])
      if (GENERATED.includes(argument.name.value))
        yield problem(`${name}, so "${argument.name.value}" is generated.`, argument, "Rename your own argument.");
  }
};
