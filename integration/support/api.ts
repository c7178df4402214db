import { graphql } from "graphql";
import { expect } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { driver } from "./database.js";

/** A client of a schema. Results are plain JSON, with the statements that the operation ran beside them. */
export function clientOf(schema, run = graphql) {
  const send = async (source, variableValues = undefined, context = {}) => {
    const statements = [];
    const contextValue = { onStatement: (statement) => statements.push(statement), ...context };
    const result = await run({ schema, source, variableValues, contextValue });
    return { ...JSON.parse(JSON.stringify(result)), statements };
  };
  return {
    schema,
    send,
    /** The data of an operation that must succeed. */
    async data(...args) {
      const { data, errors } = await send(...args);
      expect(errors).toBeUndefined();
      return data;
    },
    /** The first error of an operation that must fail, as `CODE message`. */
    async error(...args) {
      const { errors } = await send(...args);
      expect(errors).toBeDefined();
      return `${errors[0].extensions?.code ?? ""} ${errors[0].message}`.trim();
    },
  };
}

/** Builds a schema on the test database. With `subgraph`, which is `true` or a name, it is a subgraph. `run` stands in for `graphql`. */
export async function build(typeDefs, { subgraph = undefined, run = undefined, ...options } = {}) {
  const library = new Neo4jGraphQL({ typeDefs, driver, ...options });
  const name = subgraph === true ? undefined : subgraph;
  return { library, ...clientOf(await (subgraph ? library.getSubgraphSchema({ name }) : library.getSchema()), run) };
}
