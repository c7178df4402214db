import { isEnumType, type GraphQLNamedType, type TypeDefinitionNode } from "graphql";
import { fieldsOfType } from "../augment/builders.js";
import { defined } from "../errors.js";
import { fieldsOrValuesOf } from "../model/definitions.js";

const makers = new WeakMap<GraphQLNamedType, (type: GraphQLNamedType) => TypeDefinitionNode>();

function settle(this: GraphQLNamedType, value: unknown): void {
  Object.defineProperty(this, "astNode", { value, writable: true });
}

function get(this: GraphQLNamedType): TypeDefinitionNode {
  const node = defined(makers.get(this), `the AST of ${this.name}`)(this);
  const written = new Map(fieldsOrValuesOf(node).map((part) => [part.name.value, part]));
  for (const part of isEnumType(this) ? this.getValues() : fieldsOfType(this))
    if (written.has(part.name)) Object.assign(part, { astNode: { ...part.astNode, ...written.get(part.name) } });
  settle.call(this, node);
  return node;
}

/** `mapSchema` makes a type's AST anew from those of its fields, which it reads from here. */
function toConfig(this: GraphQLNamedType): object {
  const inherited = Object.getPrototypeOf(this) as { toConfig(): object };
  return { astNode: this.astNode, ...inherited.toConfig.call(this) };
}

const AST_NODE = { configurable: true, get, set: settle };
const TO_CONFIG = { configurable: true, value: toConfig };

/** Tools such as `printSubgraphSchema` read a type's AST in place of the type. It is made when one of them asks. */
export function exposeAst(type: GraphQLNamedType, make: (type: GraphQLNamedType) => TypeDefinitionNode): void {
  makers.set(type, make);
  Object.defineProperty(type, "astNode", AST_NODE);
  Object.defineProperty(type, "toConfig", TO_CONFIG);
}
