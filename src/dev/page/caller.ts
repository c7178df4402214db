// The token that the page sends, and what the server makes of it.
import type { TokenStatus } from "../protocol.js";
import { ask } from "./api.js";
import { onReload } from "./project.js";
import { settings } from "./settings.js";
import { Store } from "./store.js";

const STORAGE_KEY = `${settings.projectId}/token`;
/** The longest delay that `setTimeout` takes. */
const MAX_DELAY = 2 ** 31 - 1;

export interface Caller {
  readonly token: string;
  /** Unset until the server has answered. */
  readonly status?: TokenStatus;
}

export const callerStore = new Store<Caller | undefined>(undefined);

let expiry: number | undefined;

export async function statusOf(token: string): Promise<TokenStatus | undefined> {
  return settings.isLocal ? ask("verify", { token }).catch(() => undefined) : undefined;
}

async function verify(): Promise<void> {
  const token = callerStore.get()?.token;
  const status = token && (await statusOf(token));
  if (!status || token !== callerStore.get()?.token) return;
  callerStore.set({ token, status });
  clearTimeout(expiry);
  if (status.state !== "valid" || typeof status.claims.exp !== "number") return;
  const remaining = status.claims.exp * 1000 - Date.now();
  expiry = setTimeout(() => void verify(), Math.min(Math.max(remaining, 1000), MAX_DELAY));
}

/** Sends this token from now on, for as long as the browser's tab is open. A blank one ends that. */
export function actWith(given: string): void {
  const token = given.replace(/^\s*Bearer\s+|\s/gi, "");
  sessionStorage.setItem(STORAGE_KEY, token);
  callerStore.set(token ? { token } : undefined);
  void verify();
}

export function followCaller(): void {
  actWith(sessionStorage.getItem(STORAGE_KEY) ?? "");
  // The key may have changed with the features.
  onReload(() => void verify());
}
