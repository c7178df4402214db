// What the page knows of the project, kept up to date as its files change.
import { useSchemaContext } from "@graphiql/react";
import { useEffect } from "react";
import { API_PATH, type SchemaMap, type Status } from "../protocol.js";
import { ask, socketUrl } from "./api.js";
import { messageOf } from "./format.js";
import { settings } from "./settings.js";
import { Store } from "./store.js";

const RECONNECT_DELAY = 1000;

export type Counts = ReadonlyMap<string, number>;

export const mapStore = new Store<{ map?: SchemaMap; error?: string }>({});
/** Unset until they have been asked for, and empty if they could not be had. */
export const countsStore = new Store<Counts | undefined>(undefined);
export const statusStore = new Store<Status | undefined>(undefined);
export const isConnectedStore = new Store(true);

/** Calls `listener` each time that another schema is served. Returns what ends that. */
export function onReload(listener: () => void): () => void {
  let revision = statusStore.get()?.revision;
  return statusStore.subscribe(() => {
    const previous = revision;
    revision = statusStore.get()?.revision;
    if (previous !== undefined && previous !== revision) listener();
  });
}

export async function refreshCounts(): Promise<void> {
  const counts = settings.isLocal ? await ask("counts", {}).catch(() => ({})) : {};
  countsStore.set(new Map(Object.entries(counts)));
}

function refresh(): void {
  void refreshCounts();
  ask("map", {}).then(
    (map) => mapStore.set({ map }),
    (error: unknown) => mapStore.set({ error: messageOf(error) }),
  );
}

function connect(): void {
  const socket = new WebSocket(socketUrl(`${API_PATH}/status`));
  socket.onmessage = ({ data }: MessageEvent<string>) => {
    isConnectedStore.set(true);
    statusStore.set(JSON.parse(data) as Status);
  };
  socket.onclose = () => {
    isConnectedStore.set(false);
    setTimeout(connect, RECONNECT_DELAY);
  };
}

export function followProject(): void {
  refresh();
  onReload(refresh);
  if (settings.isLocal) connect();
}

/** Has GraphiQL fetch the schema again after each reload. */
export function useLiveSchema(): void {
  const schemaContext = useSchemaContext({ nonNull: true });
  useEffect(() => onReload(() => schemaContext.introspect()), [schemaContext]);
}
