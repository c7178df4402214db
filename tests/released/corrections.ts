/**
 * The changes to what is released that are allowed because the release was wrong. Each has a name that says why,
 * and rewrites the text of the files in `recorded/` to what it should have been.
 */
export const CORRECTIONS: Record<string, { files: RegExp; correct: (text: string) => string }> = {
  "a directive that the kit adds is imported, since Cosmo's composer reads no namespaced one": {
    files: /^(owner|foreign)-subgraph/,
    correct: (text) => text.replace(/@federation__(shareable|requires)/g, "@$1"),
  },
  "plugins.auth has a type, since any value for it used to fail the build": {
    files: /^exports/,
    correct: (text) => text.replace(/^\w+\.plugins\.auth\b.*\n/gm, ""),
  },
  "an @external list has no arguments, since they could never compose": {
    files: /^foreign-subgraph/,
    correct: (text) =>
      text
        .replace(/ gardens\(.*\): \[Garden!\]! @external/, " gardens: [Garden!]! @external")
        // Only those arguments led to these inputs.
        .replace(/^input TeaReviewsGarden(Options|Sort) \{[^}]*\}/gm, ""),
  },
  "a relationship does not share a root field's connection type, whose edges have no properties": {
    files: /^clashing-connection/,
    correct: (text) =>
      text.replace(/(shopsConnection\(.*\): )TeaShopsConnection!/, "$1GeneratedTeaShopsConnection!") +
      `type GeneratedTeaShopsConnection { edges: [TeaShopsRelationship!]!  totalCount: Int!  pageInfo: PageInfo! }
       type TeaShopsRelationship { cursor: String!  node: TeaShop! }`,
  },
};
