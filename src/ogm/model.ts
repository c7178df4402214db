import { getNamedType, isLeafType, isObjectType, type GraphQLNamedType } from "graphql";
import type { Integer } from "neo4j-driver";
import { outputMeaning } from "../model/meaning.js";
import type { NodeType } from "../model/model.js";
import { fieldsOf } from "../model/navigate.js";
import type { Neo4jGraphQLContext } from "../options.js";
import { isPointType } from "../scalars/built-in.js";
import { isRecord, withPlainIntegers } from "../scalars/json.js";
import { resultType, split, type Method, type Operations, type SelectionSet, type Target } from "./operations.js";

/** Without generated types, or a type argument, nothing more is known of a result. */
type Result = Record<string, unknown>;

/** A filter, spelt as in the generated API. */
export interface GraphQLWhereArg {
  [filter: string]: unknown;
  AND?: GraphQLWhereArg[];
  OR?: GraphQLWhereArg[];
  NOT?: GraphQLWhereArg;
}

/** A field to sort by, with its direction. */
export type GraphQLSortArg = Record<string, "ASC" | "DESC">;

/** The sort and paging of a model's `find`. */
export interface GraphQLOptionsArg {
  limit?: number | Integer;
  offset?: number | Integer;
  sort?: GraphQLSortArg[];
}

/** The result of a model's `delete`. */
export interface DeleteInfo {
  nodesDeleted: number;
  relationshipsDeleted: number;
}

/** What each method takes beside the arguments of its root field. */
export interface CallOptions {
  context?: Neo4jGraphQLContext | object;
  rootValue?: unknown;
  /** Accepted for the sake of `@neo4j/graphql-ogm`'s callers, and not read. */
  args?: unknown;
}

interface Selecting extends CallOptions {
  selectionSet?: SelectionSet;
}

/** @internal */
export interface Backing {
  readonly type: NodeType;
  readonly operations: Operations;
  /** The context that a call's own is laid over. */
  readonly context?: object;
}

function storedValues(type: NodeType): string {
  const names = fieldsOf(type).filter(
    ({ kind, leaf, builtIn }) => kind === "property" && leaf && !isPointType(builtIn),
  );
  return `{ ${names.map(({ name }) => name).join(" ") || "__typename"} }`;
}

/** `true` on a field that has parts asks for all of them. */
function aggregateSelection(type: GraphQLNamedType | undefined, wanted: unknown): string {
  const fields = isObjectType(type) ? type.getFields() : {};
  const parts = isRecord(wanted) ? Object.entries(wanted) : Object.keys(fields).map((name) => [name, true] as const);
  const selections = parts.flatMap(([name, inner]) => {
    const beneath = Object.hasOwn(fields, name) ? getNamedType(fields[name]?.type) : undefined;
    if (!beneath) throw new Error(`Cannot query field "${name}" on type "${String(type)}".`);
    return !inner ? [] : isLeafType(beneath) ? name : `${name} ${aggregateSelection(beneath, inner)}`;
  });
  return `{ ${selections.join(" ") || "__typename"} }`;
}

/** Reads and writes the nodes of one type. Get it from `ogm.model(name)`. */
export class Model {
  /** What is selected of a node when a call gives no `selectionSet`. At first that is every stored value but points. */
  selectionSet: SelectionSet | undefined;
  readonly #back: () => Backing;

  readonly name: string;

  /** @internal */
  constructor(name: string, back: () => Backing) {
    this.name = name;
    this.#back = back;
  }

  async #run<T>(
    method: Method,
    { context, rootValue, args: _args, selectionSet, ...values }: Selecting,
    select: (target: Target, node: SelectionSet) => SelectionSet,
  ): Promise<T> {
    const { type, operations, context: base } = this.#back();
    const target = operations.target(type, method);
    const contextValue: unknown =
      base && context ? Object.create(base, Object.getOwnPropertyDescriptors(context)) : (base ?? context ?? {});
    const selection = selectionSet || select(target, this.selectionSet ?? storedValues(type));
    return (await operations.run(target, values, selection, { contextValue, rootValue })) as T;
  }

  #write<T>(method: "create" | "update", options: Selecting): Promise<T> {
    return this.#run(method, options, ({ field }, node) => {
      const response = getNamedType(field.type);
      const nodes = Object.values(isObjectType(response) ? response.getFields() : {}).find((each) => {
        const meaning = outputMeaning(each);
        return meaning?.kind === "part" && meaning.part === "nodes";
      });
      const [selection, fragments] = split(node);
      return `{ ${nodes?.name} ${selection} } ${fragments}`;
    });
  }

  /** Takes the arguments of the type's list field: `options` in version 5's spelling, and its parts in version 7's. */
  find<T = Result[]>(
    options: Selecting &
      GraphQLOptionsArg & { where?: GraphQLWhereArg; fulltext?: unknown; options?: GraphQLOptionsArg } = {},
  ): Promise<T> {
    const paging = (["options", "limit", "offset"] as const).map(
      (name) => [name, withPlainIntegers(options[name])] as const,
    );
    return this.#run("find", { ...options, ...Object.fromEntries(paging) }, (_target, node) => node);
  }

  /** A `selectionSet` here is on the whole response: `{ teas { name } info { nodesCreated } }`. */
  create<T = Result>(options: Selecting & { input?: unknown } = {}): Promise<T> {
    return this.#write("create", options);
  }

  update<T = Result>(
    options: Selecting & { where?: GraphQLWhereArg } & {
      [Write in "update" | "connect" | "disconnect" | "create" | "connectOrCreate" | "delete"]?: unknown;
    } = {},
  ): Promise<T> {
    return this.#write("update", options);
  }

  delete(options: CallOptions & { where?: GraphQLWhereArg; delete?: unknown } = {}): Promise<DeleteInfo> {
    return this.#run("delete", options, () => "{ nodesDeleted relationshipsDeleted }");
  }

  /** `aggregate` names what to work out: `{ count: true, price: { min: true } }`. */
  aggregate<T = Result>({
    aggregate,
    ...options
  }: CallOptions & { where?: GraphQLWhereArg; fulltext?: unknown; aggregate: object }): Promise<T> {
    return this.#run("aggregate", options, (target) => aggregateSelection(resultType(target), aggregate));
  }
}
