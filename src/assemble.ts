import { GraphQLSchema, isInputObjectType, validateSchema, type GraphQLError } from "graphql";
import { Api } from "./augment/api.js";
import { checkRequirements } from "./augment/checks/requirements.js";
import { checkResolverNames } from "./augment/checks/resolver-names.js";
import { checkRuleConditions } from "./augment/checks/rule-conditions.js";
import { checkSubscriptionRules } from "./augment/checks/subscription-rules.js";
import { InternalTypes } from "./augment/internal-view.js";
import { rootFields } from "./augment/queries/roots.js";
import { buildSchema, schemaConfig, withDeclaredFields } from "./augment/schema.js";
import type { TokenReader } from "./auth/token.js";
import { originOf } from "./model/meaning.js";
import type { Model } from "./model/model.js";
import { reject } from "./model/problems.js";
import type { Settings } from "./model/settings.js";
import { attachResolvers } from "./resolvers/attach.js";
import type { Runtime } from "./resolvers/runtime.js";
import { buildSubgraph } from "./subgraph/schema.js";
import { publish } from "./subscriptions/publishing.js";
import { attachSubscriptions } from "./subscriptions/subscribe.js";

/** What every schema of one library is made from. */
export interface Foundation {
  readonly model: Model;
  /** The mistakes that reading the model has found. */
  readonly problems: readonly GraphQLError[];
  readonly settings: Settings;
  readonly tokens?: TokenReader;
}

function checkAgainstTypes({ model, problems, settings }: Foundation, internal: InternalTypes): GraphQLError[] {
  try {
    return [
      ...problems,
      ...checkRequirements(model, internal, settings.checks.typeDefs),
      ...checkRuleConditions(model, internal),
      ...checkSubscriptionRules(new Api(model, settings, { internal: true })),
    ];
  } catch (error) {
    // The types of a model with mistakes in it cannot always be made, and then those mistakes are the news.
    reject(problems);
    throw error;
  }
}

/** The schema less its generated inputs, for validation. They are most of it, and hold no mistake that the model's checks miss. */
function withoutGeneratedInputs(schema: GraphQLSchema): GraphQLSchema {
  const types = Object.entries(schema.getTypeMap()).filter(([, type]) => !isInputObjectType(type) || !originOf(type));
  return Object.create(schema, { getTypeMap: { value: () => Object.fromEntries(types) } }) as GraphQLSchema;
}

/** Hiding a field can leave a type empty or short of its interface. 5.12 serves such a schema, so that is no mistake. */
function schemaProblems({ model, settings, options }: Api, schema: GraphQLSchema): readonly GraphQLError[] {
  if (validateSchema(withoutGeneratedInputs(schema)).length === 0) return [];
  return validateSchema(
    buildSchema(
      new Api(model, settings, { subgraph: options.subgraph && { name: options.subgraph.name }, internal: true }),
    ),
  );
}

function finish(
  { model, settings, tokens }: Foundation,
  api: Api,
  schema: GraphQLSchema,
  internal: InternalTypes,
): Runtime {
  const { typeDefs, resolvers } = settings.checks;
  reject(api.problems);
  reject([
    ...(typeDefs ? schemaProblems(api, schema) : []),
    ...(resolvers ? checkResolverNames(model, schema, settings.resolvers) : []),
  ]);
  // What is left is served as it is, which `assumeValid` would have said had it been known sooner.
  Object.assign(schema, { __validationErrors: [] });
  const runtime: Runtime = { model, settings, schema, internal, tokens, rights: "caller", publish };
  attachResolvers(runtime);
  attachSubscriptions(runtime, new Api(model, settings, { internal: true }));
  return runtime;
}

export function assemblePlain(foundation: Foundation): Runtime {
  const { model, settings } = foundation;
  const internal = new InternalTypes(model, settings);
  reject(checkAgainstTypes(foundation, internal));
  const api = new Api(model, settings, {});
  return finish(foundation, api, buildSchema(api), internal);
}

export function assembleSubgraph(foundation: Foundation, name: string | undefined): Runtime {
  const { model, settings } = foundation;
  const internal = new InternalTypes(model, settings, { name });
  const subgraph = buildSubgraph(model, settings, internal, name, checkAgainstTypes(foundation, internal));
  const runtime = finish(foundation, subgraph.api, subgraph.schema, internal);
  subgraph.finish(runtime);
  return runtime;
}

/** The whole API with nothing hidden and no resolvers, for its types to be printed. */
export function assembleTypes(foundation: Foundation, name?: string): GraphQLSchema {
  const { model, settings } = foundation;
  const subgraph = name === undefined ? undefined : { name };
  reject(checkAgainstTypes(foundation, new InternalTypes(model, settings, subgraph)));
  const api = new Api(model, settings, { subgraph, internal: true });
  const schema = buildSchema(api);
  reject(api.problems);
  return schema;
}

/** A root field of the user's that takes a generated one's place may well call the OGM, so here the generated one stays. */
export function assembleOgm(foundation: Foundation, rights: Runtime["rights"]): Runtime {
  const { model, settings, tokens } = foundation;
  const internal = new InternalTypes(model, settings);
  reject(checkAgainstTypes(foundation, internal));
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
  const runtime = { model, settings: { ...settings, resolvers }, schema, internal, tokens, rights, publish };
  attachResolvers(runtime);
  return runtime;
}
