import { Kind, visit, type ASTNode, type ConstDirectiveNode, type ObjectFieldNode } from "graphql";
import { ACCESS_DIRECTIVES } from "../access.js";
import { API_VERSIONS, dialectOf, type Dialect } from "../dialect.js";
import { findDirective } from "../directives.js";
import type { Model, NodeType, Relationship } from "../model.js";
import { allFields, coordinate, directivesInUse, nodeTypes, relationshipsOf } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

/** A part of a directive that only a version with this trait reads. */
interface Spelling {
  readonly use: ConstDirectiveNode;
  readonly node: ASTNode;
  readonly trait: keyof Dialect;
}

const OPERATORS = /^(eq|in|lte?|gte?|contains|startsWith|endsWith|includes|caseInsensitive|some|all|none|single)$/;

/** The trait that a condition in a rule needs. `fields` are the names that an operator must not be mistaken for. */
function traitOfCondition({ name, value }: ObjectFieldNode, fields: ReadonlySet<string>): keyof Dialect | undefined {
  if (fields.has(name.value))
    return value.kind === Kind.OBJECT || value.kind === Kind.NULL ? undefined : "hasImplicitOperators";
  if (OPERATORS.test(name.value)) return "hasOperatorInputs";
  if (name.value.endsWith("_EQ")) return "hasExplicitOperators";
  return name.value === "typename" ? "hasTypenameFilter" : undefined;
}

function spellingsIn(use: ConstDirectiveNode, fields: ReadonlySet<string>): Spelling[] {
  const directive = use.name.value;
  if (directive === "groupBy") return [{ use, node: use, trait: "hasConnectionDirectives" }];
  const found: Spelling[] = [];
  for (const node of use.arguments ?? []) {
    const { name, value } = node;
    if (directive === "query" && name.value === "connection")
      found.push({ use, node, trait: "hasConnectionDirectives" });
    if (directive === "relationship" && value.kind === Kind.ENUM && /^(UN)?DIRECTED$/.test(value.value))
      found.push({ use, node, trait: "hasPlainQueryDirections" });
    // `@auth` has a spelling of its own, which is the same under every version.
    if (directive === "auth" || !ACCESS_DIRECTIVES.includes(directive)) continue;
    visit(node, {
      ObjectField: (condition) => {
        const trait = traitOfCondition(condition, fields);
        if (trait) found.push({ use, node: condition, trait });
      },
    });
  }
  return found;
}

const lacksNode = (type: NodeType): boolean => !findDirective(type.definition, "node");

/** The types without `@node` at either end of a relationship. */
function unmarkedEnds(model: Model): { field: Relationship; type: NodeType }[] {
  return [...model.owners.values()]
    .flatMap(relationshipsOf)
    .flatMap((field) =>
      [field.owner, ...field.target.members].flatMap((type) =>
        type.kind === "node" && lacksNode(type) ? { field, type } : [],
      ),
    );
}

/** Where only types with `@node` are stored, both ends of a relationship need it. */
export const nodeDirectives: Check = function* (model, { dialect, api }) {
  if (!dialect.requiresNodeDirective) return;
  for (const { field, type } of unmarkedEnds(model))
    yield problem(
      `${coordinate(field)} is a relationship, so ${type.name} needs @node: with api: ${api}, only types that have it are nodes.`,
      field.definition,
    );
};

/** Type definitions in a later version's spelling are told which option reads them. */
export const apiVersion: Check = function* (model, { dialect }) {
  const fields = new Set([...allFields(model).map(({ name }) => name), ...model.claims.fields.keys()]);
  const spellings = directivesInUse(model)
    .filter(({ name }) => !model.definitions.directives.has(name.value))
    .flatMap((use) => spellingsIn(use, fields));
  // A bare name is no later spelling. It only rules out the versions that have dropped it.
  const later = spellings.filter(({ trait }) => !dialect[trait] && trait !== "hasImplicitOperators");
  if (later.length === 0) return;

  const readersOf = (needed: readonly Spelling[]): (typeof API_VERSIONS)[number][] =>
    API_VERSIONS.filter((version) => needed.every(({ trait }) => dialectOf(version)[trait]));
  const needsImplicitNodes = unmarkedEnds(model).length > 0 || nodeTypes(model).every(lacksNode);
  const ofWhole = readersOf(spellings).filter(
    (version) => !needsImplicitNodes || !dialectOf(version).requiresNodeDirective,
  );
  const versions = ofWhole.length > 0 ? ofWhole : readersOf(later);
  const either = (prefix: string): string => versions.map((version) => prefix + String(version)).join(" or ");
  for (const use of new Set(later.map(({ use }) => use)))
    yield problem(
      `This @${use.name.value} is spelt as in @neo4j/graphql ${either("")}. Pass the option ${either("api: ")}, or ${either("--api ")} on the command line.`,
      later.find((spelling) => spelling.use === use)?.node,
    );
};
