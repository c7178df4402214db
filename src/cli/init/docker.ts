// The files that deploy a new project with Docker Compose, in the hardened mode.
import { template, type Starter } from "./starter.js";

/** If a project has one of these, it has its own way to deploy. */
export const DOCKER_FILES = ["Dockerfile", "compose.yaml", "compose.yml", "docker-compose.yaml", "docker-compose.yml"];

const IGNORED = ["**/node_modules", "**/.env*", "**/.subgraph-kit", ".git"];

const PASSWORD = "${NEO4J_PASSWORD:?Set it in .env, to 8 or more characters with no slash}";

/** What differs between a Neo4j that Compose runs and one that exists already. Each part is indented for its place. */
interface Database {
  readonly environment: string;
  /** Further settings of the subgraph's service. */
  readonly settings: string;
  readonly services: string;
}

const OWN_DATABASE: Database = {
  environment: `
  NEO4J_URI: neo4j://neo4j:7687
  NEO4J_PASSWORD: ${PASSWORD}`,
  settings: `
    depends_on:
      seed:
        condition: service_completed_successfully`,
  services: `

  # Creates the constraints and runs seed.cypher, if the database is empty.
  seed:
    build: .
    command: seed
    environment: *database
    healthcheck:
      disable: true
    depends_on:
      neo4j:
        condition: service_healthy

  # Given such a password, Neo4j's image prints it in its log and restarts for ever.
  check-password:
    image: neo4j:5.26
    environment:
      PASSWORD: ${PASSWORD}
    entrypoint:
      - sh
      - -c
      - 'case "$$PASSWORD" in */*) echo "The Neo4j image takes no / in NEO4J_PASSWORD." >&2; exit 1;; esac'

  neo4j:
    image: neo4j:5.26
    environment:
      NEO4J_AUTH: neo4j/${PASSWORD}
      # Where a driver that asks for routes is sent.
      NEO4J_server_default__advertised__address: neo4j
    depends_on:
      check-password:
        condition: service_completed_successfully
    volumes:
      - neo4j-data:/data
    healthcheck:
      test: ["CMD", "wget", "--quiet", "--output-document=/dev/null", "http://127.0.0.1:7474"]
      interval: 5s
      timeout: 10s
      start_period: 5m
    restart: unless-stopped
    stop_grace_period: 1m

volumes:
  neo4j-data:`,
};

const EXISTING_DATABASE: Database = {
  environment: `
  # In a container, localhost is the container. For a Neo4j on this machine that listens beyond loopback:
  #   NEO4J_URI=bolt://host.docker.internal:7687 docker compose up --build
  NEO4J_URI: \${NEO4J_URI:?Set it in .env}
  NEO4J_USERNAME: \${NEO4J_USERNAME:-}
  NEO4J_USER: \${NEO4J_USER:-}
  NEO4J_PASSWORD: \${NEO4J_PASSWORD:-}
  NEO4J_DATABASE: \${NEO4J_DATABASE:-}`,
  settings: `
    extra_hosts:
      - host.docker.internal:host-gateway`,
  services: "",
};

function composeFile({ name, seed }: Starter): string {
  const database = seed === undefined ? EXISTING_DATABASE : OWN_DATABASE;
  return `# \`docker compose up --build\` serves the project at http://127.0.0.1:4000/graphql. Variables come from .env.
# --public masks errors and turns introspection off. Who may read and write is for the schema's access rules to say.
x-kit: &kit
  build: .
  restart: unless-stopped
  stop_grace_period: 30s

x-database: &database${database.environment}

services:
  gateway:
    <<: *kit
    command: gateway --public --timeout 35000 --host 0.0.0.0
    environment:
      ${name.toUpperCase()}_URL: http://${name}:4000/graphql
    # On loopback, for a proxy that does TLS. The subgraph has no published port.
    ports:
      - 127.0.0.1:\${PORT:-4000}:4000
    depends_on:
      ${name}:
        condition: service_healthy

  ${name}:
    <<: *kit
    command: serve ${name} --name ${name} --public --host 0.0.0.0
    environment:
      <<: *database
      # For access rules: a secret, or a key set with an audience.
      JWT_SECRET: \${JWT_SECRET:-}
      JWT_JWKS_URL: \${JWT_JWKS_URL:-}
      JWT_AUDIENCE: \${JWT_AUDIENCE:-}
      JWT_ISSUER: \${JWT_ISSUER:-}${database.settings}${database.services}
`;
}

export function dockerFiles(starter: Starter): Record<string, string> {
  return {
    Dockerfile: template("Dockerfile"),
    "compose.yaml": composeFile(starter),
    ".dockerignore": `${IGNORED.join("\n")}\n`,
  };
}
