// Turns the names in a graph into ones that GraphQL and the generated API allow.
import { pascalCase, pluralOf } from "../model/names.js";
import { SCALARS } from "../scalars/built-in.js";

const RESERVED = /^(Query|Mutation|Subscription|Node|PageInfo|(Create|Update|Delete)Info|SortDirection|QueryOptions)$/;
const GENERATED = /^(Where|Options|Sort|Edge|\w*Input|\w*Connection|AggregateSelection|EventPayload)$/;

export const quoted = (text: string): string => JSON.stringify(text);

export const withoutAccents = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "");

/** Hands out names that GraphQL allows, each one once. */
export function namer(keyOf: (name: string) => string = (name) => name): (wish: string) => string {
  const taken = new Set<string>();
  return (wish) => {
    const plain = withoutAccents(wish).replace(/\W+/g, "_");
    const base = plain.replace(/^_*$/, "unnamed").replace(/^(_{2,}|(?=\d))/, "_");
    let name = base;
    for (let count = 2; taken.has(keyOf(name)); count++) name = `${base}${count}`;
    taken.add(keyOf(name));
    return name;
  };
}

export interface TypeNamer {
  ofNode(wish: string): string;
  /** The name for the properties of a relationship type. */
  ofEdge(type: string): string;
}

/** Hands out type names that clash with nothing that is built in, or generated for the types in `all`. */
export function typeNamer(all: readonly string[]): TypeNamer {
  const unique = namer((name) => pluralOf(name).toLowerCase());
  const clashes = (name: string): boolean =>
    RESERVED.test(name) ||
    SCALARS.has(name) ||
    all.some((other) => name.startsWith(other) && GENERATED.test(name.slice(other.length)));
  return {
    ofNode: (wish) => unique(clashes(wish) ? `${wish}Node` : wish),
    ofEdge: (type) => unique(`${pascalCase(type)}Properties`),
  };
}
