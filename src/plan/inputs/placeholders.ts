import type { Caller } from "../../context/statement.js";
import { valueAt } from "../../scalars/value-at.js";

/** The value that `$jwt.…` or `$context.…` stands for in this request. */
export function resolvePlaceholder(caller: Caller, placeholder: string): unknown {
  const path = placeholder.slice(1).replace(/^context\.jwt\./, "jwt.");
  const request = "request" in caller ? caller.request : caller;
  return valueAt(path.startsWith("context.") ? { context: request.view } : { jwt: request.claims }, path);
}
