import fc from "fast-check";
import neo4j from "neo4j-driver";

const relationship = (type, direction, target, more = {}) => ({ type, direction, target, list: false, ...more });
const many = (type, direction, target, edge = undefined) => relationship(type, direction, target, { list: true, edge });

/**
 * Each property's type, and the few values that it takes, so that filters and keys often meet. One that is `written`
 * is in no graph until a mutation stores it.
 */
export const PROPERTIES = {
  name: { type: "String!", values: ["a", "b", "c"] },
  count: { type: "Int", values: [0, 1, 1, 2, 2, 3, -1, 2147483647] },
  ratio: { type: "Float", values: [0.5, 2, -1.5, 4, 0] },
  tags: { type: "[String!]", values: [[], ["x"], ["x", "y"], ["z", "x", "y"]] },
  nick: { type: "String", directive: '@alias(property: "stored_nick")', key: "stored_nick", values: ["p", "q"] },
  size: { type: "Int", directive: "@default(value: 7)", values: [1, 2] },
  code: { type: "String", directive: "@unique", values: [..."klmnopqrstuv"] },
  total: { type: "BigInt", values: ["0", "-3", "9007199254740993"] },
  at: {
    type: "DateTime",
    written: true,
    values: ["2031-03-02T06:00:00.250100+05:45", "1969-12-31T23:59:59.999Z", "2031-03-02T06:00:00"],
  },
  span: { type: "Duration", written: true, values: ["P1Y2M3DT4.5S", "PT-90S"] },
  spot: {
    type: "Point",
    written: true,
    values: [
      { longitude: -179.5, latitude: 0 },
      { longitude: 4, latitude: 52, height: -3 },
    ],
  },
};

export const EDGES = { Tie: ["count", "tags"], Note: ["nick", "size", "at"] };

export const NODES = {
  Person: {
    plural: "people",
    properties: ["name", "count", "ratio", "tags", "nick", "code"],
    generated: "touched: DateTime @timestamp(operations: [UPDATE])",
    relationships: {
      knows: many("KNOWS", "OUT", "Person", "Tie"),
      likes: many("LIKES", "OUT", "Work", "Tie"),
      owns: many("OWNS", "OUT", "Thing", "Note"),
      home: relationship("LIVES_IN", "OUT", "Town", { edge: "Note" }),
      favourite: relationship("FAVOURS", "OUT", "Work"),
      prize: relationship("WON", "OUT", "Thing"),
    },
  },
  Town: {
    plural: "towns",
    properties: ["name", "count", "size", "code", "at"],
    generated: "id: ID @id",
    relationships: {
      residents: many("LIVES_IN", "IN", "Person", "Note"),
      films: many("MADE_IN", "IN", "Film"),
      twin: relationship("TWIN", "OUT", "Town"),
    },
  },
  Film: {
    plural: "films",
    implements: "Work",
    properties: ["name", "count", "tags", "span", "spot"],
    generated: "made: DateTime @timestamp(operations: [CREATE])",
    relationships: {
      fans: many("LIKES", "IN", "Person", "Tie"),
      critics: many("REVIEWED", "IN", "Person", "Tie"),
      studio: relationship("MADE_IN", "OUT", "Town", { required: true }),
    },
  },
  Show: {
    plural: "shows",
    implements: "Work",
    properties: ["name", "count", "tags", "ratio", "total"],
    generated: 'mark: String @populatedBy(callback: "mark", operations: [CREATE, UPDATE])',
    relationships: { fans: many("LIKES", "IN", "Person", "Tie"), critics: many("RATED", "IN", "Person", "Note") },
  },
};

export const TYPES = {
  ...NODES,
  Work: {
    kind: "interface",
    members: ["Film", "Show"],
    properties: ["name", "count", "tags"],
    relationships: {
      fans: { target: "Person", list: true, edges: ["Tie"] },
      critics: { target: "Person", list: true, edges: ["Tie", "Note"] },
    },
  },
  Thing: { kind: "union", members: ["Show", "Town"] },
};

export const membersOf = (type) => TYPES[type].members ?? [type];

/** Every relationship field of a node type, with its owner and name. */
export const FIELDS = Object.entries(NODES).flatMap(([owner, { relationships }]) =>
  Object.entries(relationships).map(([name, field]) => ({ owner, name, ...field })),
);

const printProperties = (names) =>
  names.map((name) => `${name}: ${PROPERTIES[name].type} ${PROPERTIES[name].directive ?? ""}`).join("\n");

function printRelationship([name, { type, direction, target, list, required, edge }]) {
  const directive = type
    ? `@relationship(type: "${type}", direction: ${direction}${edge ? `, properties: "${edge}"` : ""})`
    : "@declareRelationship";
  return `${name}: ${list ? `[${target}!]!` : required ? `${target}!` : target} ${directive}`;
}

/** The relationship fields of a type under a version. 7.6 cannot write along a to-one field. */
export const fieldsIn = (api, type) =>
  Object.entries(TYPES[type].relationships).filter(([, { list }]) => list || api !== 7);

function printType(api, name) {
  const { kind = "type", members, properties, generated = "", implements: parent } = TYPES[name];
  if (kind === "union") return `union ${name} = ${members.join(" | ")}`;
  return `${kind} ${name} ${parent ? `implements ${parent}` : ""} ${NODES[name] ? "@node" : ""} {
    ${printProperties(properties)} ${generated} ${fieldsIn(api, name).map(printRelationship).join("\n")} }`;
}

export function typeDefsFor(api) {
  const edges = Object.entries(EDGES).map(
    ([name, names]) => `type ${name} @relationshipProperties { ${printProperties(names)} }`,
  );
  const text = [...Object.keys(TYPES).map((name) => printType(api, name)), ...edges].join("\n");
  return api === 7 ? text.replaceAll("@unique", "") : text;
}

export const features = {
  populatedBy: { callbacks: { mark: (input) => `marked ${JSON.stringify(input?.name ?? "")}` } },
};

export const CONSTRAINTS = ["Person", "Town"].map(
  (type) => `CREATE CONSTRAINT FOR (n:${type}) REQUIRE n.code IS UNIQUE`,
);

/** Turns whole numbers into choices. */
export function chooser(numbers) {
  let index = 0;
  return (options) => options[numbers[index++ % numbers.length] % options.length];
}

export const choices = (length) => fc.noBias(fc.array(fc.nat(5039), { minLength: length, maxLength: length }));

const OUTGOING = [
  ...FIELDS.filter(({ direction }) => direction === "OUT"),
  ...FIELDS.filter(({ name }) => name === "critics"),
];

function storedProperties(names, choose, index) {
  const given = names.filter(
    (name) => name === "name" || (!PROPERTIES[name].written && choose([1, 1, 1, 1, 1, 1, 1, 0])),
  );
  return Object.fromEntries(
    given.map((name) => {
      const { key = name, type, values } = PROPERTIES[name];
      const value = name === "code" ? values[index] : choose(values);
      return [key, type.endsWith("Int") ? neo4j.int(value) : value];
    }),
  );
}

/** A small graph whose to-one fields are in order. It has loops and, now and then, parallel relationships. */
export const graphs = choices(150).map((numbers) => {
  const choose = chooser(numbers);
  const nodes = Object.entries(NODES).flatMap(([label, { properties }]) =>
    Array.from({ length: choose(label === "Person" ? [2, 3, 4] : [1, 2, 2]) }, (_, index) => ({
      label,
      properties: storedProperties(properties, choose, index),
    })),
  );
  const indexesOf = (type) => nodes.flatMap(({ label }, index) => (membersOf(type).includes(label) ? [index] : []));
  const links = OUTGOING.flatMap(({ owner, type, direction, target, list, required, edge }) =>
    indexesOf(owner).flatMap((here) => {
      const ends = Array.from({ length: required ? 1 : choose(list ? [0, 1, 2, 3] : [0, 1]) }, () =>
        choose(indexesOf(target)),
      );
      return (choose([1, 1, 1, 1, 1, 1, 0]) ? [...new Set(ends)] : ends).map((there) => ({
        type,
        from: direction === "OUT" ? here : there,
        to: direction === "OUT" ? there : here,
        properties: storedProperties(EDGES[edge] ?? [], choose, 0),
      }));
    }),
  );
  return { nodes, links };
});
