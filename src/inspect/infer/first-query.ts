// A query that shows an inferred schema at work: a few of the best connected nodes, with their neighbours.
import { parse, print } from "graphql";
import { pluralOf } from "../../model/names.js";
import type { Draft, DraftNode, DraftProperties, DraftRelationship } from "./draft.js";
import { likelihood } from "./identity.js";

const MOST_RELATIONSHIPS = 4;

/** Three properties, by preference ones that tell a reader which node it is. */
function telling({ name, properties }: DraftProperties & { readonly name: string }): string {
  const shown = properties.filter(({ type, isSecret }) => !isSecret && !/^\[|Point/.test(type));
  const isName = (field: string): number => Number(/(name|title)$/i.test(field));
  const ranked = shown.toSorted((a, b) => likelihood(a, name) - likelihood(b, name) || isName(b.name) - isName(a.name));
  const names = ranked.slice(0, 3).map((property) => property.name);
  return names.join(" ") || "__typename";
}

/** `limit` spells the arguments that cut a list short, which differ between versions of the API. */
export function firstQuery({ nodes }: Draft, limit: (count: number) => string): string {
  const isBetter = (a: DraftNode, b: DraftNode): boolean =>
    (a.relationships.length - b.relationships.length || a.count - b.count) > 0;
  const root = nodes.reduce((best, node) => (isBetter(node, best) ? node : best));
  const related = ({ name, target, isList, edge }: DraftRelationship): string => {
    const node = nodes.find((each) => each.name === target);
    const fields = `{ ${node ? telling(node) : "__typename"} }`;
    if (edge) return `${name}Connection(first: 5) { edges { properties { ${telling(edge)} } node ${fields} } }`;
    return isList ? `${name}(${limit(5)}) ${fields}` : `${name} ${fields}`;
  };
  const neighbours = root.relationships.slice(0, MOST_RELATIONSHIPS).map(related);
  const query = `query Tour { ${pluralOf(root.name)}(${limit(3)}) { ${telling(root)} ${neighbours.join(" ")} } }`;
  return `${print(parse(query))}\n`;
}
