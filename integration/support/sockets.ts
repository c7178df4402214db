import { createClient } from "graphql-ws";
import { onTestFinished } from "vitest";
import WebSocket from "ws";

/** A `graphql-ws` client of a served subgraph. `headers` go with the request that opens the socket. */
export function socketTo(url, { headers = {}, connectionParams = undefined } = {}) {
  const webSocketImpl = class extends WebSocket {
    constructor(address, protocol) {
      super(address, protocol, { headers });
    }
  };
  const client = createClient({ url: url.replace("http", "ws"), webSocketImpl, connectionParams, retryAttempts: 0 });
  onTestFinished(() => client.dispose());
  const ask = async (query) => (await client.iterate({ query }).next()).value;
  return {
    ask,
    /** Gives a function that waits for the next result. */
    async subscribe(query) {
      const results = client.iterate({ query });
      // The protocol does not acknowledge a subscription. A query that is sent after it is answered after it has begun.
      await ask("{ teas { __typename } }");
      return async () => (await results.next()).value;
    },
  };
}
