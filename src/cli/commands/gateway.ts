import { resolve } from "node:path";
import { gatewayEndpoint } from "../../server/gateway.js";
import { jsonLog, serveInProduction, type ProductionFlags } from "../../server/production.js";
import { untilStopped } from "../../server/lifetime.js";
import { allOf, compose, offlinePart, requireUrls } from "../../project/composition.js";
import type { SchemaFlags } from "../../project/subgraph.js";
import { readDeployable } from "../../project/supergraph.js";
import { readText, shown } from "../../project/text.js";

async function supergraphSdl(path: string, flags: SchemaFlags): Promise<string> {
  if (/\.(graphqls?|gql)$/i.test(path)) {
    const sdl = readText(resolve(path));
    if (sdl.includes("join__Graph")) return sdl;
    throw new Error(
      `${shown(resolve(path))} is no composed supergraph. Give a supergraph.yaml, or what compose wrote.`,
    );
  }
  const { members } = readDeployable(path);
  requireUrls(members);
  return compose(await allOf(members.map((member) => offlinePart(member, flags))));
}

export function gateway(path: string, flags: ProductionFlags & SchemaFlags): Promise<void> {
  return untilStopped(async (lifetime) => {
    const log = jsonLog("gateway");
    const endpoint = await gatewayEndpoint(await supergraphSdl(path, flags), { ...flags, log });
    await serveInProduction(endpoint, flags, { ...lifetime, log });
  });
}
