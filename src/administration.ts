// What the library and the OGM do to a database outside any request.
import type { Driver, Session, SessionMode } from "neo4j-driver";
import type { LibraryContext } from "./context/library.js";
import { checkData, type DataCheckOptions } from "./data-check/check-data.js";
import type { DataFinding } from "./data-check/finding.js";
import { checkCompatibility } from "./database/compatibility.js";
import { assertIndexes } from "./database/indexes.js";
import { openSession } from "./database/session.js";
import { tuneConnections } from "./internals/connections.js";
import { reject } from "./model/problems.js";
import type { SessionSettings } from "./options.js";

export interface DatabaseOptions {
  /** In place of the constructor's. */
  driver?: Driver;
  sessionConfig?: SessionSettings;
  /** Version 3's name for `sessionConfig`. */
  driverConfig?: SessionSettings;
}

export interface IndexOptions extends DatabaseOptions {
  options?: { create?: boolean };
}

async function inSession<T>(
  { givenSettings: settings }: LibraryContext,
  { driver = settings.driver, sessionConfig, driverConfig }: DatabaseOptions,
  mode: SessionMode,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  if (!driver) throw new Error("neo4j-driver Driver missing");
  tuneConnections(driver);
  const session = openSession(driver, { settings, context: { sessionConfig, driverConfig } }, mode);
  try {
    return await work(session);
  } finally {
    await session.close();
  }
}

export function checkDatabaseVersion(library: LibraryContext, options: DatabaseOptions): Promise<void> {
  return inSession(library, options, "WRITE", checkCompatibility);
}

export async function assertDatabaseIndexes(library: LibraryContext, options: IndexOptions): Promise<void> {
  reject(library.problems);
  const create = options.options?.create ?? false;
  await inSession(library, options, "WRITE", (session) => assertIndexes(session, library.model, { create }));
}

export async function checkStoredData(
  library: LibraryContext,
  options: DatabaseOptions & DataCheckOptions,
): Promise<DataFinding[]> {
  reject(library.problems);
  return inSession(library, options, "READ", (session) => checkData(session, library, options));
}
