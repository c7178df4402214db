import { ApolloServer } from "@apollo/server";
import { ApolloServerPluginCacheControlDisabled } from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";
import neo4j from "neo4j-driver";
import { schemaOf } from "./sides.mjs";

// A rival's subgraph on Apollo Server, set up as `subgraph-kit serve` sets up ours.
const [side, port] = process.argv.slice(2);
const schema = await schemaOf(side, neo4j.driver(process.env.NEO4J_URI), { subgraph: true });
const server = new ApolloServer({ schema, plugins: [ApolloServerPluginCacheControlDisabled()] });
await startStandaloneServer(server, { listen: { host: "127.0.0.1", port: Number(port) } });
