import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { promisify } from "node:util";
import { freePort } from "./free-port.js";
import { neo4jVersion, type LocalNeo4j, type LocalOptions } from "./server.js";

const run = promisify(execFile);
const tool = (name: string): string => (process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", name) : name);
const cache = (): string =>
  join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "neo4j-subgraph-kit", neo4jVersion());

export async function hasJava(): Promise<boolean> {
  const works = (command: string): Promise<boolean> =>
    run(command, ["--version"]).then(
      () => true,
      () => false,
    );
  return (await works(tool("java"))) && (existsSync(join(cache(), "lib")) || works("mvn"));
}

/** Neo4j is GPL software, so it is fetched here and run as a process of its own, and never shipped. */
async function fetchServer({ onProgress }: LocalOptions): Promise<string> {
  const lib = join(cache(), "lib");
  if (existsSync(lib)) return lib;
  onProgress?.(`Fetching Neo4j ${neo4jVersion()} with Maven. This happens once.`);
  await mkdir(cache(), { recursive: true });
  const partial = await mkdtemp(join(cache(), "partial-"));
  const dependency = `<dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>${neo4jVersion()}</version></dependency>`;
  const project =
    "<modelVersion>4.0.0</modelVersion><groupId>local</groupId><artifactId>neo4j</artifactId><version>1</version>";
  await writeFile(join(partial, "pom.xml"), `<project>${project}<dependencies>${dependency}</dependencies></project>`);
  try {
    await run("mvn", ["-q", "-B", "dependency:copy-dependencies", "-DoutputDirectory=lib"], { cwd: partial });
    // Another process may have finished the same download meanwhile.
    if (!existsSync(lib)) await rename(join(partial, "lib"), lib);
  } finally {
    await rm(partial, { recursive: true, force: true });
  }
  return lib;
}

/** The class was renamed in the releases that are numbered by year. A jar lists its files' names uncompressed. */
async function mainClass(lib: string): Promise<string> {
  const jar = await readFile(join(lib, `neo4j-${neo4jVersion()}.jar`));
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
    ...(dataDirectory ? [`server.directories.data=${resolve(dataDirectory).replaceAll("\\", "/")}`] : []),
  ];
  await writeFile(join(home, "neo4j.conf"), settings.join("\n"));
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

export async function startOnJava(options: LocalOptions): Promise<LocalNeo4j> {
  const lib = await fetchServer(options);
  const port = options.port ?? (await freePort());
  const home = await makeHome(lib, port, options);
  options.onProgress?.(`Starting Neo4j ${neo4jVersion()} on Java.`);
  const classPath = [join(home, "plugins", "*"), join(lib, "*")].join(delimiter);
  const args = [
    "-Xmx2g",
    "-cp",
    classPath,
    await mainClass(lib),
    `--home-dir=${home}`,
    `--config-dir=${home}`,
    "--console-mode",
  ];
  const server = spawn(tool("java"), args, { stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(server, "exit");
  const end = async (signal: NodeJS.Signals): Promise<void> => {
    server.kill(signal);
    await exited;
    await rm(home, { recursive: true, force: true });
  };

  let output = "";
  await new Promise<void>((started, failed) => {
    for (const stream of [server.stdout, server.stderr])
      stream.on("data", (chunk: Buffer) => {
        output = (output + chunk.toString()).slice(-4000);
        if (output.includes("Started.")) started();
      });
    exited.then(() => failed(new Error(`Neo4j did not start:\n${output}`)), failed);
  });
  return {
    uri: `bolt://127.0.0.1:${port}`,
    stop: () => end(options.dataDirectory ? "SIGTERM" : "SIGKILL"),
    kill: () => end("SIGKILL"),
  };
}
