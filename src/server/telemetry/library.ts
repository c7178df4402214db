// Logs and counts what the library tells on its diagnostics channels.
import { tokenChannel, type RefusedToken } from "../../auth/token-channel.js";
import { retryChannel } from "../../database/retrying.js";
import { statementChannel, type EndedStatement } from "../../database/statement-channel.js";
import { messageOf } from "../../project/error-message.js";
import { requestIn, type ServedRequest } from "../request.js";
import type { EndpointSettings } from "../settings.js";

interface LibrarySettings extends EndpointSettings {
  /** Milliseconds from which a statement is logged. */
  readonly slowStatement: number;
}

function followTokens({ log }: LibrarySettings): void {
  const told = new WeakSet<ServedRequest>();
  tokenChannel.subscribe((message) => {
    const { error, context } = message as RefusedToken;
    const request = requestIn(context);
    if (!request || told.has(request)) return;
    told.add(request);
    // Only the message is logged, since jose puts the token's claims on its errors.
    const token = (error as { code?: unknown }).code === "ERR_JWT_EXPIRED" ? "expired" : "invalid";
    log.warn({ ...request.ids, token, reason: messageOf(error) }, `The request's token is ${token}.`);
  });
}

function followStatements({ log, metrics, slowStatement }: LibrarySettings): void {
  statementChannel.subscribe((message) => {
    const { text, context, milliseconds, outcome } = message as EndedStatement;
    metrics?.countStatement({ milliseconds, failed: "error" in outcome });
    // The parameters are the client's data, and stay out of the log.
    if (milliseconds >= slowStatement)
      log.warn({ ...requestIn(context)?.ids, ms: Math.round(milliseconds), statement: text }, "A statement was slow.");
  });
}

export function followLibrary(settings: LibrarySettings): void {
  followTokens(settings);
  followStatements(settings);
  retryChannel.subscribe(() => settings.metrics?.countRetry());
}
