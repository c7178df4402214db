import {
  getNamedType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  parse,
  type ASTNode,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type Source,
  type TypeDefinitionNode,
  type TypeExtensionNode,
} from "graphql";
import { fieldsOfType, typesUsedBy } from "../../augment/builders.js";
import { fieldsOrValuesOf } from "../../model/definitions.js";
import { positionOf, type Position } from "../../model/diagnostic.js";
import { originOf, outputMeaning, type Origin } from "../../model/meaning.js";
import type { Entity, Field, Model } from "../../model/model.js";
import { coordinate, globalIdOf, nodeTypes } from "../../model/navigate.js";
import { modelOf, type Part } from "../part.js";

export type TypeNode = TypeDefinitionNode | TypeExtensionNode;
export type Coordinate = readonly [type: string, member?: string];

/** The line of the user's that a type or field of a subgraph's SDL comes from. */
export interface Cause {
  readonly position?: Position;
  /** The user's type or field, such as `Book` or `Book.reviews`. */
  readonly name: string;
  /** The type that it is, or is a field of. */
  readonly entity?: Entity;
  /** The field, where it is one. */
  readonly field?: Field;
  /** What was generated from it, unless the user wrote the thing itself. A `built-in` is a scalar or a point. */
  readonly generated?: "type" | "built-in" | "root field" | "subscription or search" | "node field" | "field";
}

function typesIn(sources: readonly (Source | string)[]): TypeNode[] {
  return sources
    .flatMap((source) => parse(source, { allowLegacyFragmentVariables: true }).definitions)
    .filter((node) => isTypeDefinitionNode(node) || isTypeExtensionNode(node));
}

function causeIn(origin: Exclude<Origin, "shared"> | Field): Cause {
  const position = positionOf(origin.definition);
  if (!("owner" in origin))
    return { position, name: origin.definition.name.value, entity: "members" in origin ? origin : undefined };
  // The `id` of `@relayId` has no line of its own.
  if (origin.kind === "globalId") return { ...causeIn(origin.of), generated: "field" };
  const { owner } = origin;
  return { position, name: coordinate(origin), field: origin, entity: "members" in owner ? owner : undefined };
}

/** Composition speaks of a subgraph's SDL. This leads from there back to the user's own files. */
export class Origins {
  /** The types of the subgraph's SDL. */
  readonly published: readonly TypeNode[];
  readonly model: Model | undefined;
  readonly #written: readonly TypeNode[];

  constructor(readonly part: Part) {
    this.published = typesIn([part.sdl]);
    this.#written = typesIn(part.sources);
    this.model = modelOf(part);
  }

  publishes([type, member]: Coordinate): boolean {
    return this.published.some(
      (node) =>
        node.name.value === type && (!member || fieldsOrValuesOf(node).some(({ name }) => name.value === member)),
    );
  }

  /** Whether it has the type as an entity, and does not say that another subgraph owns it. */
  mayOwn(type: string): boolean {
    const isKeyed = ({ name, directives = [] }: TypeNode): boolean =>
      name.value === type && directives.some((directive) => /(^|__)key$/.test(directive.name.value));
    return this.published.some(isKeyed) && !this.model?.entities.get(type)?.foreign;
  }

  coordinateAt(offset: number): Coordinate | undefined {
    const holds = ({ loc }: ASTNode): boolean => !!loc && loc.start <= offset && offset < loc.end;
    const type = this.published.find(holds);
    return type && [type.name.value, fieldsOrValuesOf(type).find(holds)?.name.value];
  }

  causeOf([typeName, member]: Coordinate): Cause | undefined {
    const type = this.model && this.part.schema?.getType(typeName);
    const written = this.#written.filter(({ name }) => name.value === typeName);
    const isRoot = Object.values(this.model?.definitions.rootNames ?? {}).includes(typeName);
    if (type && written.length === 0 && !isRoot) return this.#causeOfType(type);

    const node = written.flatMap(fieldsOrValuesOf).find(({ name }) => name.value === member);
    const field = type && fieldsOfType(type).find(({ name }) => name === member);
    const cause = field && this.#causeOfField(field);
    if (node) return cause ?? { position: positionOf(node), name: `${typeName}.${member}` };
    if (cause) return { generated: "field", ...cause };
    return (
      written[0] && { position: positionOf(written[0]), name: typeName, entity: this.model?.entities.get(typeName) }
    );
  }

  #causeOfField(field: GraphQLField<unknown, unknown> | GraphQLInputField): Cause | undefined {
    if (!("args" in field)) return undefined;
    const meaning = outputMeaning(field);
    if (meaning?.kind === "globalNode") {
      const [id] = this.model ? nodeTypes(this.model).flatMap((type) => globalIdOf(type) ?? []) : [];
      return id && { ...causeIn(id), generated: "node field" };
    }
    if (meaning?.kind === "root" || meaning?.kind === "mutation")
      return { ...causeIn(meaning.entity), generated: "root field" };
    if (meaning && "field" in meaning) return causeIn(meaning.field);
    // A subscription is known by the type of its events.
    const origin = meaning && "entity" in meaning ? meaning.entity : originOf(getNamedType(field.type));
    return typeof origin === "object" ? { ...causeIn(origin), generated: "subscription or search" } : undefined;
  }

  /** One of the kit's own types, such as `PageInfo`, is there for whatever uses it first. */
  #causeOfType(type: GraphQLNamedType): Cause | undefined {
    const generated = originOf(type) ? "type" : "built-in";
    const types = Object.values(this.part.schema?.getTypeMap() ?? {});
    const reached = new Set([type]);
    for (const used of reached) {
      const origin = originOf(used);
      if (typeof origin === "object") return { ...causeIn(origin), generated };
      for (const user of types)
        for (const field of fieldsOfType(user)) {
          const uses = typesUsedBy(field).includes(used);
          const cause = uses && !originOf(user) ? this.#causeOfField(field) : undefined;
          if (cause) return { ...cause, generated };
          if (uses) reached.add(user);
        }
    }
    return undefined;
  }
}
