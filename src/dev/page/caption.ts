const CAPTIONS = [/^(name|title|label)$/i, /^(?!ship|file|first).*(name|title)$/i];

/** The field by which a person would most likely know a node. */
export function captionField(names: readonly string[]): string | undefined {
  return CAPTIONS.map((pattern) => names.find((name) => name !== "__typename" && pattern.test(name))).find(Boolean);
}
