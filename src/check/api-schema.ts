import {
  Kind,
  buildASTSchema,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  visit,
  type ASTNode,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLSchema,
} from "graphql";

const FEDERATION_NAME =
  /^((join|link|core|federation|context|policy|requiresScopes)__\w+|_Service|_Entity|_Any|_?FieldSet|_service|_entities)$/;
const IN_OPERATIONS = /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|FRAGMENT_\w+|INLINE_FRAGMENT|VARIABLE_DEFINITION)$/;

function isHidden(node: ASTNode): boolean {
  if (node.kind === Kind.DIRECTIVE_DEFINITION) return !node.locations.some(({ value }) => IN_OPERATIONS.test(value));
  if (!("directives" in node) || !("name" in node)) return false;
  return (
    FEDERATION_NAME.test(node.name?.value ?? "") ||
    (node.directives ?? []).some(({ name }) => /^(federation__)?inaccessible$/.test(name.value))
  );
}

/** A subgraph may extend a type that it does not define, and graphql-js would leave that type out. */
function withBases(definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const defined = new Set(definitions.filter(isTypeDefinitionNode).map(({ name }) => name.value));
  return definitions.map((node) => {
    if (!isTypeExtensionNode(node) || defined.has(node.name.value)) return node;
    defined.add(node.name.value);
    return { ...node, kind: node.kind.replace("Extension", "Definition") } as DefinitionNode;
  });
}

/** What clients see of a supergraph, a subgraph or a plain schema: nothing of Federation's, and nothing inaccessible. */
export function apiSchema(document: DocumentNode): GraphQLSchema {
  const types = document.definitions.filter((node) => isTypeDefinitionNode(node) || isTypeExtensionNode(node));
  const hidden = new Set(types.filter(isHidden).map(({ name }) => name.value));
  const namesHidden = (node: ASTNode): boolean =>
    "type" in node ? namesHidden(node.type) : node.kind === Kind.NAMED_TYPE && hidden.has(node.name.value);
  const visible = visit(document, {
    enter: (node) =>
      isHidden(node) || namesHidden(node) || (isTypeExtensionNode(node) && hidden.has(node.name.value))
        ? null
        : undefined,
  });
  return buildASTSchema({ ...visible, definitions: withBases(visible.definitions) }, { assumeValid: true });
}
