import { setTimeout as delay } from "node:timers/promises";
import type { Driver } from "neo4j-driver";
import { sessionFromEnvironment, setting } from "../../project/environment.js";
import { jsonLog, serveInProduction, type ProductionFlags } from "../../server/production.js";
import { subgraphEndpoint } from "../../server/subgraph.js";
import { untilStopped } from "../../server/lifetime.js";
import { driverFor, requiredUri, verify } from "../../project/connection.js";
import { runSubgraph } from "../../project/running.js";
import { readSubgraph, type SubgraphFlags } from "../../project/subgraph.js";

async function ping(driver: Driver): Promise<void> {
  const session = driver.session({ ...sessionFromEnvironment(), defaultAccessMode: "READ" });
  const answered = Promise.resolve(session.run("RETURN 1")).finally(() => void session.close().catch(() => undefined));
  if (!(await Promise.race([answered, delay(2000)]))) throw new Error("Neo4j did not answer in 2 seconds.");
}

export function serve(path: string, flags: ProductionFlags & SubgraphFlags & { timeout: number }): Promise<void> {
  return untilStopped(async (lifetime) => {
    const subgraph = readSubgraph(path, flags);
    const log = jsonLog(flags.name ?? "subgraph");
    const uri = flags.handWritten ? setting("NEO4J_URI") : requiredUri();
    const driver = uri ? driverFor(uri) : undefined;
    lifetime.onStop(() => driver?.close());
    const running = await runSubgraph(subgraph, {
      ...flags,
      driver,
      redisUrl: setting("REDIS_URL"),
      warn: (message) => log.warn(message),
    });
    if (driver && uri) await verify(driver, uri);
    await running.library?.assertIndexesAndConstraints().catch(({ message }: Error) => {
      log.warn(`${message}\nCreate them with \`subgraph-kit indexes --create\`.`);
    });
    const endpoint = await subgraphEndpoint(running, { ...flags, log });
    await serveInProduction(endpoint, flags, { ...lifetime, log, check: driver && (() => ping(driver)) });
  });
}
