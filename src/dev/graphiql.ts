import { readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import type { Route } from "../server/server.js";

/** The build copies GraphiQL and React here, beside our own page. */
const FOLDER = join(__dirname, "page");
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

function file(name: string, change = (text: string) => text): Route {
  return {
    async handle(_request, response) {
      const text = await readFile(join(FOLDER, name), "utf8").catch(() => undefined);
      if (text === undefined) response.writeHead(404).end();
      else response.writeHead(200, { "content-type": `${TYPES[extname(name)]}; charset=utf-8` }).end(change(text));
    },
  };
}

export function graphiqlAsset(path: string): Route | undefined {
  const name = /^\/graphiql\/([\w.-]+\.(?:js|css))$/.exec(path)?.[1];
  return name ? file(name) : undefined;
}

/** Gives a browser GraphiQL at the endpoint's own address, with `query` in its editor. */
export function withGraphiql(endpoint: Route, query = ""): Route {
  const settings = JSON.stringify({ query }).replaceAll("<", "\\u003c");
  const page = file("index.html", (html) => html.replace("{}", () => settings));
  return {
    upgrade: endpoint.upgrade,
    handle(request, response) {
      const isBrowser = request.method === "GET" && request.headers.accept?.includes("text/html");
      return (isBrowser ? page : endpoint).handle(request, response);
    },
  };
}
