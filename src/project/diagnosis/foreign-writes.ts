import { getNamedType, isInputObjectType, type GraphQLNamedType, type GraphQLSchema } from "graphql";
import { positionOf, type Diagnostic } from "../../model/diagnostic.js";
import { inputMeaning, outputMeaning } from "../../model/meaning.js";
import type { NestedOperation, NodeType, Relationship } from "../../model/model.js";
import { coordinate, nodeTypes, shareNodes } from "../../model/navigate.js";
import { pascalCase } from "../../model/names.js";
import { modelOf, type Part } from "../part.js";
import { claimTo } from "./remedies.js";

type Verb = "create" | "change" | "delete";

const VERBS: readonly Verb[] = ["create", "change", "delete"];
const OF_MUTATION = {
  create: ["create"],
  update: ["change"],
  delete: ["delete"],
  upsert: ["create", "change"],
} as const;
const OF_NESTED: Partial<Record<NestedOperation, Verb>> = {
  CREATE: "create",
  CONNECT_OR_CREATE: "create",
  UPDATE: "change",
  DELETE: "delete",
};

/** What the generated mutations can do to nodes, through a type's own root fields or through a relationship. */
function writesOf(schema: GraphQLSchema): Map<NodeType | Relationship, Set<Verb>> {
  const writes = new Map<NodeType | Relationship, Set<Verb>>();
  const add = (through: NodeType | Relationship, verbs: readonly Verb[]): void =>
    void writes.set(through, new Set([...(writes.get(through) ?? []), ...verbs]));
  const inputs = new Set<GraphQLNamedType>();
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {})) {
    const meaning = outputMeaning(field);
    if (meaning?.kind !== "mutation") continue;
    add(meaning.entity, OF_MUTATION[meaning.mutation]);
    for (const { type } of field.args) inputs.add(getNamedType(type));
  }
  for (const input of inputs)
    for (const field of isInputObjectType(input) ? Object.values(input.getFields()) : []) {
      inputs.add(getNamedType(field.type));
      const meaning = inputMeaning(field);
      if (meaning?.kind !== "nested") continue;
      const offered = meaning.write ? [meaning.write] : operationsIn(getNamedType(field.type), meaning.field);
      const operations = offered.map((write) => write.replace(/[A-Z]/g, "_$&").toUpperCase() as NestedOperation);
      add(
        meaning.field,
        operations.flatMap((operation) => OF_NESTED[operation] ?? []),
      );
    }
  return writes;
}

/** The input of a relationship has a field for each write that it offers. For a union it has them member by member. */
function operationsIn(input: GraphQLNamedType, { target }: Relationship): string[] {
  const fields = (type: GraphQLNamedType): { name: string; type: GraphQLNamedType }[] =>
    Object.values(isInputObjectType(type) ? type.getFields() : {}).map((each) => ({
      name: each.name,
      type: getNamedType(each.type),
    }));
  const inputs = target.kind === "union" ? fields(input).map(({ type }) => type) : [input];
  return inputs.flatMap(fields).map(({ name }) => name);
}

/** Two subgraphs with an equal claim to one type share it by choice. */
function owns(owner: NodeType, written: NodeType): boolean {
  const [theirs, ours] = [claimTo(owner), claimTo(written)];
  return (
    shareNodes(owner, written) && theirs > 0 && (theirs > ours || (theirs === ours && owner.name !== written.name))
  );
}

function wayToStop(through: NodeType | Relationship): string {
  if (through.kind === "node") return `Give ${through.name} \`@mutation(operations: [])\``;
  const harmless = [...through.nestedOperations].filter((operation) => !OF_NESTED[operation]);
  return `Give its @relationship \`nestedOperations: [${harmless.join(", ")}]\``;
}

/**
 * Finds the mutations that can write nodes under the label of an entity that another subgraph owns. Only a generated
 * subgraph is known to keep its entities in Neo4j.
 */
export function foreignWrites(parts: readonly Part[]): Diagnostic[] {
  const stored = parts.flatMap((part) => {
    const model = modelOf(part);
    return (model ? nodeTypes(model) : []).filter(({ isStored }) => isStored).map((type) => ({ part, type }));
  });
  return parts.flatMap((part) =>
    [...(part.library && part.schema ? writesOf(part.schema) : [])].flatMap(([through, can]) =>
      (through.kind === "node" ? [through] : through.target.members).flatMap((written): Diagnostic[] => {
        const owner = stored.find((other) => other.part !== part && owns(other.type, written));
        if (!owner || can.size === 0) return [];
        const verbs = new Intl.ListFormat("en-GB").format(VERBS.filter((verb) => can.has(verb)));
        const way = through.kind === "node" ? `the mutations of ${through.name}` : coordinate(through);
        const ownLabel = pascalCase(part.name) + written.name;
        return [
          {
            severity: "warning",
            message:
              `Through ${way}, "${part.name}" can ${verbs} nodes with the label ${written.labels.join(":")}, ` +
              `and "${owner.part.name}" owns ${owner.type.name}. Where they share a database, as in dev, that passes by the owner's rules.`,
            ...positionOf(through.definition),
            related: [positionOf(owner.type.definition) ?? []].flat(),
            fix: `${wayToStop(through)}, or give ${written.name} nodes of its own with \`@node(labels: ["${ownLabel}"])\`.`,
          },
        ];
      }),
    ),
  );
}
