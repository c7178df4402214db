/** The field by which a person would most likely know a node of the type. */
export function captionField(typeName: string, names: readonly string[]): string | undefined {
  const preferred = [
    "name",
    `${typeName}_?name`,
    "(full|display|user|company|last)_?name",
    "first_?name",
    "title",
    "label",
  ];
  return preferred.map((pattern) => names.find((name) => new RegExp(`^${pattern}$`, "i").test(name))).find(Boolean);
}
