import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { readPage } from "../support/docs.js";

const entry = join(ROOT, "dist/index.d.ts");
const program = ts.createProgram([entry], { module: ts.ModuleKind.Node16, types: [], skipLibCheck: true });
const checker = program.getTypeChecker();
const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));

const targetOf = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

function membersOf(name) {
  const type = checker.getDeclaredTypeOfSymbol(targetOf(exported.find((symbol) => symbol.name === name)));
  return checker.getPropertiesOfType(type).filter((member) => !member.name.startsWith("#"));
}

const sections = readPage("docs/reference.md").split(/^## /m);

describe.each([
  ["export", "Exports", exported],
  ["option of the constructor", "`new", membersOf("Neo4jGraphQLConstructor")],
  ["method", "`new", membersOf("Neo4jGraphQL")],
  ["feature", "Features", membersOf("Features")],
  ["limit", "Features", membersOf("Limits")],
  ["context key", "The context", membersOf("Neo4jGraphQLContext")],
])("each %s", (_, heading, symbols) => {
  const lacking = (has) => symbols.filter((symbol) => !has(symbol)).map(({ name }) => name);

  test("is in the reference", () => {
    const section = sections.find((text) => text.startsWith(heading));
    expect(symbols.length).toBeGreaterThan(5);
    expect(lacking(({ name }) => new RegExp(`\`${name}[\`(]`).test(section))).toEqual([]);
  });

  test("has a doc comment", () => {
    const isDescribed = (symbol) => [symbol, targetOf(symbol)].some((each) => each.getDocumentationComment(checker)[0]);
    expect(lacking(isDescribed)).toEqual([]);
  });
});
