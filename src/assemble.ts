// Puts a schema together: its types from `augment/`, then its resolvers, subscriptions and Federation layer.
import { GraphQLSchema, isInputObjectType, validateSchema, type GraphQLError } from "graphql";
import { Api } from "./augment/api.js";
import { checkRequirements } from "./augment/checks/requirements.js";
import { checkResolverNames } from "./augment/checks/resolver-names.js";
import { checkRuleConditions } from "./augment/checks/rule-conditions.js";
import { checkSubscriptionRules } from "./augment/checks/subscription-rules.js";
import { InternalTypes } from "./augment/internal-view.js";
import { rootFields } from "./augment/queries/roots.js";
import { buildSchema, schemaConfig, withDeclaredFields } from "./augment/schema.js";
import type { LibraryContext } from "./context/library.js";
import type { SchemaContext } from "./context/schema.js";
import { assumeValid } from "./internals/graphql.js";
import { disagreement } from "./model/generate.js";
import { originOf } from "./model/meaning.js";
import { reject } from "./model/problems.js";
import { attachResolvers } from "./resolvers/attach.js";
import { buildSubgraph } from "./subgraph/schema.js";
import { publish } from "./subscriptions/publishing.js";
import { attachSubscriptions } from "./subscriptions/subscribe.js";

function checkAgainstTypes({ model, problems, settings }: LibraryContext, internal: InternalTypes): GraphQLError[] {
  try {
    return [
      ...problems,
      ...checkRequirements(model, internal, settings.checks.typeDefs),
      ...checkRuleConditions(model, internal),
      ...checkSubscriptionRules(new Api(model, settings, { internal: true })),
    ];
  } catch (error) {
    // The types of a model with mistakes cannot always be made. The mistakes then say more than this error does.
    reject(problems);
    throw error;
  }
}

/** The schema less its generated inputs, for validation. They are most of it, and hold no mistake that the model's checks miss. */
function withoutGeneratedInputs(schema: GraphQLSchema): GraphQLSchema {
  const types = Object.entries(schema.getTypeMap()).filter(([, type]) => !isInputObjectType(type) || !originOf(type));
  return Object.create(schema, { getTypeMap: { value: () => Object.fromEntries(types) } }) as GraphQLSchema;
}

/** graphql-js's errors, less those that come of hiding a field, such as an empty type: 5.12 serves such a schema. */
function schemaProblems({ model, settings, options }: Api, schema: GraphQLSchema): readonly GraphQLError[] {
  if (validateSchema(withoutGeneratedInputs(schema)).length === 0) return [];
  return validateSchema(
    buildSchema(
      new Api(model, settings, { subgraph: options.subgraph && { name: options.subgraph.name }, internal: true }),
    ),
  );
}

/** Checks a schema that will be served, and gives it its resolvers. */
function finish(library: LibraryContext, api: Api, built: GraphQLSchema, internal: InternalTypes): SchemaContext {
  const { model, settings } = library;
  const { checks, resolvers } = settings;
  reject(api.problems);
  reject([
    ...(checks.typeDefs ? schemaProblems(api, built) : []),
    ...(checks.resolvers ? checkResolverNames(model, built, resolvers) : []),
  ]);
  assumeValid(built);
  const schema: SchemaContext = { library, built, internal, resolvers, rights: "caller", publish };
  attachResolvers(schema);
  attachSubscriptions(schema, new Api(model, settings, { internal: true }));
  return schema;
}

export function assemblePlain(library: LibraryContext): GraphQLSchema {
  const { model, settings } = library;
  const internal = new InternalTypes(model, settings);
  reject(checkAgainstTypes(library, internal));
  const api = new Api(model, settings, {});
  return finish(library, api, buildSchema(api), internal).built;
}

/** The subgraph's name: the one that is given, or that of `@generate`. */
function subgraphName({ model, problems }: LibraryContext, given: string | undefined): string | undefined {
  const { generate } = model.definitions;
  const disagreements = disagreement(generate, "subgraph", given);
  if (disagreements.length > 0) reject([...problems, ...disagreements]);
  return given ?? generate.subgraph;
}

export function assembleSubgraph(library: LibraryContext, givenName: string | undefined): GraphQLSchema {
  const { model, settings } = library;
  const name = subgraphName(library, givenName);
  const internal = new InternalTypes(model, settings, { name });
  const subgraph = buildSubgraph(model, settings, internal, name, checkAgainstTypes(library, internal));
  subgraph.finish(finish(library, subgraph.api, subgraph.schema, internal));
  return subgraph.schema;
}

/** The whole API with nothing hidden and no resolvers, for its types to be printed. */
export function assembleTypes(library: LibraryContext, givenName?: string): GraphQLSchema {
  const { model, settings } = library;
  const name = subgraphName(library, givenName);
  const subgraph = name === undefined ? undefined : { name };
  reject(checkAgainstTypes(library, new InternalTypes(model, settings, subgraph)));
  const api = new Api(model, settings, { subgraph, internal: true });
  const schema = buildSchema(api);
  reject(api.problems);
  return schema;
}

/** The OGM's schema. A root field of the user's that takes a generated one's place may call the OGM, so here that one stays. */
export function assembleOgm(library: LibraryContext, rights: SchemaContext["rights"]): GraphQLSchema {
  const { model, settings } = library;
  const internal = new InternalTypes(model, settings);
  reject(checkAgainstTypes(library, internal));
  const api = new Api(model, { ...settings, engine: undefined }, { internal: true });
  const resolvers = { ...settings.resolvers };
  for (const operation of ["query", "mutation"] as const) {
    const name = model.definitions.rootNames[operation];
    const [owner, generated] = [model.owners.get(name), rootFields(api, operation)];
    if (owner?.kind === "root") withDeclaredFields(api, owner, generated, "generated");
    resolvers[name] = Object.fromEntries(
      Object.entries(resolvers[name] ?? {}).filter(([field]) => !(field in generated)),
    );
  }
  const schema = new GraphQLSchema({ ...schemaConfig(api), assumeValid: true });
  reject(api.problems);
  attachResolvers({ library, built: schema, internal, resolvers, rights, publish });
  return schema;
}
