import { resolve } from "node:path";
import { defined } from "../../errors.js";
import { gatewayEndpoint, type GatewayFlags } from "../../server/gateway.js";
import { productionSettings, serveInProduction, type ProductionFlags } from "../../server/production.js";
import { reloading } from "../../server/reloading.js";
import { untilStopped } from "../../server/lifetime.js";
import { allOf, compose, offlinePart, requireUrls } from "../../project/composition.js";
import type { SchemaFlags } from "../../project/subgraph.js";
import { readDeployable } from "../../project/supergraph.js";
import { readText, shown } from "../../project/text.js";

const isComposed = (path: string): boolean => /\.(graphqls?|gql)$/i.test(path);

async function supergraphSdl(path: string, flags: SchemaFlags): Promise<string> {
  if (isComposed(path)) {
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

export function gateway(path: string, flags: ProductionFlags & GatewayFlags & SchemaFlags): Promise<void> {
  return untilStopped(async (lifetime) => {
    const settings = await productionSettings("gateway", flags, lifetime);
    const { log } = settings;
    const endpoint = await reloading(
      isComposed(path) ? resolve(path) : defined(readDeployable(path).file, "the supergraph's file"),
      async () => gatewayEndpoint(await supergraphSdl(path, flags), { ...flags, ...settings }),
      log,
    );
    await serveInProduction(endpoint, flags, { ...lifetime, log });
  });
}
