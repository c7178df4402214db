import { Kind, type GraphQLError, type NamedTypeNode, type TypeDefinitionNode } from "graphql";
import type { TypeDefinitions } from "../options.js";
import { claimsDefinition, readAccess } from "./access.js";
import { checkModel } from "./checks/index.js";
import { readDefinitions, type Definitions } from "./definitions.js";
import { findDirective } from "./directives.js";
import { readEntity, type EntityDefinition } from "./entities.js";
import { withoutFederationDefinitions } from "./federation-definitions.js";
import { Federation } from "./federation.js";
import { readFields } from "./fields.js";
import { disagreement } from "./generate.js";
import { modernizeDefinitions } from "./legacy.js";
import type { ClaimsType, Entity, Field, Model, NodeType, Owner } from "./model.js";
import { externalOnlyTypes, storedCopies } from "./ownership.js";
import { withGenerate, type Settings } from "./settings.js";
import { readAuthDirectives } from "./version-3-auth/index.js";

function membersOf(entity: Entity, nodes: ReadonlyMap<string, NodeType>): NodeType[] {
  if (entity.kind === "node") return [entity];
  if (entity.kind === "union")
    return (entity.definition.types ?? []).flatMap(({ name }) => nodes.get(name.value) ?? []);
  return [...nodes.values()].filter((node) =>
    node.definition.interfaces?.some(({ name }) => name.value === entity.name),
  );
}

/** Whether an object type has `@node`, or all the members of an abstract type do. */
function isMarkedAsNode(definition: EntityDefinition, { types }: Definitions): boolean {
  if (definition.kind === Kind.OBJECT_TYPE_DEFINITION) return findDirective(definition, "node") !== undefined;
  const isNamed = (nodes: readonly NamedTypeNode[] | undefined, { name }: TypeDefinitionNode): boolean =>
    nodes?.some((node) => node.name.value === name.value) ?? false;
  const members = [...types.values()].filter(
    (type) =>
      type.kind === Kind.OBJECT_TYPE_DEFINITION &&
      ("types" in definition ? isNamed(definition.types, type) : isNamed(type.interfaces, definition)),
  );
  return members.length > 0 && members.every((member) => findDirective(member, "node"));
}

export interface BuiltModel {
  readonly model: Model;
  /** Those that were given, with what `@generate` adds. */
  readonly settings: Settings;
  readonly problems: GraphQLError[];
}

/** Reads all that it can. The mistakes come back beside the model, so that later checks can add theirs. */
export function buildModel(typeDefs: TypeDefinitions, given: Settings): BuiltModel {
  const problems: GraphQLError[] = [];
  const definitions = modernizeDefinitions(withoutFederationDefinitions(readDefinitions(typeDefs, problems)));
  const settings = withGenerate(given, definitions.generate);
  problems.push(...disagreement(definitions.generate, "api", given.givenApi));
  const federation = new Federation(definitions);
  const copies = storedCopies(definitions, federation);
  const externalOnly = externalOnlyTypes(definitions, federation, copies);
  const entities = new Map<string, Entity>();
  const owners = new Map<string, Owner>();

  for (const [name, definition] of definitions.types) {
    const isObject = definition.kind === Kind.OBJECT_TYPE_DEFINITION;
    if (
      !isObject &&
      definition.kind !== Kind.INTERFACE_TYPE_DEFINITION &&
      definition.kind !== Kind.UNION_TYPE_DEFINITION
    )
      continue;
    const operation = (["query", "mutation", "subscription"] as const).find(
      (root) => definitions.rootNames[root] === name,
    );
    if (isObject && operation) {
      owners.set(name, {
        kind: "root",
        name,
        definition,
        operation,
        fields: new Map(),
        access: readAccess(definition),
      });
    } else if (definition.kind !== Kind.UNION_TYPE_DEFINITION && findDirective(definition, "relationshipProperties")) {
      owners.set(name, { kind: "edge", name, definition, flat: !isObject, fields: new Map() });
    } else if (!findDirective(definition, "jwt")) {
      const entity = readEntity(
        definition,
        definitions,
        federation,
        !externalOnly.has(name) && (!settings.dialect.requiresNodeDirective || isMarkedAsNode(definition, definitions)),
      );
      entities.set(name, entity);
      if (entity.kind !== "union") owners.set(name, entity);
    }
  }

  // Types refer to one another, so their members and fields are filled in once all of them exist.
  const nodes = new Map([...entities].filter((entry): entry is [string, NodeType] => entry[1].kind === "node"));
  for (const entity of entities.values()) (entity.members as NodeType[]).push(...membersOf(entity, nodes));
  const claims: ClaimsType = {
    kind: "claims",
    name: "JWTPayload",
    definition: claimsDefinition(definitions),
    fields: new Map(),
  };
  const sources = { definitions, federation, entities, owners, storedCopies: copies };
  for (const owner of [...owners.values(), claims])
    for (const field of readFields(owner, sources)) (owner.fields as Map<string, Field>).set(field.name, field);

  const model: Model = { definitions, federation, entities, owners, claims, access: readAccess(definitions.schema) };
  problems.push(...readAuthDirectives(model, settings));
  return { model, settings, problems: [...problems, ...checkModel(model, settings)] };
}
