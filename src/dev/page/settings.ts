import type { Storage } from "@graphiql/toolkit";
import type { PageSettings } from "../protocol.js";

export const settings = JSON.parse(document.getElementById("settings")?.textContent ?? "{}") as PageSettings;

const prefix = `${settings.projectId}/${settings.subgraph ?? ""}/`;
/** The theme is the user's choice for every project. */
const keyOf = (key: string): string => (key === "graphiql:theme" ? key : prefix + key);
const ownKeys = (): string[] => Object.keys(localStorage).filter((key) => key.startsWith(prefix));

/** This project's and endpoint's part of `localStorage`, since every project is served at the same address. */
export const storage: Storage = {
  getItem: (key) => localStorage.getItem(keyOf(key)),
  setItem: (key, value) => localStorage.setItem(keyOf(key), value),
  removeItem: (key) => localStorage.removeItem(keyOf(key)),
  clear: () => ownKeys().forEach((key) => localStorage.removeItem(key)),
  get length() {
    return ownKeys().length;
  },
};
