import {
  GraphQLList,
  GraphQLNonNull,
  GraphQLSchema,
  GraphQLUnionType,
  Kind,
  isObjectType,
  isUnionType,
  type GraphQLError,
  type GraphQLObjectType,
} from "graphql";
import { Api, type OutputFields } from "../augment/api.js";
import type { InternalTypes } from "../augment/internal-view.js";
import { schemaConfig } from "../augment/schema.js";
import { described, namedType } from "../augment/user-types.js";
import type { Model } from "../model/model.js";
import { reject } from "../model/problems.js";
import type { Settings } from "../model/settings.js";
import { checkLimit } from "../plan/limits.js";
import type { Runtime } from "../resolvers/runtime.js";
import { externalRequirements } from "./external-requirements.js";
import { missingLink } from "./link.js";
import { referenceResolver } from "./references.js";
import { Publisher } from "./sdl.js";
import { buildSkeleton, fieldDirectives } from "./skeleton.js";

function federationFields(api: Api, skeleton: GraphQLSchema, sdl: () => string): OutputFields {
  const { _service, _entities } = skeleton.getQueryType()?.toConfig().fields ?? {};
  const fields: OutputFields = _service
    ? { _service: { ..._service, astNode: undefined, resolve: () => ({ sdl }) } }
    : {};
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
    resolve: (source, args: { representations: readonly unknown[] }, context, info) => {
      checkLimit(api.settings, "representations", args.representations.length);
      return _entities.resolve?.(source, args, context, info);
    },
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
): { api: Api; schema: GraphQLSchema; finish: (runtime: Runtime) => void } {
  const queryFields: OutputFields = {};
  const api = new Api(model, settings, { subgraph: { name, queryFields } });
  const requires = externalRequirements(model, internal, problems);
  reject(problems);

  const schemaDirectives = [
    ...missingLink(model),
    ...described(api, { directives: model.definitions.schema.directives }).astNode.directives,
  ];
  const skeleton = buildSkeleton(api, schemaDirectives, requires);
  Object.assign(
    queryFields,
    federationFields(api, skeleton, () => publisher.sdl()),
  );
  const config = schemaConfig(api);
  const ours = config.directives ?? [];
  const schema = new GraphQLSchema({
    ...config,
    directives: [
      ...ours,
      ...skeleton
        .getDirectives()
        .filter(
          (directive) => !ours.some((own) => own.name === directive.name) && !/^(defer|stream)$/.test(directive.name),
        ),
    ],
    extensionASTNodes: [{ kind: Kind.SCHEMA_EXTENSION, directives: schemaDirectives }],
  });
  for (const field of requires.keys()) {
    const type = schema.getType(field.owner.name);
    const definition = isObjectType(type) ? type.getFields()[field.name] : undefined;
    if (definition?.astNode)
      definition.astNode = { ...definition.astNode, directives: fieldDirectives(api, field, requires) };
  }
  const publisher: Publisher = new Publisher(api, schema, skeleton);

  const finish = (runtime: Runtime): void => {
    publisher.exposeDefinitions();
    for (const entity of model.entities.values()) {
      const type = schema.getType(entity.name);
      if (type && entity.keys.length > 0)
        type.extensions = {
          ...type.extensions,
          apollo: { subgraph: { resolveReference: referenceResolver(runtime, entity) } },
        };
    }
  };
  return { api, schema, finish };
}
