import type { Logger } from "pino";
import { driverFor, requiredUri, verify } from "../../project/connection.js";
import { misnamed } from "../../project/diagnosis/subgraph-name.js";
import { formatDiagnostic } from "../../project/diagnostics.js";
import { setting } from "../../project/environment.js";
import { runSubgraph } from "../../project/running.js";
import { readSubgraph, type SubgraphFlags } from "../../project/subgraph.js";
import { untilStopped } from "../../server/lifetime.js";
import { productionSettings, serveInProduction, type ProductionFlags } from "../../server/production.js";
import { readinessCheck } from "../../server/readiness.js";
import { subgraphEndpoint } from "../../server/subgraph.js";
import { followLibrary } from "../../server/telemetry/library.js";

interface ServeFlags extends ProductionFlags, SubgraphFlags {
  readonly timeout: number;
  readonly slowStatement: number;
  readonly acceptBookmarks?: boolean;
}

/** An identity provider signs the tokens of all its applications with the same keys. */
function checkAudience(flags: ServeFlags, log: Logger): void {
  if (!setting("JWT_JWKS_URL") || setting("JWT_AUDIENCE")) return;
  const risk = "Without it, tokens that were meant for other applications are accepted.";
  if (flags.public) throw new Error(`--public needs JWT_AUDIENCE beside JWT_JWKS_URL. ${risk}`);
  log.warn(`Set JWT_AUDIENCE beside JWT_JWKS_URL. ${risk}`);
}

export function serve(path: string, flags: ServeFlags): Promise<void> {
  return untilStopped(async (lifetime) => {
    const subgraph = readSubgraph(path, flags);
    const settings = await productionSettings(subgraph.name ?? "subgraph", flags, lifetime);
    const { log } = settings;
    checkAudience(flags, log);
    followLibrary({ ...flags, ...settings });
    const uri = flags.handWritten ? setting("NEO4J_URI") : requiredUri();
    const driver = uri ? driverFor(uri) : undefined;
    lifetime.onStop(() => driver?.close());
    const running = await runSubgraph(subgraph, {
      ...flags,
      driver,
      redisUrl: setting("REDIS_URL"),
      warn: (message) => log.warn(message),
    });
    const naming = misnamed(subgraph, running);
    if (naming) log.warn(formatDiagnostic(naming));
    if (driver && uri) await verify(driver, uri);
    await running.library?.assertIndexesAndConstraints().catch(({ message }: Error) => {
      log.warn(`${message}\nCreate them with \`subgraph-kit indexes --create\`.`);
    });
    const endpoint = await subgraphEndpoint(running, { ...flags, ...settings, driver });
    await serveInProduction(endpoint, flags, { ...lifetime, log, check: driver && readinessCheck(driver) });
  });
}
