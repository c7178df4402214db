import type { Driver } from "neo4j-driver";
import { Printer } from "../cypher/printer.js";
import { cypher } from "../cypher/text.js";
import { readSettings } from "../model/settings.js";
import type { SessionSettings } from "../options.js";
import { read } from "./database.js";

/** Runs a trivial read as a request would, with the same routing, bookmarks and retries. */
export async function ping(driver: Driver, sessionConfig: SessionSettings): Promise<void> {
  const settings = readSettings({ typeDefs: [], driver, features: { limits: { timeout: 10_000 } } });
  await read({ settings, context: { sessionConfig } }, new Printer().statement(cypher`RETURN [] AS data`, []));
}
