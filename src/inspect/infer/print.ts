// Prints inferred type definitions, with a comment on whatever is a guess.
import { counted } from "../../data-check/finding.js";
import { quoted } from "../names.js";
import type { Draft, DraftEdge, DraftNode, DraftProperties, DraftProperty, DraftRelationship } from "./draft.js";
import { likelihood } from "./identity.js";

const HEADER = `# Inferred from the data by \`subgraph-kit init --from-database\`, and yours to edit.
#
# Neo4j has no schema, so these are guesses from what is stored today:
# - A field has ! if every node or relationship has it.
# - An integer is an Int if every value fits 32 bits. Otherwise it is a BigInt, which clients get as a string.
# - A relationship is to one node if no node has two. A write that would add a second is then refused.
# - A relationship leads to the narrowest type that has all the nodes at its end.
# - The names of relationship fields. Change them freely: only \`type\` and \`direction\` must match the graph.
#
# A @key or @unique that is not in a comment comes from a constraint. \`subgraph-kit indexes\` makes new ones.
# After any change, \`subgraph-kit check\` compares this file with the data.`;

const spaced = (...parts: readonly (string | false | undefined)[]): string => parts.filter(Boolean).join(" ");

function printProperty({ name, key, type, required, isSecret }: DraftProperty, ending?: string): string {
  return spaced(
    `${name}: ${type}${required ? "!" : ""}`,
    name !== key && `@alias(property: ${quoted(key)})`,
    isSecret && "@private",
    ending,
    isSecret && "# Guess: a secret, so it is kept out of the API.",
  );
}

function printRelationship({ name, type, direction, target, isList, required, edge }: DraftRelationship): string {
  const properties = edge ? `, properties: ${quoted(edge.name)}` : "";
  const directive = `@relationship(type: ${quoted(type)}, direction: ${direction}${properties})`;
  if (isList) return `${name}: [${target}!]! ${directive}`;
  const guess = `# Guess: each has ${required ? "exactly" : "at most"} one.`;
  return `${name}: ${target}${required ? "!" : ""} ${directive} ${guess}`;
}

function printType(heading: string, { leftOut }: DraftProperties, fields: readonly string[]): string {
  const notes = leftOut.map(
    ({ key, types }) => `# ${quoted(key)} is left out: it is stored as ${types.join(" and ")}.`,
  );
  return `${heading} {\n${[...fields, ...notes].map((line) => `  ${line}\n`).join("")}}`;
}

const keyDirective = (fields: readonly DraftProperty[]): string =>
  `@key(fields: ${quoted(fields.map(({ name }) => name).join(" "))})`;

function printNode(node: DraftNode): string {
  const { name, labels, count, key, constraints, proposals } = node;
  const proposedKey = key ? undefined : proposals[0];
  const uniqueness = (property: DraftProperty): string | undefined => {
    const constraint = constraints.get(property);
    if (constraint !== undefined) return `@unique(constraintName: ${quoted(constraint)})`;
    return proposals.includes(property) && property !== proposedKey
      ? "# Guess: could be @unique, since no two are the same."
      : undefined;
  };
  const heading = spaced(
    `# From ${counted(count, "node")}.\ntype ${name}`,
    labels.length === 1 && labels[0] === name ? "@node" : `@node(labels: [${labels.map(quoted).join(", ")}])`,
    key && keyDirective(key),
  );
  const properties = node.properties.toSorted((a, b) => likelihood(a, name) - likelihood(b, name));
  const type = printType(heading, node, [
    ...properties.map((property) => printProperty(property, uniqueness(property))),
    ...node.relationships.map(printRelationship),
  ]);
  if (!proposedKey) return type;
  return `${type}
# Guess: no two have the same ${proposedKey.name}, so it could be the key.
# extend type ${name} ${keyDirective([proposedKey])}`;
}

function printEdge(edge: DraftEdge): string {
  const heading = `# From ${counted(edge.count, "relationship")}.\ntype ${edge.name} @relationshipProperties`;
  const fields = edge.properties.map((property) => printProperty(property));
  return printType(heading, edge, fields);
}

export function printDraft({ nodes, edges, notes }: Draft, { readOnly = false }): string {
  const settings = readOnly ? ["extend schema @mutation(operations: [])"] : [];
  return `${[HEADER, ...notes, ...settings, ...nodes.map(printNode), ...edges.map(printEdge)].join("\n\n")}\n`;
}
