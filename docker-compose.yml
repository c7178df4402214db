# The example as it would be deployed. `docker compose up` serves it at http://127.0.0.1:4000/graphql.
x-kit: &kit
  build:
    context: .
    args:
      NODE_IMAGE: ${NODE_IMAGE:-node:22-slim}
  restart: unless-stopped
  stop_grace_period: 30s

x-subgraph: &subgraph
  <<: *kit
  environment:
    NEO4J_URI: neo4j://neo4j:7687
    NEO4J_USERNAME: neo4j
    NEO4J_PASSWORD: ${NEO4J_PASSWORD:-change-this-password}
  depends_on:
    seed:
      condition: service_completed_successfully

services:
  # Given such a password, Neo4j's image prints it in its log and restarts for ever.
  check-password:
    image: ${NEO4J_IMAGE:-neo4j:5.26}
    environment:
      PASSWORD: ${NEO4J_PASSWORD:-change-this-password}
    entrypoint:
      - sh
      - -c
      - 'case "$$PASSWORD" in */*) echo "The Neo4j image takes no / in NEO4J_PASSWORD. Try: openssl rand -hex 24" >&2; exit 1;; esac'

  neo4j:
    image: ${NEO4J_IMAGE:-neo4j:5.26}
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:-change-this-password}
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

  seed:
    <<: *subgraph
    command: seed supergraph
    restart: "no"
    healthcheck:
      disable: true
    depends_on:
      neo4j:
        condition: service_healthy

  catalog:
    <<: *subgraph
    command: serve supergraph/catalog --name catalog --host 0.0.0.0

  orders:
    <<: *subgraph
    command: serve supergraph/orders --name orders --host 0.0.0.0

  loyalty:
    <<: *kit
    command: serve supergraph/loyalty/loyalty.graphql --hand-written --name loyalty --host 0.0.0.0

  sales:
    <<: *subgraph
    command: serve supergraph/sales --host 0.0.0.0

  gateway:
    <<: *kit
    command: gateway supergraph --host 0.0.0.0
    environment:
      CATALOG_URL: http://catalog:4000/graphql
      ORDERS_URL: http://orders:4000/graphql
      LOYALTY_URL: http://loyalty:4000/graphql
      SALES_URL: http://sales:4000/graphql
    ports:
      - 127.0.0.1:${PORT:-4000}:4000
    depends_on:
      catalog:
        condition: service_healthy
      orders:
        condition: service_healthy
      loyalty:
        condition: service_healthy
      sales:
        condition: service_healthy

volumes:
  neo4j-data:
