# Rover's own format: `subgraph-kit` and `rover supergraph compose` both read this file.
# A subgraph is generated when a schema.graphql stands beside its `file`, which `subgraph-kit compose` then writes.
federation_version: =2.11.2
subgraphs:
  catalog:
    routing_url: ${env.CATALOG_URL:-http://127.0.0.1:4001/graphql}
    schema:
      file: ./catalog/subgraph.graphql
  orders:
    routing_url: ${env.ORDERS_URL:-http://127.0.0.1:4002/graphql}
    schema:
      file: ./orders/subgraph.graphql
  loyalty:
    routing_url: ${env.LOYALTY_URL:-http://127.0.0.1:4003/graphql}
    schema:
      file: ./loyalty/loyalty.graphql
  sales:
    routing_url: ${env.SALES_URL:-http://127.0.0.1:4004/graphql}
    schema:
      file: ./sales/subgraph.graphql
