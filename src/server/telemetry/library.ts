import { tokenChannel, type RefusedToken } from "../../auth/token-channel.js";
import { messageOf } from "../../project/error-message.js";
import { requestIn, type ServedRequest } from "../request.js";
import type { EndpointSettings } from "../settings.js";

/** Logs and counts what the library tells on its diagnostics channels. */
export function followLibrary({ log }: EndpointSettings & { readonly slowStatement: number }): void {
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
