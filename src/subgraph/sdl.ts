import {
  OperationTypeNode,
  isEnumType,
  isScalarType,
  isSpecifiedScalarType,
  print,
  type ConstDirectiveNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  type ObjectTypeDefinitionNode,
  type TypeDefinitionNode,
} from "graphql";
import type { Api } from "../augment/api.js";
import { fieldsOfType } from "../augment/builders.js";
import { publishedParts, userDirectiveNodes } from "../augment/user-types.js";
import type { Declaration } from "../model/definitions.js";
import { isDeclared } from "../model/generate.js";
import type { Model } from "../model/model.js";
import { asDeclarations } from "./declarations.js";
import { definitionNode, enumValueNode, fieldNode, inputValueNode, schemaDefinition } from "./definition-nodes.js";
import { inaccessibleElements, type Element } from "./inaccessible.js";
import { INHERITED, inheritedByField, inheritedByValue, typeDirectives } from "./inherited-directives.js";
import { exposeAst } from "./lazy-ast.js";
import { directiveNode, federationInUse } from "./link.js";
import { asWritten } from "./skeleton.js";

/** Adds `@inaccessible` to the directives of an element that must have it. */
type Marked = (element: Element, directives: readonly ConstDirectiveNode[]) => readonly ConstDirectiveNode[];

/** Gives a generated field, argument or enum value that has directives an AST, which is where tools look for them. */
function annotate(model: Model, type: GraphQLNamedType, marked: Marked): void {
  const set = <T extends Element & { astNode?: unknown }>(
    element: T,
    passed: readonly ConstDirectiveNode[],
    node: (element: T, directives: readonly ConstDirectiveNode[]) => T["astNode"],
  ): void => {
    const directives = element.astNode ? [] : marked(element, passed);
    if (directives.length > 0) element.astNode = node(element, directives);
  };
  if (isEnumType(type))
    for (const value of type.getValues()) set(value, inheritedByValue(model, type, value), enumValueNode);
  for (const field of fieldsOfType(type)) {
    const passed = inheritedByField(model, type, field);
    if (!("args" in field)) set(field, passed, inputValueNode);
    else {
      for (const arg of field.args) set(arg, [], inputValueNode);
      set(field, passed, fieldNode);
    }
  }
}

/** Puts the directives that pass to generated types and fields on the schema, and returns what prints its SDL. */
export function publish(api: Api, schema: GraphQLSchema, skeleton: GraphQLSchema): () => string {
  const { model } = api;
  const { federation, definitions } = model;
  const used = new Set(federationInUse(model).map(([name]) => name));
  const directivesOf = typeDirectives(api, schema);
  const hidden = used.has("inaccessible") ? inaccessibleElements(model, schema, directivesOf) : new Set<Element>();
  const marked: Marked = (element, directives) =>
    hidden.has(element) && !federation.has({ directives }, "inaccessible")
      ? [...directives, directiveNode(federation.localName("inaccessible"))]
      : directives;
  const written = (type: GraphQLNamedType): TypeDefinitionNode =>
    definitionNode(type, marked(type, directivesOf(type)));
  // Those tools drop the fields of an extension, and this says the same as `extend`.
  const extension = directiveNode(
    federation.link || used.has("extends") ? federation.localName("extends") : "federation__extends",
  );
  const exposed = (type: GraphQLNamedType): TypeDefinitionNode => {
    const node = written(type);
    const isExtension = asWritten(api, node) !== node && !federation.has(node, "extends");
    return isExtension ? { ...node, directives: [...(node.directives ?? []), extension] } : node;
  };

  // Federation's own types are implied by the @link.
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => type !== skeleton.getType(type.name) && type.name !== "_Entity" && !isSpecifiedScalarType(type),
  );
  if (INHERITED.some((name) => used.has(name))) for (const type of types) annotate(model, type, marked);
  // The kit's scalars are one object in every schema.
  for (const type of types) if (!isScalarType(type) || definitions.types.has(type.name)) exposeAst(type, exposed);

  const printed = (): string => {
    const roots = Object.values(OperationTypeNode).flatMap((operation) => {
      const type = schema.getRootType(operation);
      return type ? [[operation, type] as const] : [];
    });
    // An inaccessible `Mutation` would hide that of every other subgraph too, and nothing can call its fields.
    // A declared surface keeps one that the user has marked so.
    const isHidden = (type: GraphQLNamedType): boolean =>
      hidden.has(type) &&
      !(isDeclared(definitions) && federation.has(definitions.types.get(type.name) ?? {}, "inaccessible"));
    const omitted = new Set<GraphQLNamedType>(
      roots
        .map(([, type]) => type)
        .filter((type) => isHidden(type) || (written(type) as ObjectTypeDefinitionNode).fields?.length === 0),
    );
    // A declared surface has the built-in scalars as the user wrote them, and not as the kit describes them.
    const scalars = isDeclared(definitions) ? definitions.builtInScalars : new Map<string, TypeDefinitionNode>();
    const nodes = [
      ...schemaDefinition(
        roots.filter(([, type]) => !omitted.has(type)),
        schema.description,
      ),
      ...schema.extensionASTNodes,
      ...userDirectiveNodes(api),
      ...[...scalars.values()].map((scalar) => publishedParts(api, scalar).astNode),
      ...types
        .filter((type) => !omitted.has(type) && !scalars.has(type.name))
        .flatMap((type) => asDeclarations(model, type, asWritten(api, written(type)) as Declaration)),
    ];
    return `${nodes.map(print).join("\n\n")}\n`;
  };
  let sdl: string | undefined;
  return () => (sdl ??= printed());
}
