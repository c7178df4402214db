/** `$jwt.…` or `$context.…`: in a label or an access rule, it stands for a value out of the request. */
export function isPlaceholder(value: unknown): value is string {
  return typeof value === "string" && /^\$(jwt|context)\./.test(value);
}
