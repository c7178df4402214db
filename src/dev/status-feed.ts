import { randomUUID } from "node:crypto";
import { WebSocketServer } from "ws";
import type { Handler } from "../server/server.js";
import type { Problem, Status } from "./protocol.js";

/** Keeps open pages up to date with the schema that is served and the project's problems. */
export class StatusFeed {
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: 1024 });
  #revision = randomUUID();
  #mistakes: readonly Problem[] = [];
  #findings: readonly Problem[] = [];

  readonly upgrade: NonNullable<Handler["upgrade"]> = (request, socket, head) =>
    this.#sockets.handleUpgrade(request, socket, head, (client) => {
      client.on("error", () => client.terminate()).send(this.#message());
    });

  reloaded(): void {
    this.#revision = randomUUID();
    this.#mistakes = [];
    this.#publish();
  }

  reloadFailed(mistakes: readonly Problem[]): void {
    this.#mistakes = mistakes;
    this.#publish();
  }

  /** Replaces the findings about the schema that is served. */
  checked(findings: readonly Problem[]): void {
    this.#findings = findings;
    this.#publish();
  }

  close(): void {
    for (const client of this.#sockets.clients) client.terminate();
  }

  #message(): string {
    const problems = [...this.#mistakes, ...this.#findings];
    return JSON.stringify({ revision: this.#revision, problems, isStale: this.#mistakes.length > 0 } satisfies Status);
  }

  #publish(): void {
    for (const client of this.#sockets.clients) client.send(this.#message());
  }
}
