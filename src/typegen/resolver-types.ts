import {
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isObjectType,
  isScalarType,
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLInputObjectType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
} from "graphql";
import type { Entity, Field, Model, Owner } from "../model/model.js";
import { fieldsOf } from "../model/navigate.js";
import { textReaderOf } from "../scalars/as-text.js";
import { isTemporalType } from "../scalars/built-in.js";
import { jsonLeaf, selectionType } from "./selection-type.js";
import { HEADER, enumValues, inputMembers, primitive, record, union, wrapped, type Member, type Naming } from "./typescript.js";
import { printWriteTypes } from "./write-types.js";

type Definition = GraphQLField<unknown, unknown>;

const PRELUDE = `${HEADER}
import type { GraphQLResolveInfo, GraphQLScalarType } from "graphql";
import type * as neo4j from "neo4j-driver";
import type { Neo4jGraphQLContext, Validator } from "neo4j-subgraph-kit";

declare const node: unique symbol;

/** A node out of required data. Return it, and the client's selection on it is fetched. */
export interface Stored<Name extends string> {
  readonly [node]?: Name;
}

type Awaitable<T> = T | PromiseLike<T>;
type Call<Source, Args, Context, Result> = (
  source: Source,
  args: Args,
  context: Context,
  info: GraphQLResolveInfo,
) => Awaitable<Result>;

export type Resolver<Source, Args, Context, Result> =
  | Call<Source, Args, Context, Result>
  | { resolve: Call<Source, Args, Context, Result> };

export type Subscriber<Args, Context, Result> = {
  subscribe: Call<unknown, Args, Context, AsyncIterable<unknown>>;
  resolve?: Call<any, Args, Context, Result>;
};

type Inspector<Value, Context, Result> = (value: Value, context: Context, info: GraphQLResolveInfo) => Awaitable<Result>;`;

/** The module that `generateTypes` gives. Of the generated types it holds only those that a resolver can meet. */
class ResolverTypes {
  readonly #inputs = new Set<GraphQLInputObjectType>();
  readonly #results = new Set<GraphQLObjectType>();
  readonly #sources = new Map<string, Member[]>();

  constructor(
    private readonly model: Model,
    private readonly schema: GraphQLSchema,
  ) {}

  /** Arguments arrive parsed, so the kit's scalars are the driver's values. */
  readonly #input: Naming = (type) => {
    if (isInputObjectType(type)) {
      this.#inputs.add(type);
      return `Inputs["${type.name}"]`;
    }
    if (type.name === "BigInt") return "neo4j.Integer";
    if (textReaderOf(type)) return "string";
    if (isTemporalType(type.name))
      return `neo4j.${type.name}<${type.name === "Duration" ? "number | neo4j.Integer" : "number"}>`;
    return primitive(type) ?? enumValues(type) ?? "unknown";
  };

  readonly #result: Naming = (type) => {
    if (isAbstractType(type)) return union(this.schema.getPossibleTypes(type).map(this.#result));
    if (isObjectType(type)) {
      this.#results.add(type);
      return `Results["${type.name}"]`;
    }
    if (type.name === "Int" || type.name === "Float") return "number | neo4j.Integer";
    if (type.name === "ID" || type.name === "BigInt") return "string | number | bigint | neo4j.Integer";
    if (isTemporalType(type.name))
      return `string | ${/^Date(Time)?$/.test(type.name) ? "Date | " : ""}neo4j.${type.name}<number | neo4j.Integer>`;
    return primitive(type) ?? enumValues(type) ?? "unknown";
  };

  #returned(type: GraphQLOutputType): string {
    return wrapped(type, this.#result, {
      nothing: "null | undefined",
      list: (item) => `ReadonlyArray<Awaitable<${item}>>`,
    });
  }

  #source(field: Field, definition: Definition): string {
    const { owner } = field;
    if (owner.kind === "root") return "unknown";
    if (field.kind !== "computed" && !field.requires) return `{ ${field.name}: ${wrapped(definition.type, jsonLeaf)} }`;

    const requirement = field.kind === "computed" ? field.requirement : undefined;
    const fetches = field.kind === "computed" && !field.terminating && this.model.entities.has(field.typeName);
    const mark = ({ name }: GraphQLNamedType): string | undefined =>
      fetches && this.model.entities.has(name) ? `Stored<"${name}">` : undefined;
    const type = selectionType(
      { schema: this.schema, fragments: requirement?.fragments ?? {}, mark },
      this.schema.getType(owner.name) as GraphQLCompositeType,
      [requirement?.selectionSet, field.requires].filter((set) => set !== undefined),
    );
    this.#sources.set(owner.name, [...(this.#sources.get(owner.name) ?? []), { name: field.name, type }]);
    return `Sources["${owner.name}"]["${field.name}"]`;
  }

  #fieldResolvers(owner: Owner): Member[] {
    const definitions = (this.schema.getType(owner.name) as GraphQLObjectType).getFields();
    return fieldsOf(owner).flatMap((field): Member | [] => {
      const definition = definitions[field.name];
      if (!definition || (field.kind !== "computed" && !field.leaf && !field.requires)) return [];
      const args = record(inputMembers(definition.args, this.#input, "received"));
      const rest = `${args}, Context, ${this.#returned(definition.type)}`;
      const streams = owner.kind === "root" && owner.operation === "subscription";
      const type = streams ? `Subscriber<${rest}>` : `Resolver<${this.#source(field, definition)}, ${rest}>`;
      return { name: field.name, description: definition.description, type };
    });
  }

  #entityResolvers(entity: Entity): Member[] {
    const { name, members, keys } = entity;
    const type = this.schema.getType(name) as GraphQLCompositeType;
    const resolvers: Member[] = [
      entity.kind === "node"
        ? { name: "__isTypeOf", type: "Inspector<any, Context, boolean>" }
        : {
            name: "__resolveType",
            type: `Inspector<any, Context, ${union([...members.map((member) => `"${member.name}"`), "undefined"])}>`,
          },
    ];
    if (keys.length === 0) return resolvers;
    const byKey = keys.map(({ fields }) => selectionType({ schema: this.schema, fragments: {} }, type, [fields]));
    const external = fieldsOf(entity)
      .filter((field) => field.external)
      .map((field) => ({ name: field.name, type: "unknown", optional: true }));
    const representation = `${record([{ name: "__typename", type: `"${name}"` }, ...external])} & (${union(byKey)})`;
    return [
      ...resolvers,
      { name: "__resolveReference", type: `Inspector<${representation}, Context, ${this.#returned(type)}>` },
    ];
  }

  #resolversOf(name: string): string | undefined {
    const type = this.schema.getType(name);
    if (isScalarType(type)) return 'GraphQLScalarType | Partial<ReturnType<GraphQLScalarType["toConfig"]>>';
    if (isEnumType(type)) return `{ [Value in ${jsonLeaf(type)}]?: unknown }`;
    const [owner, entity] = [this.model.owners.get(name), this.model.entities.get(name)];
    if (!type || (!owner && !entity)) return undefined;
    const members = [
      ...(owner && owner.kind !== "interface" ? this.#fieldResolvers(owner) : []),
      ...(entity ? this.#entityResolvers(entity) : []),
    ];
    return record(members.map((member) => ({ ...member, optional: true })));
  }

  /** Which of an object's fields the client selects is not known, so each may be left out. */
  #resultOf(type: GraphQLObjectType): string {
    const fields = Object.values(type.getFields()).filter(
      ({ name }) => this.model.owners.get(type.name)?.fields.has(name) ?? true,
    );
    const object = record([
      { name: "__typename", type: `"${type.name}"`, optional: true },
      ...fields.map(({ name, type }) => ({ name, type: `Awaitable<${this.#returned(type)}>`, optional: true })),
    ]);
    if (!this.model.entities.has(type.name)) return object;
    return `neo4j.Node<number | bigint | neo4j.Integer> | Stored<"${type.name}"> | (Stored<"${type.name}"> & ${object})`;
  }

  print(): string {
    const resolvers = [...this.model.definitions.types.keys()].flatMap((name) => {
      const type = this.#resolversOf(name);
      return type ? { name, type, optional: true } : [];
    });
    // Printing a type adds those that it names to the set that is being walked.
    const [results, inputs]: [Member[], Member[]] = [[], []];
    for (const type of this.#results) results.push({ name: type.name, type: this.#resultOf(type) });
    for (const type of this.#inputs)
      inputs.push({
        name: type.name,
        type: record(inputMembers(Object.values(type.getFields()), this.#input, "received")),
      });
    const sources = [...this.#sources].map(([name, members]) => ({ name, type: record(members) }));
    return `${[
      PRELUDE,
      `/** What each computed field's resolver gets as its source: its requirement, as JSON. */\nexport interface Sources ${record(sources)}`,
      `/** The input types in resolvers' arguments. */\nexport interface Inputs ${record(inputs)}`,
      `/** What a resolver may return for each object type. */\nexport interface Results ${record(results)}`,
      `export interface Resolvers<Context = Neo4jGraphQLContext> ${record(resolvers)}`,
      ...printWriteTypes(this.model, this.schema),
    ].join("\n\n")}\n`;
  }
}

/** `schema` is the view with nothing hidden, since a requirement may name hidden fields. */
export function printResolverTypes(model: Model, schema: GraphQLSchema): string {
  return new ResolverTypes(model, schema).print();
}
