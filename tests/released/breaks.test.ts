import { expect, test } from "vitest";
import { schemaBreaks } from "./schema-breaks.js";
import { surfaceBreaks } from "./surface.js";

const SDL = `
  extend schema @link(url: "federation", import: ["@key"])
  extend type Tea @key(fields: "sku") { sku: ID! shops(limit: Int = 5): [String] }
  input TeaWhere { sku: ID }`;

test.each([
  ["sku: ID!", "sku: ID! name: String", 0],
  ["sku: ID }", "sku: ID name: String }", 0],
  ['"@key"', '"@key", "@tag"', 0],
  ["sku: ID!", "", 1],
  ["sku: ID!", "sku: ID", 1],
  ["sku: ID }", "sku: ID name: String! }", 1],
  ["= 5", "= 5, offset: Int!", 1],
  ["= 5", "= 6", 1],
  ['@key(fields: "sku")', "", 1],
  ['"@key"', "", 1],
  ["[String]", "[String] @inaccessible", 1],
])("in a schema, changing `%s` to `%s` makes %i breaks", (from, to, count) => {
  expect(schemaBreaks(SDL, SDL.replace(from, to))).toHaveLength(count);
});

const SURFACE = "find\nfind(1)!\nfind(1).api: 5 | 7";

test.each([
  ["5 | 7", "5 | 6 | 7", 0],
  ["!", "", 0],
  ["find\n", "find\ncount\ncount(1)!\n", 0],
  ["5 | 7", "7", 1],
  ["find(1).api: 5 | 7", "", 1],
  [".api", ".api!", 1],
  ["find\n", "find\nfind(2)!\n", 1],
])("in a surface, changing %j to %j makes %i breaks", (from, to, count) => {
  expect(surfaceBreaks(SURFACE, SURFACE.replace(from, to))).toHaveLength(count);
});
