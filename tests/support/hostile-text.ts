import fc from "fast-check";

const CYPHER = [
  "`",
  "``",
  "'",
  '"',
  "\\",
  "\\u0060",
  "\\u005C",
  "u0060",
  "\\u0027",
  "\\\\",
  "//",
  "/*",
  "*/",
  "\n",
  "\r",
  ";",
];
const SHAPES = [
  "(",
  ")",
  "{",
  "}",
  "[",
  "]",
  ":",
  "&",
  "|",
  "$",
  "$p0",
  "$jwt.sub",
  "$context.x",
  "%s",
  "__proto__",
  " ",
];
const CLAUSES = [") DETACH DELETE n //", " OR true", " RETURN 1 AS data", " UNION "];

/** Text out of the pieces that mean something to Cypher, to GraphQL or to JavaScript, among any others. */
export function hostileText(...more) {
  const piece = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...CYPHER, ...SHAPES, ...CLAUSES, ...more) },
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  return fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(""));
}
