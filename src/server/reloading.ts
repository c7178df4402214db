import { unwatchFile, watchFile } from "node:fs";
import type { Logger } from "pino";
import { messageOf } from "../project/error-message.js";
import type { Endpoint } from "./endpoint.js";

/** Polling also sees a file that is replaced, mounted into a container, or behind a link as in a Kubernetes ConfigMap. */
const POLL_INTERVAL = 500;

/**
 * An endpoint that is built anew whenever `file` changes. A request ends on the endpoint that it began on, and if the
 * build fails, the last good one goes on.
 */
export async function reloading(file: string, build: () => Promise<Endpoint>, log: Logger): Promise<Endpoint> {
  const reload = async (): Promise<void> => {
    try {
      const previous = current;
      current = await build();
      previous
        .idle()
        .then(previous.stop)
        .catch((err: unknown) => log.warn({ err }, "The old gateway did not stop."));
      log.info("Reloaded the supergraph.");
    } catch (error) {
      log.error(`${messageOf(error)}\nThe last good supergraph is still being served.`);
    }
  };
  // One build runs at a time. Watching starts first, so that a change during the first build is not missed.
  const onChange = (): void => void (built = built.then(reload));
  watchFile(file, { interval: POLL_INTERVAL, persistent: false }, onChange);
  const first = build();
  let built: Promise<unknown> = first.catch(() => undefined);
  let current = await first;
  return {
    handle: (request, response) => current.handle(request, response),
    endStreams: () => current.endStreams(),
    idle: () => current.idle(),
    async stop() {
      unwatchFile(file, onChange);
      await built;
      await current.stop();
    },
  };
}
