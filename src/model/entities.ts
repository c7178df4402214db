import {
  Kind,
  type InterfaceTypeDefinitionNode,
  type ObjectTypeDefinitionNode,
  type UnionTypeDefinitionNode,
} from "graphql";
import type { VectorProvider } from "../options.js";
import { readAccess } from "./access.js";
import type { Definitions } from "./definitions.js";
import { read, type HasDirectives } from "./directives.js";
import { GUARDS, fieldSet, isResolvable, type Federation } from "./federation.js";
import type { Entity, Field, NodeType, RootOperation } from "./model.js";
import { pluralOf, singularOf } from "./names.js";
import { isForeign } from "./ownership.js";

export type EntityDefinition = ObjectTypeDefinitionNode | InterfaceTypeDefinitionNode | UnionTypeDefinitionNode;

const PROVIDERS: Readonly<Record<string, VectorProvider>> = {
  OPEN_AI: "OpenAI",
  AZURE_OPEN_AI: "AzureOpenAI",
  VERTEX_AI: "VertexAI",
  BEDROCK: "Bedrock",
};

function queriesOf(node: HasDirectives): RootOperation[] | undefined {
  const query = read(node, "query");
  return query && (["read", "connection", "aggregate"] as const).filter((operation) => query[operation] ?? query.read);
}

function mutationsOf(node: HasDirectives): RootOperation[] | undefined {
  return read(node, "mutation")?.operations.map((operation) => operation.toLowerCase() as RootOperation);
}

/** An entity whose `fields` and `members` are still to be filled, since those refer to other entities. */
export function readEntity(
  definition: EntityDefinition,
  definitions: Definitions,
  federation: Federation,
  isStored: boolean,
): Entity {
  const name = definition.name.value;
  const queries = queriesOf(definition);
  const mutations = mutationsOf(definition);
  const operations: RootOperation[] = [
    ...(queries ?? queriesOf(definitions.schema) ?? ["read", "connection", "aggregate"]),
    ...(mutations ?? mutationsOf(definitions.schema) ?? ["create", "update", "delete"]),
  ];
  const base = {
    name,
    singular: singularOf(name),
    plural: pluralOf(name, read(definition, "plural")?.value),
    members: [] as NodeType[],
    isStored,
    operations: new Set(isStored ? operations : []),
    explicitOperations: new Set([...(queries ?? []), ...(mutations ?? [])]),
    limit: read(definition, "limit"),
    foreign: isForeign(definition, definitions, federation),
    guarded: federation.has(definition, ...GUARDS),
    keys: federation.find(definition, "key").flatMap((key) => {
      const fields = fieldSet(key);
      return fields ? [{ fields, resolvable: isResolvable(key) }] : [];
    }),
  };
  if (definition.kind === Kind.UNION_TYPE_DEFINITION) return { ...base, kind: "union", definition };
  const fields = new Map<string, Field>();
  if (definition.kind === Kind.INTERFACE_TYPE_DEFINITION) return { ...base, kind: "interface", definition, fields };

  const labels = read(definition, "node")?.labels;
  const events = (read(definition, "subscription") ?? read(definitions.schema, "subscription"))?.events;
  return {
    ...base,
    kind: "node",
    definition,
    fields,
    labels: labels?.length ? labels : [name],
    access: readAccess(definition),
    events: new Set(
      isStored ? (events ?? ["CREATED", "UPDATED", "DELETED", "RELATIONSHIP_CREATED", "RELATIONSHIP_DELETED"]) : [],
    ),
    fulltext: (read(definition, "fulltext")?.indexes ?? []).map((index) => ({
      ...index,
      name: index.indexName ?? index.name ?? "",
    })),
    vector: (read(definition, "vector")?.indexes ?? []).map(
      ({ indexName, queryName, embeddingProperty, provider, maxPhraseLength }) => ({
        name: indexName,
        queryName,
        maxPhraseLength,
        property: embeddingProperty,
        provider: PROVIDERS[provider ?? ""],
      }),
    ),
  };
}
