import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readFile, rename, rm, symlink, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { promisify } from "node:util";
import { freePort } from "./free-port.js";
import { neo4jVersion, type LocalNeo4j, type LocalOptions } from "./server.js";

const run = promisify(execFile);
/** On Windows, Maven is a batch file. */
const shell = process.platform === "win32";
const tool = (name: string): string => (process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", name) : name);
const cache = (version: string): string =>
  join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "neo4j-subgraph-kit", version);

export async function hasJava(version: string): Promise<boolean> {
  const works = (command: string): Promise<boolean> =>
    run(command, ["--version"], { shell: shell && command === "mvn" }).then(
      () => true,
      () => false,
    );
  return (await works(tool("java"))) && (existsSync(join(cache(version), "lib")) || works("mvn"));
}

/** Neo4j is GPL software, so it is fetched here and run as a process of its own, and never shipped. */
async function fetchServer(version: string, { onProgress, signal }: LocalOptions): Promise<string> {
  const lib = join(cache(version), "lib");
  if (existsSync(lib)) return lib;
  onProgress?.(`Fetching Neo4j ${version} with Maven. This happens once.`);
  await mkdir(cache(version), { recursive: true });
  const partial = await mkdtemp(join(cache(version), "partial-"));
  const dependency = `<dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>${version}</version></dependency>`;
  const project =
    "<modelVersion>4.0.0</modelVersion><groupId>local</groupId><artifactId>neo4j</artifactId><version>1</version>";
  await writeFile(join(partial, "pom.xml"), `<project>${project}<dependencies>${dependency}</dependencies></project>`);
  try {
    const args = ["-q", "-B", "dependency:copy-dependencies", "-DoutputDirectory=lib"];
    await run("mvn", args, { cwd: partial, signal, shell }).catch((error: { stdout?: string }) => {
      throw new Error(
        `Maven could not fetch Neo4j ${version}. ${/\[ERROR\] (.*)/.exec(error.stdout ?? "")?.[1] ?? ""}`,
      );
    });
    // Another process may have finished the same download meanwhile.
    if (!existsSync(lib)) await rename(join(partial, "lib"), lib);
  } finally {
    await rm(partial, { recursive: true, force: true });
  }
  return lib;
}

/** The class was renamed in the releases that are numbered by year. A jar lists its files' names uncompressed. */
async function mainClass(lib: string, version: string): Promise<string> {
  const jar = await readFile(join(lib, `neo4j-${version}.jar`));
  return `org.neo4j.server.${jar.includes("server/Neo4jCommunity.class") ? "Neo4jCommunity" : "CommunityEntryPoint"}`;
}

async function makeHome(lib: string, port: number, { dataDirectory, plugins }: LocalOptions): Promise<string> {
  const home = await mkdtemp(join(tmpdir(), "subgraph-kit-neo4j-"));
  await mkdir(join(home, "plugins"));
  const settings = [
    `server.bolt.listen_address=127.0.0.1:${port}`,
    "server.http.enabled=false",
    "server.memory.pagecache.size=512m",
    "dbms.security.auth_enabled=false",
    "dbms.usage_report.enabled=false",
    ...(plugins?.javaSettings ?? []),
  ];
  await writeFile(join(home, "neo4j.conf"), settings.join("\n"));
  if (dataDirectory) {
    // A link and not a setting, since neo4j.conf cannot hold every path.
    await mkdir(dataDirectory, { recursive: true });
    await symlink(resolve(dataDirectory), join(home, "data"), "junction");
  }
  if (plugins) {
    await run(tool("javac"), [
      "-proc:none",
      "-cp",
      join(lib, "*"),
      "-d",
      join(home, "classes"),
      ...plugins.javaSources,
    ]);
    await run(tool("jar"), ["cf", join(home, "plugins", "plugins.jar"), "-C", join(home, "classes"), "."]);
  }
  return home;
}

function whyNotStarted(output: string, version: string): string {
  if (output.includes("UnsupportedClassVersionError"))
    return `Neo4j ${version} needs a later Java: 17 for Neo4j 5, and 21 for the releases that are numbered by year.`;
  if (/FileLockException|store_lock/.test(output))
    return "Another Neo4j has this project's data open. Stop the other `subgraph-kit dev`, or set NEO4J_URI to share its database.";
  return `Neo4j did not start:\n${output.replace(/^\s+(at |\.\.\. ).*\n/gm, "").slice(-3000)}`;
}

export async function startOnJava(options: LocalOptions): Promise<LocalNeo4j> {
  const version = neo4jVersion(options);
  const lib = await fetchServer(version, options);
  const port = options.port ?? (await freePort());
  const home = await makeHome(lib, port, options);
  options.onProgress?.(`Starting Neo4j ${version} on Java.`);
  const classPath = [join(home, "plugins", "*"), join(lib, "*")].join(delimiter);
  const args = [
    "-Xmx2g",
    "-cp",
    classPath,
    await mainClass(lib, version),
    `--home-dir=${home}`,
    `--config-dir=${home}`,
    "--console-mode",
  ];
  const server = spawn(tool("java"), args, { stdio: ["ignore", "pipe", "pipe"] });
  // If this process crashes, the server must not stay behind with the data locked.
  const abandon = (): void => void server.kill();
  process.once("exit", abandon);
  const exited = once(server, "close").finally(() => process.off("exit", abandon));
  const end = async (signal: NodeJS.Signals): Promise<void> => {
    server.kill(signal);
    await exited;
    await rm(home, { recursive: true, force: true });
  };

  let output = "";
  try {
    await new Promise<void>((started, failed) => {
      for (const stream of [server.stdout, server.stderr])
        stream.on("data", (chunk: Buffer) => {
          output = (output + chunk.toString()).slice(-20_000);
          if (output.includes("Started.")) started();
        });
      exited.then(() => failed(new Error(whyNotStarted(output, version))), failed);
      options.signal?.throwIfAborted();
      options.signal?.addEventListener("abort", () => failed(new Error("The start was given up.")));
    });
  } catch (error) {
    await end("SIGTERM");
    throw error;
  }
  return {
    uri: `bolt://127.0.0.1:${port}`,
    stop: () => end(options.dataDirectory ? "SIGTERM" : "SIGKILL"),
    kill: () => end("SIGKILL"),
  };
}
