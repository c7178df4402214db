import { findDirective } from "../directives.js";
import { nodeTypes, propertiesOf } from "../navigate.js";
import { problem, suggest } from "../problems.js";
import type { Check } from "./check.js";

export const searchIndexes: Check = function* (model) {
  for (const node of nodeTypes(model)) {
    const texts = propertiesOf(node).flatMap(({ builtIn, name }) =>
      builtIn === "String" || builtIn === "ID" ? [name] : [],
    );
    const directive = findDirective(node.definition, "fulltext");
    for (const index of node.fulltext) {
      if (!index.name) yield problem(`Each @fulltext index of ${node.name} needs an indexName.`, directive);
      else if (node.fulltext.find(({ name }) => name === index.name) !== index)
        yield problem(`${node.name} has two @fulltext indexes named "${index.name}".`, directive);
      for (const field of index.fields.filter((name) => !texts.includes(name)))
        yield problem(
          `The @fulltext index "${index.name}" names "${field}", which is no String or ID field of ${node.name}.${suggest(field, texts)}`,
          directive,
        );
    }
  }
};
