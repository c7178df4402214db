import camelCase from "camelcase";
import pluralize from "pluralize";
import { SCALARS } from "../scalars/built-in.js";
import type { Graph, LabelSet, Property } from "./graph.js";
import { namer, quoted, typeNamer } from "./names.js";

function typeOf({ types }: Property): string | undefined {
  const names = new Set(types.map((type) => type.replace(/^(Long|Integer)/, "BigInt").replace(/^Double/, "Float")));
  if (names.has("Float")) names.delete("BigInt");
  const [, scalar = "", isList] = /^(\w+?)(Array)?$/.exec([...names].join()) ?? [];
  return SCALARS.has(scalar) ? (isList ? `[${scalar}!]` : scalar) : undefined;
}

class TypeText {
  readonly #lines: string[] = [];
  readonly #fieldName = namer();
  hasFields = false;

  constructor(
    readonly name: string,
    private readonly directives: string,
    properties: readonly Property[],
  ) {
    // Names that are valid as they stand are served first, so that they stay.
    const order = ({ name }: Property): string => Number(!/^[A-Za-z]\w*$/.test(name)) + name;
    for (const property of properties.toSorted((a, b) => (order(a) < order(b) ? -1 : 1))) {
      const { name, types, mandatory } = property;
      const type = typeOf(property);
      if (!type) this.#lines.push(`# ${quoted(name)} is left out: it is stored as ${types.join(" and ")}.`);
      else
        this.add(name.replace(/^(AND|OR|NOT)$/, "$1_"), (field) => {
          return `${type}${mandatory ? "!" : ""}${field === name ? "" : ` @alias(property: ${quoted(name)})`}`;
        });
    }
  }

  add(wish: string, rest: (name: string) => string): void {
    const name = this.#fieldName(wish);
    this.#lines.push(`${name}: ${rest(name)}`);
    this.hasFields = true;
  }

  toString(): string {
    return `type ${this.name} ${this.directives} {\n${this.#lines.map((line) => `  ${line}\n`).join("")}}`;
  }
}

/** A type also matches the nodes that have more labels than its own, so its fields must suit those too. */
function propertiesOf(node: LabelSet, all: readonly LabelSet[]): Property[] {
  const matched = all.filter(({ labels }) => node.labels.every((label) => labels.includes(label)));
  return node.properties.map(({ name }) => {
    const found = matched.map(({ properties }) => properties.find((each) => each.name === name));
    const types = [...new Set(found.flatMap((each) => each?.types ?? []))];
    return { name, types, mandatory: found.every((each) => each?.mandatory) };
  });
}

/** Comments on what the type definitions cannot say. */
export function notesOn({ placeholderLabels }: Graph): string[] {
  return placeholderLabels.map(
    (label) => `# The label ${quoted(label)} is left out: @node would read it as a value from the request.`,
  );
}

/** The names are those that `@neo4j/introspector` gives, except where GraphQL or the generated API would refuse one. */
export function printTypeDefinitions({ labelSets: all, relationships }: Graph): string[] {
  const labels = all.flatMap((node) => node.labels);
  const count = (label: string): number => labels.filter((each) => each === label).length;
  const typeNames = typeNamer(labels);

  const types = new Map<LabelSet, TypeText>();
  for (const node of all) {
    const [rarest = "", ...others] = node.labels.toSorted((a, b) => count(a) - count(b));
    const name = typeNames.ofNode(rarest);
    const given =
      name === rarest && others.length === 0 ? "" : `(labels: [${[rarest, ...others].map(quoted).join(", ")}])`;
    types.set(node, new TypeText(name, `@node${given}`, propertiesOf(node, all)));
  }

  const edges = relationships.map(({ type, properties, paths }) => {
    const edge = new TypeText(typeNames.ofEdge(type), "@relationshipProperties", properties);
    const link = (other: TypeText, direction: string) => (): string =>
      `[${other.name}!]! @relationship(type: ${quoted(type)}, direction: ${direction}${edge.hasFields ? `, properties: "${edge.name}"` : ""})`;
    const word = type.replace(/[\s/()\\`]/g, "");
    for (const path of paths) {
      const [from, to] = [types.get(path.from), types.get(path.to)];
      if (!from || !to) continue;
      from.add(camelCase(word + pluralize(to.name)), link(to, "OUT"));
      to.add(camelCase(pluralize(from.name) + word), link(from, "IN"));
    }
    return edge;
  });
  const kept = [...types.values(), ...edges].filter(({ hasFields }) => hasFields);
  return kept.sort((a, b) => (a.name < b.name ? -1 : 1)).map(String);
}
