import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Driver } from "neo4j-driver";
import type { Neo4jGraphQL } from "../library.js";
import type { Part } from "../project/composition-errors.js";
import { allOf, compose, offlinePart, requireUrls } from "../project/composition.js";
import { runSubgraph } from "../project/running.js";
import { sdlOf, type SchemaFlags } from "../project/subgraph.js";
import type { Member, Supergraph } from "../project/supergraph.js";
import { readText } from "../project/text.js";
import type { Endpoint, EndpointSettings } from "../server/apollo.js";
import { gatewayEndpoint } from "../server/gateway.js";
import { withGraphiql } from "./graphiql.js";
import type { Route } from "../server/server.js";
import { subgraphEndpoint } from "../server/subgraph.js";

/** All that one reading of the project's files serves. */
export interface Generation {
  readonly routes: ReadonlyMap<string, Route>;
  readonly libraries: readonly Neo4jGraphQL[];
  readonly tour?: string;
  readonly stop: () => Promise<unknown>;
}

export const pathOf = ({ name }: Member): string => `/subgraphs/${encodeURIComponent(name)}`;

export async function generate(
  { folder, members }: Supergraph,
  settings: SchemaFlags & EndpointSettings & { driver: Driver; origin: string },
): Promise<Generation> {
  const tourFile = join(folder, "tour.graphql");
  const tour = existsSync(tourFile) ? readText(tourFile) : undefined;
  const routes = new Map<string, Route>();
  const libraries: Neo4jGraphQL[] = [];
  const endpoints: Endpoint[] = [];
  const stop = (): Promise<unknown> => Promise.allSettled(endpoints.map((endpoint) => endpoint.stop()));

  const start = async (member: Member): Promise<Part> => {
    if (member.kind === "remote") return offlinePart(member, settings);
    const subgraph = await runSubgraph(member, { ...settings, warn: console.error });
    const endpoint = await subgraphEndpoint(subgraph, settings);
    endpoints.push(endpoint);
    routes.set(pathOf(member), withGraphiql(endpoint));
    if (subgraph.library) libraries.push(subgraph.library);
    return { ...member, url: settings.origin + pathOf(member), sdl: await sdlOf(subgraph.schema) };
  };
  try {
    const parts = await allOf(members.map(start));
    requireUrls(parts);
    const gateway = await gatewayEndpoint(compose(parts), settings);
    endpoints.push(gateway);
    for (const path of ["/", "/graphql"]) routes.set(path, withGraphiql(gateway, tour));
    return { routes, libraries, tour, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
