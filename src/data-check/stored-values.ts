import { Kind, valueFromASTUntyped, type ConstValueNode } from "graphql";
import { cypher, list, literal, type Cypher } from "../cypher/text.js";
import type { Model, Property } from "../model/model.js";
import type { Settings } from "../model/settings.js";
import { SCALARS, type BuiltIn } from "../scalars/built-in.js";
import { BUILT_IN_TYPES, enumType, type ValueType } from "./value-types.js";

type Constant = string | number | boolean;

const isConstant = (value: unknown): value is Constant => ["string", "number", "boolean"].includes(typeof value);

/** The Cypher function that reads the text of each type's value. */
const PARSERS: Partial<Record<BuiltIn, Cypher>> = {
  BigInt: cypher`toInteger`,
  DateTime: cypher`datetime`,
  Date: cypher`date`,
  LocalDateTime: cypher`localdatetime`,
  Time: cypher`time`,
  LocalTime: cypher`localtime`,
  Duration: cypher`duration`,
};

/** How the API stores a property's values, as far as that is known without running the user's scalars. */
export class StoredValues {
  constructor(
    private readonly model: Model,
    private readonly settings: Settings,
  ) {}

  /** For an enum, what is stored for each member: its name, unless the resolvers give it a value. */
  members({ typeName }: Property): Map<string, Constant> | undefined {
    const definition = this.model.definitions.types.get(typeName);
    if (definition?.kind !== Kind.ENUM_TYPE_DEFINITION) return undefined;
    const given = this.settings.resolvers[typeName] ?? {};
    const members = new Map<string, Constant>();
    for (const { value: name } of (definition.values ?? []).map((member) => member.name)) {
      const stored: unknown = Object.hasOwn(given, name) ? given[name] : name;
      if (!isConstant(stored)) return undefined;
      members.set(name, stored);
    }
    return members;
  }

  /** A scalar of the user's may be stored in any way, so it has none. */
  typeOf(property: Property): ValueType | undefined {
    const members = this.members(property);
    if (members) return enumType(members);
    const { builtIn } = property;
    return builtIn && !this.settings.resolvers[builtIn] ? BUILT_IN_TYPES[builtIn] : undefined;
  }

  /** A value of the type definitions as a write would store it. */
  constant(property: Property, node: ConstValueNode): Cypher | undefined {
    if (node.kind === Kind.LIST) {
      const items = node.values.map((item) => this.constant(property, item));
      return items.every((item) => item !== undefined) ? list(items) : undefined;
    }
    const { builtIn, typeName } = property;
    const member = node.kind === Kind.ENUM ? this.members(property)?.get(node.value) : undefined;
    if (member !== undefined) return literal(member);
    if (this.settings.resolvers[typeName]) return undefined;
    const scalar = builtIn && SCALARS.get(builtIn);
    const value = scalar ? scalar.parseLiteral(node) : valueFromASTUntyped(node);
    const parser = builtIn && PARSERS[builtIn];
    if (parser) return cypher`${parser}(${literal(String(value))})`;
    if (!isConstant(value)) return undefined;
    return builtIn === "Float" && Number.isInteger(value) ? cypher`toFloat(${literal(String(value))})` : literal(value);
  }
}
