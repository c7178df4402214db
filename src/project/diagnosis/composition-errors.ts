import type { GraphQLError } from "graphql";
import { formatPosition, type Diagnostic } from "../../model/diagnostic.js";
import type { Part } from "../part.js";
import { Origins, type Coordinate } from "./origins.js";
import { remedies, yielding, type Party } from "./remedies.js";

/** A party to one error, with what the error says of its subgraph's SDL. */
interface Mention extends Party {
  readonly coordinate: Coordinate;
  /** Whether the error is that another subgraph has the same name in another form. */
  readonly clashes: boolean;
}

/** Some errors point at their nodes, and others only quote a name. */
function coordinatesIn({ message, nodes = [] }: GraphQLError, origins: Origins): Coordinate[] {
  const { name } = origins.part;
  const pointed = nodes
    .map(({ loc }) => (loc?.source.name === name ? origins.coordinateAt(loc.start) : undefined))
    .filter((each) => each !== undefined);
  if (pointed.length > 0 || !(message.includes(`"${name}"`) || message.startsWith(`[${name}]`))) return pointed;
  return [...message.matchAll(/["`]([A-Za-z]\w*)(?:\.(\w+))?[^"`\s]*["`]/g)]
    .map(([, type = "", member]): Coordinate => [type, member])
    .filter(([type]) => origins.publishes([type]))
    .slice(0, 1);
}

function mentionsIn(error: GraphQLError, origins: Origins, all: readonly Origins[]): Mention[] {
  const code = String(error.extensions.code);
  return coordinatesIn(error, origins).flatMap((coordinate) => {
    const found = origins.causeOf(coordinate);
    if (!found) return [];
    // The user writes a relationship, and its arguments are generated.
    const ofArguments = found.field?.kind === "relationship" && code.includes("ARGUMENT");
    const cause = ofArguments ? { generated: "field" as const, ...found } : found;
    const name: Coordinate =
      cause.generated === "type" || cause.generated === "built-in" ? [coordinate[0]] : coordinate;
    const isShared = all.some((other) => other !== origins && other.publishes(name));
    return { origins, cause, coordinate: name, clashes: isShared && code !== "SATISFIABILITY_ERROR" };
  });
}

const SHARING =
  "An entity belongs to one subgraph: write it as `extend type` with its @key in the others. Or mark what is shared @shareable.";

/** Says which generated names clash, and what they are generated from. */
function generatedFrom({ origins, cause }: Party, clashes: readonly Mention[]): string {
  const own = clashes.filter((each) => each.origins === origins && each.cause.generated);
  const names = new Set(
    own.map(({ coordinate: [type, member], cause: { name } }) => {
      const written = member ? `${type}.${member}` : type;
      return written === name ? `the arguments of ${name}` : written;
    }),
  );
  const more = names.size > 3 ? ` and ${names.size - 3} more` : "";
  return `"${origins.part.name}" generates ${[...names].slice(0, 3).join(", ")}${more} from ${cause.name}.`;
}

function explain(errors: readonly GraphQLError[], mentions: readonly Mention[], all: readonly Origins[]): Diagnostic {
  const lines = errors.slice(0, 3).map(({ message }) => message);
  if (errors.length > 3) lines.push(`And ${errors.length - 3} more that come from the same place.`);
  const clashes = mentions.filter((each) => each.clashes);
  const party = yielding(clashes);
  if (party) lines.push(generatedFrom(party, clashes));
  const kinds = new Set(clashes.flatMap(({ origins, cause }) => (origins === party?.origins && cause.generated) || []));
  const isUnshared = errors.some(({ extensions }) => extensions.code === "INVALID_FIELD_SHARING");
  const fix = party ? remedies(party, kinds, all) : isUnshared ? SHARING : undefined;

  const [first, ...related] = new Map(
    mentions.flatMap(({ cause: { position } }) => (position ? [[formatPosition(position), position] as const] : [])),
  ).values();
  const file = all.find(({ part }) => errors[0]?.message.startsWith(`[${part.name}]`))?.part.sources[0]?.name;
  return { severity: "error", message: lines.join("\n"), ...(first ?? { file }), related, fix };
}

/** One mistake fails every type that is generated from its line, so those are told once. */
export function explainFailures(errors: readonly GraphQLError[], parts: readonly Part[]): Diagnostic[] {
  const all = parts.map((part) => new Origins(part));
  const groups = new Map<string, { errors: GraphQLError[]; mentions: Mention[] }>();
  for (const error of errors) {
    const mentions = all.flatMap((origins) => mentionsIn(error, origins, all));
    const places = new Set(mentions.map(({ cause }) => formatPosition(cause.position ?? {})));
    const key = [...places].join("\n") || error.message;
    const group = groups.get(key) ?? { errors: [], mentions: [] };
    group.errors.push(error);
    group.mentions.push(...mentions);
    groups.set(key, group);
  }
  return [...groups.values()].map((group) => explain(group.errors, group.mentions, all));
}
