import { readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import type { Handler } from "../server/server.js";
import { isLocal } from "./origin.js";
import type { PageSettings } from "./protocol.js";

/** Where the build puts the bundle of `src/dev/page`. */
const FOLDER = join(__dirname, "page");
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
/** No inline script runs, and nothing is fetched from another host, not even an image whose address is in a result. */
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; font-src data:; img-src 'self' data:; base-uri 'none'";

function file(name: string, change = (text: string) => text): Handler {
  const headers = { "content-type": `${TYPES[extname(name)]}; charset=utf-8`, "content-security-policy": POLICY };
  return {
    async handle(_request, response) {
      const text = await readFile(join(FOLDER, name), "utf8").catch(() => undefined);
      if (text === undefined) response.writeHead(404).end();
      else response.writeHead(200, headers).end(change(text));
    },
  };
}

export function graphiqlAsset(path: string): Handler | undefined {
  const name = /^\/graphiql\/([\w.-]+\.(?:js|css))$/.exec(path)?.[1];
  return name ? file(name) : undefined;
}

/** Gives a browser the dev page at the endpoint's own address. */
export function withGraphiql(endpoint: Handler, settings: Omit<PageSettings, "isLocal">): Handler {
  return {
    upgrade: endpoint.upgrade,
    handle(request, response) {
      const isBrowser = request.method === "GET" && request.headers.accept?.includes("text/html");
      if (!isBrowser) return endpoint.handle(request, response);
      const json = JSON.stringify({ ...settings, isLocal: isLocal(request) }).replaceAll("<", "\\u003c");
      return file("index.html", (html) => html.replace("{}", () => json)).handle(request, response);
    },
  };
}
