import {
  Kind,
  astFromValue,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  isUnionType,
  print,
  type ConstDirectiveNode,
  type ConstValueNode,
  type DefinitionNode,
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  type InputValueDefinitionNode,
  type NameNode,
  type NamedTypeNode,
  type OperationTypeNode,
  type StringValueNode,
  type TypeDefinitionNode,
  type TypeNode,
} from "graphql";
import type { Api } from "../augment/api.js";
import { described } from "../augment/user-types.js";
import { nameNode } from "../model/definitions.js";
import { DIRECTIVES, findDirective } from "../model/directives.js";
import { inputMeaning } from "../model/meaning.js";
import { inaccessibleElements, type Element } from "./inaccessible.js";
import { directiveNode } from "./link.js";
import { passedToField, passedToType } from "./passing.js";
import { asWritten } from "./skeleton.js";

const namedNode = ({ name }: GraphQLNamedType): NamedTypeNode => ({ kind: Kind.NAMED_TYPE, name: nameNode(name) });

function typeNode(type: GraphQLType): TypeNode {
  if (isNonNullType(type)) return { kind: Kind.NON_NULL_TYPE, type: typeNode(type.ofType) as NamedTypeNode };
  return isListType(type) ? { kind: Kind.LIST_TYPE, type: typeNode(type.ofType) } : namedNode(type);
}

/** The schema as the supergraph is to see it: with the directives that pass to generated types and fields. */
export class Publisher {
  #hidden: Set<Element> | undefined;
  #sdl: string | undefined;

  constructor(
    private readonly api: Api,
    private readonly schema: GraphQLSchema,
    private readonly skeleton: GraphQLSchema,
  ) {}

  /** Federation's own types are implied by the `@link`. */
  get types(): GraphQLNamedType[] {
    const isOurs = (type: GraphQLNamedType): boolean =>
      type !== this.skeleton.getType(type.name) && type.name !== "_Entity";
    return Object.values(this.schema.getTypeMap()).filter(
      (type) => isOurs(type) && !(isScalarType(type) && isSpecifiedScalarType(type)),
    );
  }

  #head(
    element: Element,
    given: readonly ConstDirectiveNode[],
  ): { name: NameNode; description?: StringValueNode; directives: ConstDirectiveNode[] } {
    const { model } = this.api;
    const directives = [...given];
    const reason = "deprecationReason" in element ? element.deprecationReason : undefined;
    if (reason != null && !findDirective({ directives }, "deprecated"))
      directives.push(directiveNode("deprecated", { reason }));
    this.#hidden ??= inaccessibleElements(model, this.schema);
    if (this.#hidden.has(element) && !model.federation.has({ directives }, "inaccessible"))
      directives.push(directiveNode(model.federation.localName("inaccessible")));
    const description = element.description
      ? ({ kind: Kind.STRING, value: element.description, block: false } as const)
      : undefined;
    return { name: nameNode(element.name), description, directives };
  }

  #inputValue(
    value: GraphQLArgument | GraphQLInputField,
    passed: readonly ConstDirectiveNode[] = [],
  ): InputValueDefinitionNode {
    const meaning = inputMeaning(value);
    const written =
      value.astNode?.defaultValue ??
      (meaning?.kind === "change" && value.defaultValue !== undefined ? meaning.field.default : undefined);
    const defaultValue =
      written ?? (astFromValue(value.defaultValue, value.type) as ConstValueNode | null) ?? undefined;
    return {
      kind: Kind.INPUT_VALUE_DEFINITION,
      ...this.#head(value, value.astNode?.directives ?? passed),
      type: typeNode(value.type),
      defaultValue,
    };
  }

  definition(type: GraphQLNamedType): TypeDefinitionNode {
    const { model } = this.api;
    const own = model.definitions.types.get(type.name);
    const head = this.#head(
      type,
      own ? (described(this.api, own).astNode.directives ?? []) : passedToType(model, type),
    );
    if (isScalarType(type)) return { kind: Kind.SCALAR_TYPE_DEFINITION, ...head };
    if (isUnionType(type)) return { kind: Kind.UNION_TYPE_DEFINITION, ...head, types: type.getTypes().map(namedNode) };
    if (isEnumType(type)) {
      const values = type
        .getValues()
        .map((value) => ({
          kind: Kind.ENUM_VALUE_DEFINITION as const,
          ...this.#head(value, value.astNode?.directives ?? []),
        }));
      return { kind: Kind.ENUM_TYPE_DEFINITION, ...head, values };
    }
    if (isInputObjectType(type)) {
      const fields = Object.values(type.getFields()).map((field) =>
        this.#inputValue(field, passedToField(model, type, field)),
      );
      return { kind: Kind.INPUT_OBJECT_TYPE_DEFINITION, ...head, fields };
    }
    const fields = Object.values(type.getFields())
      .filter(({ name }) => type !== this.schema.getQueryType() || (name !== "_service" && name !== "_entities"))
      .map((field) => ({
        kind: Kind.FIELD_DEFINITION as const,
        ...this.#head(field, field.astNode?.directives ?? passedToField(model, type, field)),
        arguments: field.args.map((arg) => this.#inputValue(arg)),
        type: typeNode(field.type),
      }));
    const body = { ...head, interfaces: type.getInterfaces().map(namedNode), fields };
    return isObjectType(type)
      ? { kind: Kind.OBJECT_TYPE_DEFINITION, ...body }
      : { kind: Kind.INTERFACE_TYPE_DEFINITION, ...body };
  }

  #schemaDefinition(): DefinitionNode[] {
    const operationTypes = (["query", "mutation", "subscription"] as OperationTypeNode[]).flatMap((operation) => {
      const type = this.schema.getRootType(operation);
      return type ? { kind: Kind.OPERATION_TYPE_DEFINITION as const, operation, type: namedNode(type) } : [];
    });
    const isConventional = operationTypes.every(
      ({ operation, type }) => type.name.value.toLowerCase() === String(operation),
    );
    return isConventional ? [] : [{ kind: Kind.SCHEMA_DEFINITION, operationTypes }];
  }

  sdl(): string {
    if (this.#sdl !== undefined) return this.#sdl;
    const directives = [...this.api.model.definitions.directives.values()].filter(
      ({ name }) => !DIRECTIVES.has(name.value),
    );
    const types = this.types
      .map((type) => this.definition(type))
      .filter((node) => !("fields" in node) || node.fields?.length !== 0);
    const definitions = [
      ...this.#schemaDefinition(),
      ...this.schema.extensionASTNodes,
      ...directives,
      ...types.map((node) => asWritten(this.api, node)),
    ];
    return (this.#sdl = `${definitions.map(print).join("\n\n")}\n`);
  }

  /** Tools such as `printSubgraphSchema` read a type's AST in place of the type. It is made when one of them asks. */
  exposeDefinitions(): void {
    for (const type of this.types) {
      if (isScalarType(type) && !this.api.model.definitions.types.has(type.name)) continue;
      let node: DefinitionNode | undefined;
      const written = (): DefinitionNode => (node ??= asWritten(this.api, this.definition(type)));
      const isExtension = (): boolean => written().kind.endsWith("Extension");
      const lazily = (key: string, get: () => unknown): PropertyDescriptor => ({
        configurable: true,
        get,
        set: (value: unknown) => Object.defineProperty(type, key, { value, writable: true }),
      });
      Object.defineProperties(type, {
        astNode: lazily("astNode", () => (isExtension() ? undefined : written())),
        extensionASTNodes: lazily("extensionASTNodes", () => (isExtension() ? [written()] : [])),
      });
    }
  }
}
