import type { Caller } from "../../context/statement.js";
import { valueAt } from "../../scalars/value-at.js";

/** The value that `$jwt.…` or `$context.…` stands for in this request. */
export function resolvePlaceholder({ claims, context }: Caller, placeholder: string): unknown {
  return valueAt({ jwt: claims, context }, placeholder.slice(1).replace(/^context\.jwt\./, "jwt."));
}
