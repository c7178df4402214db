import { dirname } from "node:path";
import { apiHandler } from "../../dev/api.js";
import { DataChecks } from "../../dev/data-checks.js";
import { openDataFolder } from "../../dev/data-folder.js";
import { generate, pathOf, type Generation } from "../../dev/generation.js";
import { graphiqlAsset } from "../../dev/graphiql.js";
import { rewriteResolverTypes } from "../../dev/resolver-types.js";
import { StatusFeed } from "../../dev/status-feed.js";
import { terminalLog } from "../../dev/terminal-log.js";
import { fallbackSecretOf } from "../../dev/tokens.js";
import { Tracer } from "../../dev/tracer.js";
import { Watcher } from "../../dev/watch.js";
import { freePort } from "../../launcher/free-port.js";
import { localUri, startNeo4j } from "../../launcher/start.js";
import { driverFor, verify } from "../../project/connection.js";
import { diagnosticsOf } from "../../project/diagnostics.js";
import { setting } from "../../project/environment.js";
import { messageOf } from "../../project/error-message.js";
import { forgetModules, loadedModules } from "../../project/modules.js";
import { seedIfEmpty } from "../../project/seed.js";
import type { SchemaFlags } from "../../project/subgraph.js";
import { readSupergraph, type Supergraph } from "../../project/supergraph.js";
import { shown } from "../../project/text.js";
import { untilStopped, type Lifetime } from "../../server/lifetime.js";
import type { ProductionFlags } from "../../server/production.js";
import { listen } from "../../server/server.js";

type Flags = ProductionFlags & SchemaFlags;

async function startDatabase(folder: string, port: number, { signal, onStop }: Lifetime): Promise<void> {
  const { opened, ...data } = openDataFolder(folder);
  const began = Date.now();
  const ticker = setInterval(
    () => console.log(`Waiting for Neo4j (${Math.round((Date.now() - began) / 1000)} s).`),
    10_000,
  );
  const server = await startNeo4j({ ...data, port, signal, onProgress: console.log }).finally(() =>
    clearInterval(ticker),
  );
  onStop(() => {
    console.log(`Stopping Neo4j. Its data stays in ${shown(dirname(data.dataDirectory))}.`);
    return server.stop();
  });
  opened();
}

/** A database that holds someone's data is not ours to change, so it is only checked. */
async function prepareIndexes({ parts }: Generation, create: boolean): Promise<void> {
  for (const { library } of parts)
    await library?.assertIndexesAndConstraints({ options: { create } }).catch((error: unknown) => {
      console.error(`${messageOf(error)}${create ? "" : "\nCreate them with `subgraph-kit indexes --create`."}`);
    });
}

function announce(origin: string, uri: string, { members }: Supergraph, tour?: string): void {
  const rows = [
    ["Neo4j", uri],
    ...members.map((member) => [member.name, member.kind === "remote" ? member.url : origin + pathOf(member)]),
  ];
  const width = Math.max(...rows.map(([name = ""]) => name.length));
  const table = rows.map(([name = "", url]) => `  ${name.padEnd(width)}  ${url}`).join("\n");
  const invitation = tour
    ? `Open it in a browser, and try:\n\n${tour.trimEnd()}`
    : "Open it in a browser for GraphiQL.";
  console.log(`\n${table}\n\nReady at ${origin}/graphql\n${invitation}\n\nCtrl-C stops it.`);
}

export function dev(path: string, flags: Flags): Promise<void> {
  return untilStopped(async (lifetime) => {
    const { onStop, signal } = lifetime;
    const supergraph = readSupergraph(path);
    const log = terminalLog();

    // The port is taken first, so that a clash is told at once. Requests wait there until all is ready.
    let open = (): void => undefined;
    const opened = new Promise<void>((resolve) => (open = resolve));
    const server = await listen(flags, log, async (at) => {
      await opened;
      return current.routes.get(at) ?? graphiqlAsset(at) ?? apiHandler(at, current, settings);
    });
    const given = setting("NEO4J_URI");
    const port = await freePort();
    const uri = given ?? (await localUri(port));
    const driver = driverFor(uri);
    const status = new StatusFeed();
    const settings = {
      ...flags,
      log,
      driver,
      origin: server.origin,
      showCypher: true,
      status,
      tracer: new Tracer(),
      fallbackSecret: fallbackSecretOf(supergraph.folder),
    };
    console.log(`Composing ${supergraph.members.map(({ name }) => name).join(", ")}.`);
    let current = await generate(supergraph, settings);

    const dataChecks = new DataChecks();
    /** What follows each schema that is served, and does not hold it up. */
    const followUp = async ({ parts, warnings }: Generation): Promise<void> => {
      status.checked(warnings);
      dataChecks.run(parts, (findings) => status.checked([...warnings, ...findings]));
      await rewriteResolverTypes(parts, (file) => watcher.ignore(file)).catch((error: unknown) =>
        console.error(`The resolver types could not be written: ${messageOf(error)}`),
      );
    };
    const watcher = new Watcher(async () => {
      try {
        const changed = readSupergraph(path);
        watch(changed);
        forgetModules();
        const next = await generate(changed, settings).finally(() => watch(changed));
        await opened;
        if (!given) await prepareIndexes(next, true);
        void current.stop();
        current = next;
        status.reloaded();
        console.log("Reloaded.");
        await followUp(next);
      } catch (error) {
        status.reloadFailed(diagnosticsOf(error));
        console.error(`${messageOf(error)}\nThe last good schema is still being served.`);
      }
    });
    const watch = ({ folder, members }: Supergraph): void => {
      const folders = members.flatMap((member) => ("folders" in member ? member.folders : []));
      watcher.add([folder, ...folders, ...loadedModules().map(dirname)]);
    };
    watch(supergraph);

    signal.throwIfAborted();
    if (!given) await startDatabase(supergraph.folder, port, lifetime);
    onStop(async () => {
      watcher.close();
      dataChecks.close();
      status.close();
      await current.stop();
      await server.drain(0);
      await driver.close();
    });
    signal.throwIfAborted();
    await verify(driver, uri);
    const seeded = await seedIfEmpty(driver, supergraph.folder);
    if (seeded) console.log("Seeded the empty database from seed.cypher.");
    await prepareIndexes(current, seeded || !given);
    open();
    announce(server.origin, uri, supergraph, current.tour);
    await followUp(current);
  });
}
