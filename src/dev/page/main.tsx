import { explorerPlugin } from "@graphiql/plugin-explorer";
import { GraphiQLProvider, type GraphiQLPlugin } from "@graphiql/react";
import { GraphiQL, GraphiQLInterface } from "graphiql";
import type { ReactNode } from "react";
import { createRoot } from "react-dom/client";
import { actAsPlugin } from "./act-as.js";
import { followCaller } from "./caller.js";
import { useRedrawOnResize, useWrappedLines } from "./editors.js";
import { fetcher } from "./fetcher.js";
import { Header } from "./header.js";
import { mapPlugin } from "./map/map-panel.js";
import { OpenQueryProvider } from "./open-query.js";
import { problemsPlugin } from "./problems.js";
import { followProject, useLiveSchema } from "./project.js";
import { ResultPane } from "./result/result-pane.js";
import { settings, storage } from "./settings.js";

const VISIBLE_PLUGIN = "graphiql:visiblePlugin";
/** GraphiQL reads its layout from storage. The map and the result get more room than it would give them. */
const FIRST_LAYOUT = {
  [VISIBLE_PLUGIN]: mapPlugin.title,
  "graphiql:docExplorerFlex": "0.52",
  "graphiql:editorFlex": "0.8",
};

const plugins: GraphiQLPlugin[] = [
  { ...explorerPlugin({ showAttribution: false, title: "Explorer" }), title: "Explorer" },
  mapPlugin,
  ...(settings.isLocal ? [actAsPlugin, problemsPlugin] : []),
];

function Interface(): ReactNode {
  useLiveSchema();
  useWrappedLines();
  useRedrawOnResize();
  return (
    <OpenQueryProvider>
      <GraphiQLInterface showPersistHeadersSettings>
        <GraphiQL.Logo>
          <Header />
        </GraphiQL.Logo>
        <GraphiQL.Footer>
          <ResultPane />
        </GraphiQL.Footer>
      </GraphiQLInterface>
    </OpenQueryProvider>
  );
}

followProject();
followCaller();
for (const [key, value] of Object.entries(FIRST_LAYOUT)) if (storage.getItem(key) === null) storage.setItem(key, value);
createRoot(document.getElementById("graphiql") as HTMLElement).render(
  <GraphiQLProvider
    fetcher={fetcher}
    plugins={plugins}
    storage={storage}
    // A blank keeps GraphiQL's welcome text out, until a query has been made from the schema.
    defaultTabs={[{ query: settings.tour ?? " " }]}
    defaultQuery=" "
    onTogglePluginVisibility={(plugin) => storage.setItem(VISIBLE_PLUGIN, plugin?.title ?? "")}
  >
    <Interface />
  </GraphiQLProvider>,
);
