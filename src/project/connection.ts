import neo4j, { type Driver, type Session } from "neo4j-driver";
import { checkCompatibility } from "../database/compatibility.js";
import { codeOf, isConnectionLost } from "../database/failures.js";
import { sessionFromEnvironment, setting } from "./environment.js";

export function requiredUri(): string {
  const uri = setting("NEO4J_URI");
  if (uri) return uri;
  throw new Error("Set NEO4J_URI, such as neo4j://localhost:7687, with NEO4J_USERNAME and NEO4J_PASSWORD.");
}

const username = (): string => setting("NEO4J_USERNAME") ?? setting("NEO4J_USER") ?? "neo4j";

/** Connects when it is first used. */
export function driverFor(uri: string): Driver {
  if (!/^(neo4j|bolt)(\+s|\+ssc)?:\/\/[^@]+$/.test(uri))
    throw new Error(
      "NEO4J_URI must be like neo4j://host:7687, neo4j+s://host or bolt://host:7687, with no password in it.",
    );
  const password = process.env.NEO4J_PASSWORD;
  const token = password ? neo4j.auth.basic(username(), password) : undefined;
  return neo4j.driver(uri, token, { connectionTimeout: 10_000, connectionAcquisitionTimeout: 30_000 });
}

export async function inSession<T>(driver: Driver, work: (session: Session) => Promise<T>): Promise<T> {
  const session = driver.session({ ...sessionFromEnvironment(), bookmarkManager: driver.executeQueryBookmarkManager });
  try {
    return await work(session);
  } finally {
    await session.close();
  }
}

function explain(error: unknown, uri: string): string | undefined {
  const code = codeOf(error);
  if (code.endsWith("CredentialsExpired"))
    return `Neo4j at ${uri} wants the password of "${username()}" changed first.`;
  if (/\.Security\.(Unauthorized|AuthenticationRateLimit)/.test(code))
    return `Neo4j at ${uri} refused the user "${username()}". Check NEO4J_USERNAME and NEO4J_PASSWORD.`;
  if (code.endsWith("DatabaseNotFound"))
    return `Neo4j at ${uri} has no database "${setting("NEO4J_DATABASE")}". Check NEO4J_DATABASE.`;
  if (isConnectionLost(error))
    return `Neo4j at ${uri} cannot be reached. Check that it is running, and check NEO4J_URI.`;
  return undefined;
}

export async function verify(driver: Driver, uri: string): Promise<void> {
  try {
    await inSession(driver, checkCompatibility);
  } catch (error) {
    const message = explain(error, uri);
    throw message ? new Error(message, { cause: error }) : error;
  }
}

/** For a command that does one thing to the database that the environment names. */
export async function withDatabase<T>(work: (driver: Driver) => Promise<T>): Promise<T> {
  const uri = requiredUri();
  const driver = driverFor(uri);
  try {
    await verify(driver, uri);
    return await work(driver);
  } finally {
    await driver.close();
  }
}
