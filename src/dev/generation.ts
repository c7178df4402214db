import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Driver } from "neo4j-driver";
import type { Diagnostic } from "../model/diagnostic.js";
import type { AuthorizationSettings } from "../options.js";
import { allOf, compose, compositionWarnings, offlinePart, requireUrls } from "../project/composition.js";
import { printDiagnostic } from "../project/diagnostics.js";
import { modelOf, type Part } from "../project/part.js";
import { runSubgraph } from "../project/running.js";
import { sdlOf, type SchemaFlags } from "../project/subgraph.js";
import type { Member, Supergraph } from "../project/supergraph.js";
import { readText } from "../project/text.js";
import type { Endpoint } from "../server/endpoint.js";
import { gatewayEndpoint } from "../server/gateway.js";
import type { Handler } from "../server/server.js";
import type { EndpointSettings } from "../server/settings.js";
import { subgraphEndpoint } from "../server/subgraph.js";
import { withGraphiql } from "./graphiql.js";
import { schemaMap } from "./map/schema-map.js";
import type { SchemaMap } from "./protocol.js";
import { authorizationOf } from "./tokens.js";
import type { Tracer } from "./tracer.js";

/** All that one reading of the project's files serves. */
export interface Generation {
  readonly routes: ReadonlyMap<string, Handler>;
  readonly parts: readonly Part[];
  /** Those of the builds and of composition. They have been printed. */
  readonly warnings: readonly Diagnostic[];
  readonly tour?: string;
  readonly map: () => SchemaMap;
  readonly authorization: () => Promise<AuthorizationSettings>;
  readonly stop: () => Promise<unknown>;
}

interface GenerationSettings extends SchemaFlags, EndpointSettings {
  readonly driver: Driver;
  readonly origin: string;
  readonly tracer: Tracer;
  readonly fallbackSecret?: string;
}

export const pathOf = ({ name }: Member): string => `/subgraphs/${encodeURIComponent(name)}`;

export async function generate(supergraph: Supergraph, settings: GenerationSettings): Promise<Generation> {
  const { folder, members } = supergraph;
  const { tracer } = settings;
  const projectId = createHash("sha256").update(folder).digest("hex").slice(0, 12);
  const tourFile = join(folder, "tour.graphql");
  const tour = existsSync(tourFile) ? readText(tourFile) : undefined;
  const routes = new Map<string, Handler>();
  const endpoints: Endpoint[] = [];
  const stop = (): Promise<unknown> => Promise.allSettled(endpoints.map((endpoint) => endpoint.stop()));

  const start = async (member: Member): Promise<Part> => {
    if (member.kind === "remote") return offlinePart(member, settings);
    const subgraph = await runSubgraph(member, { ...settings, warn: console.error });
    const endpoint = await subgraphEndpoint(subgraph, settings);
    endpoints.push(endpoint);
    routes.set(
      pathOf(member),
      withGraphiql(tracer.follow(endpoint, member.name), { projectId, subgraph: member.name }),
    );
    const { library, schema, warnings } = subgraph;
    return { ...member, library, schema, warnings, url: settings.origin + pathOf(member), sdl: await sdlOf(schema) };
  };
  try {
    const parts = await allOf(members.map(start));
    requireUrls(parts);
    const supergraphSdl = compose(parts);
    const harms = compositionWarnings(parts);
    harms.forEach(printDiagnostic);
    const gateway = await gatewayEndpoint(supergraphSdl, { ...settings, observer: tracer, showAddresses: true });
    endpoints.push(gateway);
    for (const path of ["/", "/graphql"]) routes.set(path, withGraphiql(tracer.follow(gateway), { projectId, tour }));
    const models = new Map(parts.map((part) => [part.name, modelOf(part)]));
    return {
      routes,
      parts,
      warnings: [...parts.flatMap(({ warnings = [] }) => warnings), ...harms],
      tour,
      map: () => schemaMap(supergraphSdl, models),
      authorization: () => authorizationOf(supergraph, settings.fallbackSecret),
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
