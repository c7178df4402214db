import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setting } from "../project/environment.js";
import { readText, shown } from "../project/text.js";
import { neo4jVersion } from "../launcher/server.js";

/** Raise this only together with code that opens every earlier format. */
const FORMAT = 1;

interface Marker {
  readonly format: number;
  /** The release that last opened the store. It is used again, since Neo4j cannot go back. */
  readonly neo4j: string;
}

function readMarker(file: string): Marker {
  try {
    const marker = JSON.parse(readText(file)) as Marker;
    if (marker.format > FORMAT || (marker.format === FORMAT && typeof marker.neo4j === "string")) return marker;
  } catch {
    // Told below.
  }
  throw new Error(`${shown(file)} is damaged. Delete it, and set NEO4J_VERSION if the data came from another release.`);
}

const folderOf = (project: string): string => join(project, ".subgraph-kit");

/** Makes the folder if it is not there, and keeps it out of git. */
export function createDataFolder(project: string): string {
  const folder = folderOf(project);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, ".gitignore"), "*\n");
  return folder;
}

/** Where `dev` keeps a project's graph. `opened` records the release, once it has proved able to open the store. */
export function openDataFolder(project: string): { dataDirectory: string; version: string; opened: () => void } {
  const folder = folderOf(project);
  const file = join(folder, "format.json");
  const marker = existsSync(file) ? readMarker(file) : undefined;
  if (marker && marker.format > FORMAT)
    throw new Error(`${shown(folder)} was written by a later neo4j-subgraph-kit. Upgrade, or delete the folder.`);
  const version = setting("NEO4J_VERSION") ?? marker?.neo4j ?? neo4jVersion();
  if (marker && version.localeCompare(marker.neo4j, "en", { numeric: true }) < 0)
    throw new Error(
      `${shown(folder)} holds data of Neo4j ${marker.neo4j}, which ${version} cannot open. Unset NEO4J_VERSION, or delete the folder.`,
    );
  createDataFolder(project);
  const opened = (): void => writeFileSync(file, `${JSON.stringify({ format: FORMAT, neo4j: version })}\n`);
  return { dataDirectory: join(folder, "neo4j"), version, opened };
}
