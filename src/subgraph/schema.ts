import {
  GraphQLList,
  GraphQLNonNull,
  GraphQLSchema,
  GraphQLUnionType,
  Kind,
  isObjectType,
  isUnionType,
  type ConstDirectiveNode,
  type GraphQLError,
  type GraphQLObjectType,
} from "graphql";
import { Api, type OutputFields } from "../augment/api.js";
import type { InternalTypes } from "../augment/internal-view.js";
import { schemaConfig } from "../augment/schema.js";
import { namedType, publishedParts } from "../augment/user-types.js";
import type { SchemaContext } from "../context/schema.js";
import { defined } from "../errors.js";
import type { Model } from "../model/model.js";
import { reject } from "../model/problems.js";
import type { Settings } from "../model/settings.js";
import { withCall } from "../resolvers/call.js";
import { externalRequirements } from "./external-requirements.js";
import { hasSharedTypes } from "./inherited-directives.js";
import { missingLink, withImports } from "./link.js";
import { resolveEntities } from "./references.js";
import { publish } from "./sdl.js";
import { buildSkeleton, fieldDirectives } from "./skeleton.js";

/** Only the declarations of `_service` and `_entities` are taken from `@apollo/subgraph`, whose resolver goes one by one. */
function federationFields(
  api: Api,
  skeleton: GraphQLSchema,
  built: () => { context: SchemaContext; sdl: () => string },
): OutputFields {
  const { _service, _entities } = skeleton.getQueryType()?.toConfig().fields ?? {};
  const fields: OutputFields = {};
  if (_service) fields._service = { ..._service, astNode: undefined, resolve: () => ({ sdl: built().sdl() }) };
  const members = skeleton.getType("_Entity");
  if (!_entities || !isUnionType(members)) return fields;

  const entity = new GraphQLUnionType({
    name: "_Entity",
    types: () => members.getTypes().map(({ name }) => namedType(api, name) as GraphQLObjectType),
  });
  fields._entities = {
    ..._entities,
    astNode: undefined,
    type: new GraphQLNonNull(new GraphQLList(entity)),
    resolve: (_source, { representations }: { representations: readonly unknown[] }, context, info) =>
      withCall(built().context, context, info, (call) => resolveEntities(call, representations)),
  };
  return fields;
}

/** The plain schema with the federation layer on top. `problems` are those found so far, to be reported with its own. */
export function buildSubgraph(
  model: Model,
  settings: Settings,
  internal: InternalTypes,
  name: string | undefined,
  problems: GraphQLError[],
): { api: Api; schema: GraphQLSchema; finish: (context: SchemaContext) => void } {
  const queryFields: OutputFields = {};
  const api = new Api(model, settings, { subgraph: { name, queryFields } });
  const requires = externalRequirements(model, internal, settings.checks.typeDefs, problems);
  reject(problems);

  const written = [
    ...missingLink(model, settings.engine !== undefined || model.owners.has(model.definitions.rootNames.subscription)),
    ...publishedParts(api, { directives: model.definitions.schema.directives }).astNode.directives,
  ];
  const linked = ({ shareable }: { shareable: boolean }): readonly ConstDirectiveNode[] =>
    withImports(model, written, { shareable, requires: requires.size > 0 });
  const skeleton = buildSkeleton(api, linked({ shareable: true }), requires);
  let built: { context: SchemaContext; sdl: () => string } | undefined;
  Object.assign(
    queryFields,
    federationFields(api, skeleton, () => defined(built, "the subgraph")),
  );
  const config = schemaConfig(api);
  const ours = config.directives ?? [];
  const make = ({ shareable }: { shareable: boolean }): GraphQLSchema => {
    const omitted = ["defer", "stream", ...(shareable ? [] : ["shareable"]), ...ours.map((own) => own.name)];
    return new GraphQLSchema({
      ...config,
      directives: [...ours, ...skeleton.getDirectives().filter((directive) => !omitted.includes(directive.name))],
      extensionASTNodes: [{ kind: Kind.SCHEMA_EXTENSION, directives: linked({ shareable }) }],
    });
  };
  let schema = make({ shareable: true });
  // Only the finished schema tells whether the kit needs the import. Nearly all do, but for declared ones.
  if (model.federation.importable.includes("shareable") && !hasSharedTypes(model, schema))
    schema = make({ shareable: false });
  for (const field of requires.keys()) {
    const type = schema.getType(field.owner.name);
    const definition = isObjectType(type) ? type.getFields()[field.name] : undefined;
    if (definition?.astNode)
      definition.astNode = { ...definition.astNode, directives: fieldDirectives(api, field, requires) };
  }
  const finish = (context: SchemaContext): void => {
    built = { context, sdl: publish(api, schema, skeleton) };
  };
  return { api, schema, finish };
}
