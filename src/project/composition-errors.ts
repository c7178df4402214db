import {
  getLocation,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  parse,
  type GraphQLError,
  type NameNode,
  type Source,
  type TypeDefinitionNode,
  type TypeExtensionNode,
} from "graphql";
import { fieldsOrValuesOf } from "../model/definitions.js";
import { pluralOf } from "../model/names.js";
import type { Member } from "./supergraph.js";

/** A subgraph as it goes into composition. */
export type Part = Member & { readonly sdl: string };

type TypeNode = TypeDefinitionNode | TypeExtensionNode;
type Coordinate = readonly [type: string, member?: string];

function typesIn(sources: readonly (Source | string)[]): TypeNode[] {
  return sources
    .flatMap((source) => parse(source, { allowLegacyFragmentVariables: true }).definitions)
    .filter((node) => isTypeDefinitionNode(node) || isTypeExtensionNode(node));
}

/** Composition points into the emitted SDL. This finds the lines of the user's own files that it came from. */
class Origins {
  readonly #written: TypeNode[];
  readonly #emitted: TypeNode[];

  constructor(readonly part: Part) {
    this.#written = typesIn(part.sources);
    this.#emitted = typesIn([part.sdl]);
  }

  #coordinateAt(offset: number): Coordinate[] {
    const holds = ({ loc }: Pick<TypeNode, "loc">): boolean => !!loc && loc.start <= offset && offset < loc.end;
    const type = this.#emitted.find(holds);
    return type ? [[type.name.value, fieldsOrValuesOf(type).find(holds)?.name.value]] : [];
  }

  /** A generated name holds the name of the type that it is made from, or its plural. */
  #origin([typeName, member]: Coordinate): NameNode | undefined {
    const namedIn = (name: string): TypeNode[] => {
      const holds = (part: string): boolean => name.toLowerCase().includes(part.toLowerCase());
      return this.#written
        .filter(({ name: { value } }) => holds(value) || holds(pluralOf(value)))
        .sort((a, b) => b.name.value.length - a.name.value.length);
    };
    const memberOf = (types: TypeNode[]): NameNode | undefined =>
      types.flatMap(fieldsOrValuesOf).find(({ name }) => name.value === member)?.name;
    const own = this.#written.filter(({ name }) => name.value === typeName);
    const isRoot = /^(Query|Mutation|Subscription)$/.test(typeName);
    const generated = own.length > 0 && !isRoot ? [] : namedIn(isRoot ? (member ?? "") : typeName);
    return memberOf(own) ?? generated[0]?.name ?? own[0]?.name;
  }

  places({ message, nodes = [] }: GraphQLError): string[] {
    const { name } = this.part;
    const pointed = nodes.flatMap(({ loc }) => (loc?.source.name === name ? this.#coordinateAt(loc.start) : []));
    const quoted = [...message.matchAll(/["`]([A-Za-z]\w*)(?:\.(\w+))?[^"`\s]*["`]/g)].map(
      ([, type = "", member]): Coordinate => [type, member],
    );
    const isNamed = message.includes(`"${name}"`) || message.startsWith(`[${name}]`);
    const told = quoted.filter(([type]) => isNamed && this.#emitted.some((each) => each.name.value === type));
    return (pointed.length > 0 ? pointed : told.slice(0, 1)).flatMap((coordinate) => {
      const loc = this.#origin(coordinate)?.loc;
      if (!loc) return [];
      const { line, column } = getLocation(loc.source, loc.start);
      return `${loc.source.name}:${line}:${column}`;
    });
  }
}

const SHARING =
  "An entity belongs to one subgraph: write it as `extend type` with its @key in the others. Or mark what is shared @shareable.";

/** One mistake fails every type that is generated from its line, so those are told once. */
export function describeFailures(errors: readonly GraphQLError[], parts: readonly Part[]): string {
  const origins = parts.map((part) => new Origins(part));
  const groups = new Map<string, GraphQLError[]>();
  for (const error of errors) {
    const places = [...new Set(origins.flatMap((each) => each.places(error)))];
    const file = parts.find(({ name }) => error.message.startsWith(`[${name}]`))?.sources[0]?.name;
    const heading = places.join("\n") || (file ?? "");
    groups.set(heading, [...(groups.get(heading) ?? []), error]);
  }
  const paragraphs = [...groups].map(([heading, group]) => {
    const lines = group.slice(0, 3).flatMap(({ message }) => message.split("\n"));
    if (group.length > 3) lines.push(`And ${group.length - 3} more that come from the same place.`);
    if (group.some(({ extensions }) => extensions.code === "INVALID_FIELD_SHARING")) lines.push(SHARING);
    return [heading, ...lines.map((line) => `  ${line}`)].filter(Boolean).join("\n");
  });
  return paragraphs.join("\n\n");
}
