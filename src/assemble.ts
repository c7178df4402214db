import { validateSchema, type GraphQLError, type GraphQLSchema } from "graphql";
import { Api } from "./augment/api.js";
import { checkRequirements } from "./augment/checks/requirements.js";
import { checkResolverNames } from "./augment/checks/resolver-names.js";
import { checkRuleConditions } from "./augment/checks/rule-conditions.js";
import { InternalTypes } from "./augment/internal-view.js";
import { buildSchema } from "./augment/schema.js";
import type { TokenReader } from "./auth/token.js";
import type { Model } from "./model/model.js";
import { reject } from "./model/problems.js";
import type { Settings } from "./model/settings.js";
import { attachResolvers } from "./resolvers/attach.js";
import type { Runtime } from "./resolvers/runtime.js";
import { buildSubgraph } from "./subgraph/schema.js";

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
    ];
  } catch (error) {
    // The types of a model with mistakes in it cannot always be made, and then those mistakes are the news.
    reject(problems);
    throw error;
  }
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
    ...(typeDefs ? validateSchema(schema) : []),
    ...(resolvers ? checkResolverNames(model, schema, settings.resolvers) : []),
  ]);
  const runtime: Runtime = { model, settings, schema, internal, tokens, rights: "caller" };
  attachResolvers(runtime);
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

/** The whole API with nothing hidden, and no resolvers yet. */
export function assembleInternal(foundation: Foundation, name?: string): Runtime {
  const { model, settings, tokens } = foundation;
  const subgraph = name === undefined ? undefined : { name };
  const internal = new InternalTypes(model, settings, subgraph);
  reject(checkAgainstTypes(foundation, internal));
  const api = new Api(model, settings, { subgraph, internal: true });
  const schema = buildSchema(api);
  reject(api.problems);
  return { model, settings, schema, internal, tokens, rights: "all" };
}
