import {
  Kind,
  type InterfaceTypeDefinitionNode,
  type ObjectTypeDefinitionNode,
  type UnionTypeDefinitionNode,
} from "graphql";
import type { VectorProvider } from "../options.js";
import { readAccess } from "./access.js";
import type { Definitions } from "./definitions.js";
import { read, readAll, type HasDirectives } from "./directives.js";
import { GUARDS, fieldSet, isResolvable, type Federation } from "./federation.js";
import { isDeclared } from "./generate.js";
import type { Entity, Field, NodeType, RootOperation, SubscriptionEvent } from "./model.js";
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

interface Defaults {
  readonly queries: readonly RootOperation[];
  readonly mutations: readonly RootOperation[];
  readonly events: readonly SubscriptionEvent[];
}

/** What a type gets without a `@query`, `@mutation` or `@subscription` of its own. */
function defaultsOf(definitions: Definitions): Defaults {
  if (isDeclared(definitions)) return { queries: [], mutations: [], events: [] };
  const { schema } = definitions;
  return {
    queries: queriesOf(schema) ?? ["read", "connection", "aggregate"],
    mutations: mutationsOf(schema) ?? ["create", "update", "delete"],
    events: read(schema, "subscription")?.events ?? [
      "CREATED",
      "UPDATED",
      "DELETED",
      "RELATIONSHIP_CREATED",
      "RELATIONSHIP_DELETED",
    ],
  };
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
  const defaults = defaultsOf(definitions);
  const operations = [...(queries ?? defaults.queries), ...(mutations ?? defaults.mutations)];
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
  const events = read(definition, "subscription")?.events ?? defaults.events;
  return {
    ...base,
    kind: "node",
    definition,
    fields,
    labels: labels?.length ? labels : [name],
    access: readAccess(definition),
    events: new Set(isStored ? events : []),
    uniqueTogether: readAll(definition, "unique").map(({ fields, constraintName }) => ({
      fields: fields ?? [],
      constraintName,
    })),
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
