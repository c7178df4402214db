import {
  GraphQLError,
  execute,
  getNamedType,
  isObjectType,
  isRequiredArgument,
  parse,
  print,
  validate,
  type DocumentNode,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type SelectionSetNode,
} from "graphql";
import { outputMeaning } from "../model/meaning.js";
import type { NodeType } from "../model/model.js";
import { Omitted, checkWheres } from "../plan/write/empty-where.js";
import { isMap, isRecord } from "../scalars/json.js";

/** `{ name }` as text or parsed. Fragments may follow it. */
export type SelectionSet = string | DocumentNode | SelectionSetNode;

export type Method = "find" | "aggregate" | "create" | "update" | "delete";
export type RootField = GraphQLField<unknown, unknown>;

/** The root field behind a model's method, and the field beneath it that holds the result, if one does. */
export interface Target {
  readonly operation: "query" | "mutation";
  readonly field: RootField;
  readonly within?: string;
}

const MOST_DOCUMENTS = 1000;

/** One schema's root fields, run as operations. */
export class Operations {
  readonly types: NodeType[] = [];
  readonly #fields = new Map<string, RootField>();
  readonly #documents = new Map<string, DocumentNode>();

  constructor(readonly schema: GraphQLSchema) {
    for (const root of [schema.getQueryType(), schema.getMutationType()]) {
      for (const field of Object.values(root?.getFields() ?? {})) {
        const meaning = outputMeaning(field);
        if (meaning?.kind === "root") this.#fields.set(`${meaning.entity.name} ${meaning.root}`, field);
        if (meaning?.kind === "mutation" && meaning.mutation === "delete") this.types.push(meaning.entity);
        if (meaning?.kind === "mutation") this.#fields.set(`${meaning.entity.name} ${meaning.mutation}`, field);
      }
    }
  }

  target({ name }: NodeType, method: Method): Target {
    const field = this.#fields.get(`${name} ${method === "find" ? "list" : method}`);
    if (field) return { operation: method === "find" || method === "aggregate" ? "query" : "mutation", field };
    // In version 7's spelling an aggregate is part of the connection.
    const connection = method === "aggregate" && this.#fields.get(`${name} connection`);
    if (connection) return { operation: "query", field: connection, within: "aggregate" };
    throw new Error(`${name} has no ${method}.`);
  }

  #document(source: string): DocumentNode {
    let document = this.#documents.get(source);
    if (document) return document;
    const [mistake] = validate(this.schema, (document = parse(source)));
    if (mistake) throw detached(mistake);
    if (this.#documents.size >= MOST_DOCUMENTS) this.#documents.clear();
    this.#documents.set(source, document);
    return document;
  }

  async run(
    { operation, field, within }: Target,
    values: Readonly<Record<string, unknown>>,
    selectionSet: SelectionSet,
    around: { readonly contextValue: unknown; readonly rootValue: unknown },
  ): Promise<unknown> {
    for (const [name, value] of Object.entries(values)) {
      const argument = field.args.find((arg) => arg.name === name);
      if (!argument && value != null)
        throw new Error(
          `${field.name} has no argument "${name}". It takes ${field.args.map((arg) => arg.name).join(", ")}.`,
        );
      if (argument && operation === "mutation") checkWheres(name, markOmitted(value, name), argument.type);
    }
    const given = field.args.filter((arg) => values[arg.name] !== undefined || isRequiredArgument(arg));
    const list = (each: (arg: GraphQLArgument) => string): string =>
      given.length > 0 ? `(${given.map(each).join(", ")})` : "";
    const variables = list(({ name, type }) => `$${name}: ${String(type)}`);
    const call = field.name + list(({ name }) => `${name}: $${name}`);
    const [selection, fragments] = split(selectionSet);
    const source = `${operation} ${variables} { result: ${call} ${within ? `{ ${within} ${selection} }` : selection} } ${fragments}`;
    const variableValues = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
    const { data, errors } = await execute({
      schema: this.schema,
      document: this.#document(source),
      variableValues,
      ...around,
    });
    if (errors?.[0]) throw detached(errors[0]);
    return within ? (data?.result as Record<string, unknown>)[within] : data?.result;
  }
}

/** An error with a path would keep it when a resolver throws it on, and the client never wrote our operation. */
function detached({ message, extensions, originalError }: GraphQLError): GraphQLError {
  return new GraphQLError(message, { extensions, originalError });
}

function markOmitted(value: unknown, path: string): unknown {
  if (value === undefined) return new Omitted(`The value at ${path}`);
  if (Array.isArray(value)) return value.map((item, index) => markOmitted(item, `${path}[${index}]`));
  if (!isRecord(value) || !isMap(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, markOmitted(item, `${path}.${key}`)]));
}

/** A selection set's text, and that of the fragments after it. */
export function split(given: SelectionSet): [selection: string, fragments: string] {
  if (typeof given === "string" && !/\bfragment\s/.test(given)) return [`${given}\n`, ""];
  const node = typeof given === "string" ? parse(given) : given;
  if (!("definitions" in node)) return [print(node), ""];
  const operation = node.definitions.find((definition) => "operation" in definition);
  if (!operation || !("selectionSet" in operation))
    throw new Error("A selectionSet needs a selection, such as { name }.");
  const fragments = node.definitions.filter((definition) => definition !== operation);
  return [print(operation.selectionSet), fragments.map(print).join("\n")];
}

export function resultType({ field, within }: Target): GraphQLNamedType | undefined {
  const type = getNamedType(field.type);
  return within && isObjectType(type) ? getNamedType(type.getFields()[within]?.type) : type;
}
