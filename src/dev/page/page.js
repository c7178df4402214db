const { createElement: h, useMemo, useState } = React;
const { tour: query } = JSON.parse(document.getElementById("settings").textContent);
const url = location.origin + location.pathname;

/** Takes the statements out of each response, so that the response pane shows what any client would get. */
function fetcherTelling(onStatements) {
  let headers;
  const fetcher = GraphiQL.createFetcher({
    url,
    headers: { "x-show-cypher": "true" },
    enableIncrementalDelivery: false,
    wsClient: graphqlWs.createClient({ url: url.replace(/^http/, "ws"), connectionParams: () => headers }),
    async fetch(address, request) {
      const { extensions: { cypher = [], ...others } = {}, ...result } = await (await fetch(address, request)).json();
      if (JSON.parse(request.body).operationName !== "IntrospectionQuery") onStatements(cypher);
      return Response.json(Object.keys(others).length > 0 ? { ...result, extensions: others } : result);
    },
  });
  return (operation, options) => {
    headers = options?.headers;
    return fetcher(operation, options);
  };
}

function Cypher({ statements }) {
  const count = `${statements.length} Cypher statement${statements.length === 1 ? "" : "s"}`;
  const sections = statements.map(({ subgraph, text, parameters }, key) =>
    h("section", { key }, h("h3", null, subgraph), h("pre", null, text), h("pre", null, JSON.stringify(parameters))),
  );
  return h("details", { className: "cypher", open: true }, h("summary", null, count), sections);
}

function Page() {
  const [statements, setStatements] = useState();
  const fetcher = useMemo(() => fetcherTelling(setStatements), []);
  const footer = statements && h(GraphiQL.Footer, null, h(Cypher, { statements }));
  return h(GraphiQL, { fetcher, defaultQuery: query || undefined }, footer);
}

ReactDOM.createRoot(document.getElementById("graphiql")).render(h(Page));
