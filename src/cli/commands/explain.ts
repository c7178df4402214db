import { getNullableType, graphql } from "graphql";
import type { Plan, Transaction } from "neo4j-driver";
import type { Neo4jGraphQL } from "../../library.js";
import type { Neo4jGraphQLContext } from "../../options.js";
import { toJson } from "../../scalars/json.js";
import { setting } from "../../project/environment.js";
import { inSession, withDatabase } from "../../project/connection.js";
import { adviseIndexes, printPlan } from "../../inspect/query-plan.js";
import { offlineLibrary, readSubgraph, type SubgraphFlags } from "../../project/subgraph.js";
import { objectOf, textOf } from "../arguments.js";

interface Flags extends SubgraphFlags {
  readonly variables?: string;
  readonly jwt?: string;
  readonly operationName?: string;
}

type Statement = Parameters<NonNullable<Neo4jGraphQLContext["onStatement"]>>[0];

/** Runs the operation on a transaction that takes each statement and runs none. */
async function statementsOf(library: Neo4jGraphQL, operation: string, flags: Flags): Promise<Statement[]> {
  const statements: Statement[] = [];
  const withheld = new Error("The statement was not run.");
  const contextValue: Neo4jGraphQLContext = {
    jwt: objectOf(flags.jwt, "--jwt"),
    onStatement: (statement) => statements.push(statement),
    executionContext: { run: () => Promise.reject(withheld) } as unknown as Transaction,
  };
  const schema = await library.getSubgraphSchema({ name: flags.name });
  // A root field that may not be null would end the operation, and the fields after it would go unexplained.
  for (const root of [schema.getQueryType(), schema.getMutationType()])
    for (const field of Object.values(root?.getFields() ?? {})) field.type = getNullableType(field.type);
  const { errors = [] } = await graphql({
    schema,
    source: textOf(operation, "operation"),
    variableValues: objectOf(flags.variables, "--variables"),
    operationName: flags.operationName,
    contextValue,
  });
  const mistakes = errors.filter(({ originalError }) => originalError !== withheld);
  if (mistakes.length > 0) throw new AggregateError(mistakes);
  return statements;
}

export async function explain(path: string, operation: string, flags: Flags): Promise<void> {
  const library = await offlineLibrary(readSubgraph(path, flags), flags);
  const statements = await statementsOf(library, operation, flags);
  const print = ({ text, parameters }: Statement): void =>
    console.log(`${text}\n\n// Parameters: ${JSON.stringify(toJson(parameters))}\n`);
  if (statements.length === 0) return console.error("The operation runs no generated statement.");
  if (!setting("NEO4J_URI")) {
    statements.forEach(print);
    return console.error("Set NEO4J_URI to see the plan too.");
  }
  await withDatabase(async (driver) => {
    for (const statement of statements) {
      print(statement);
      const text = `EXPLAIN ${statement.text}`;
      const { summary } = await inSession(driver, (session) => session.run(text, statement.parameters));
      const plan = summary.plan as Plan;
      for (const paragraph of [printPlan(plan), ...adviseIndexes(plan, [library.context.model])])
        console.log(`${paragraph}\n`);
    }
  });
}
