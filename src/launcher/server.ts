export interface LocalOptions {
  /** Where the graph is kept between runs. Without one it is gone when the server stops. */
  readonly dataDirectory?: string;
  /** The Bolt port. Without one, a free one is taken. */
  readonly port?: number;
  /** The official image installs plugins by name; on a local Java they are compiled from source. */
  readonly plugins?: {
    readonly names: readonly string[];
    readonly javaSources: readonly string[];
    /** The lines of `neo4j.conf` that those sources need. */
    readonly javaSettings?: readonly string[];
  };
  /** The release of Neo4j, in place of `NEO4J_VERSION` and the default. */
  readonly version?: string;
  /** Gives up a start that is under way. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (message: string) => void;
}

/** A Neo4j Community server that we have started. It asks for no password, and listens on loopback unless Docker is elsewhere. */
export interface LocalNeo4j {
  readonly uri: string;
  readonly stop: () => Promise<void>;
  /** Ends it as a power cut would, and leaves its data. */
  readonly kill: () => Promise<void>;
}

export function neo4jVersion({ version }: LocalOptions = {}): string {
  return version ?? (process.env.NEO4J_VERSION || "5.26.30");
}
