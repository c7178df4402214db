/**
 * The changes to what is released that are allowed because the release was wrong. Each has a name that says why,
 * and rewrites the text of the files in `recorded/` to what it should have been:
 *
 * ```ts
 * "an @external list has no arguments, since they could never compose": {
 *   files: /^foreign-subgraph/,
 *   correct: (text) => text.replace(/ gardens\(.*\):/, " gardens:"),
 * },
 * ```
 */
export const CORRECTIONS: Record<string, { files: RegExp; correct: (text: string) => string }> = {};
