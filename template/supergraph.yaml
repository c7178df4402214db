# Rover's own format. To add a subgraph, make a folder with a schema.graphql, and list it here.
federation_version: =2.11.2
subgraphs:
  books:
    routing_url: ${env.BOOKS_URL:-http://127.0.0.1:4001/graphql}
    schema:
      file: ./books/subgraph.graphql # written by `subgraph-kit compose`
