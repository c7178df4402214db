/** Follows a path such as `user.roles[0]`, in which `\.` is a dot that belongs to a name. */
export function valueAt(root: unknown, path: string): unknown {
  let value = root;
  for (const step of path.replace(/\[(\d+)\]/g, ".$1").split(/(?<!\\)\./)) {
    if (typeof value !== "object" || value === null || step in Object.prototype) return undefined;
    value = Reflect.get(value, step.replaceAll("\\.", "."));
  }
  return value;
}
