import fc from "fast-check";
import { EDGES, NODES, PROPERTIES, TYPES, fieldsIn, membersOf } from "./model.js";

// What a mutation does, with no word on how it is spelt. A value is left open, as `{ among }`, so that one shape
// runs with many values and is planned once.

const { constant, constantFrom, record } = fc;
const sometimes = (arbitrary, weight = 1) =>
  fc.oneof({ arbitrary, weight }, { arbitrary: constant(undefined), weight: 1 });
const upTo = (maxLength, arbitrary, minLength = 0) => fc.array(arbitrary, { minLength, maxLength });
const valueOf = (property) => ({ among: PROPERTIES[property].values });

const COMPARISONS = { name: ["eq", "eq", "in"], count: ["eq", "gt", "lt", "null"], nick: ["eq"], size: ["eq", "gt"] };
const OPERATORS = {
  count: ["increment", "decrement"],
  total: ["increment", "decrement"],
  ratio: ["add", "subtract", "multiply", "divide"],
  tags: ["push", "pop"],
};

function comparison(properties) {
  const all = properties.flatMap((property) =>
    (COMPARISONS[property] ?? []).map((operator) => {
      if (operator === "null") return { property, operator: "eq", value: null };
      return {
        property,
        operator,
        value: operator === "in" ? [valueOf(property), valueOf(property)] : valueOf(property),
      };
    }),
  );
  return constantFrom(...all);
}

const initialValues = (properties) =>
  fc
    .subarray(properties.filter((name) => name !== "name"))
    .map((some) =>
      [...properties.filter((name) => name === "name"), ...some].map((property) => ({
        property,
        value: valueOf(property),
      })),
    );

function changes(properties, least = 0) {
  const all = properties.flatMap((property) => [
    { property, operator: "set", value: valueOf(property) },
    ...(property === "name" ? [] : [{ property, operator: "set", value: null }]),
    ...(OPERATORS[property] ?? []).map((operator) => ({
      property,
      operator,
      value: operator === "pop" ? { among: [1, 1, 2, 5] } : valueOf(property),
    })),
  ]);
  const mostly = fc.uniqueArray(constantFrom(...all), { minLength: least, maxLength: 2, selector: (c) => c.property });
  return fc.oneof({ arbitrary: mostly, weight: 12 }, upTo(2, constantFrom(...all), 2));
}

/** Something for the relationship's properties. A declared relationship has it for each type of them. */
function onEdge({ edge, edges }, make) {
  if (edge) return make(EDGES[edge]);
  return edges
    ? record({ byType: record(Object.fromEntries(edges.map((name) => [name, make(EDGES[name])]))) })
    : constant(undefined);
}

/** The mutations that the rival of a version takes. Only 5 has top-level writes, and 7 has no connectOrCreate or overwrite. */
export function mutations(api) {
  const onCreate = ["create", "connect", ...(api === 7 ? [] : ["connectOrCreate"])];
  const topLevel = [...onCreate, "disconnect", "delete"];

  function filter(type) {
    const plain = comparison(TYPES[type].properties);
    const toNodes = fieldsIn(api, type).filter(([, field]) => field.type && NODES[field.target]);
    const related = toNodes.map(([field, { list, target }]) =>
      record({
        field: constant(field),
        quantifier: list ? constantFrom("some", "none") : constant(undefined),
        where: comparison(TYPES[target].properties),
      }),
    );
    return fc.oneof(
      { arbitrary: plain, weight: 12 },
      record({ not: plain }),
      record({ or: upTo(2, plain, 2) }),
      ...related,
    );
  }

  function write(operation, owner, field, target, depth) {
    const relationship = TYPES[owner].relationships[field];
    const declared = TYPES[TYPES[owner].implements]?.relationships[field] ?? relationship;
    const newEdge = sometimes(onEdge(relationship, initialValues), 2);
    const where = record({
      node: sometimes(filter(target), 5),
      edge: sometimes(sometimes(onEdge(declared, comparison))),
    });
    const further = () => writes(target, [operation], depth - 1);
    const parts = {
      create: () => ({
        edge: newEdge,
        node: constantFrom(...membersOf(target)).chain((type) => newNode(type, depth - 1, 0, relationship.type)),
      }),
      connect: () => ({
        edge: newEdge,
        where: record({ node: sometimes(filter(target), 8) }),
        duplicate: api !== 7 && NODES[relationship.target] ? constantFrom(false, false, false, true) : constant(false),
        further: further(),
      }),
      connectOrCreate: () => ({
        edge: newEdge,
        key: constant({ property: "code", value: { among: PROPERTIES.code.values.slice(0, 5) } }),
        values: initialValues(TYPES[target].properties),
      }),
      update: () => ({
        where,
        edge: sometimes(onEdge(relationship, (names) => changes(names, 1))),
        node: sometimes(change(target, depth - 1), 5),
      }),
      disconnect: () => ({ where, further: further() }),
      delete: () => ({ where, further: further() }),
    }[operation]();
    // `joined` puts a write in the same input object as the one before it, where the library decides their order.
    return record({ joined: fc.boolean(), ...parts }).map((rest) => ({ operation, owner, field, target, ...rest }));
  }

  /** Some writes along the relationships of a type. Several often share a field, which is where order shows. */
  function writes(owner, operations, depth, least = 0) {
    if (depth <= 0) return constant([]);
    const along = ([field, { target }]) => {
      const possible = (TYPES[target].kind === "union" ? membersOf(target) : [target]).flatMap((type) =>
        operations
          .filter((operation) => operation !== "connectOrCreate" || TYPES[type].properties.includes("code"))
          .map((operation) => [operation, type]),
      );
      const one = constantFrom(...possible).chain(([operation, type]) => write(operation, owner, field, type, depth));
      return fc.oneof({ arbitrary: upTo(1, one, 1), weight: depth > 1 ? 2 : 6 }, upTo(3, one, 2));
    };
    return constantFrom(...(least > 0 ? [1, 1, 1, 2] : [0, 0, 1]))
      .chain((count) => upTo(count, constantFrom(...fieldsIn(api, owner)).chain(along), count))
      .map((lists) => lists.flat());
  }

  function newNode(type, depth, least, reachedBy = undefined) {
    const needed = fieldsIn(api, type).filter(([, field]) => field.required && field.type !== reachedBy);
    const supplied = needed.map(([field, { target }]) =>
      sometimes(write("connectOrCreate", type, field, target, 0), 8),
    );
    return record({
      type: constant(type),
      values: initialValues(NODES[type].properties),
      writes: fc.tuple(writes(type, onCreate, depth, least), ...supplied).map((all) => all.flat().filter(Boolean)),
    });
  }

  // The rivals give an interface's lists no operators.
  function change(type, depth, least = 0) {
    return record({
      values: changes(NODES[type]?.properties ?? ["name", "count"]),
      writes: writes(type, [...topLevel, "update", "update"], depth, least),
    });
  }

  function mutation([form, type, depth]) {
    const where = sometimes(filter(type), 6);
    const parts = {
      create: () => ({ nodes: upTo(2, newNode(type, depth, 1), 1) }),
      update: () => ({ where, node: change(type, depth, 1) }),
      topLevel: () => ({ where, node: sometimes(change(type, 1)), writes: writes(type, topLevel, depth, 1) }),
      delete: () => ({ where, writes: writes(type, ["delete"], depth, 1) }),
    }[form]();
    return record(parts).map((rest) => ({ operation: form === "topLevel" ? "update" : form, type, ...rest }));
  }

  const forms = [
    "create",
    "create",
    "update",
    "update",
    "update",
    "update",
    "delete",
    ...(api === 5 ? ["topLevel", "topLevel"] : []),
  ];
  return fc.noBias(
    fc
      .tuple(
        constantFrom(...forms),
        constantFrom("Person", "Person", ...Object.keys(NODES)),
        constantFrom(1, 2, 2, 2, 3),
      )
      .chain(mutation),
  );
}

/** The mutation with a value chosen for each that was left open. */
export function withValues(shape, choose) {
  if (typeof shape !== "object" || shape === null) return shape;
  if (Array.isArray(shape)) return shape.map((item) => withValues(item, choose));
  if (shape.among) return choose(shape.among);
  return Object.fromEntries(Object.entries(shape).map(([key, value]) => [key, withValues(value, choose)]));
}

/** Every nested write of a mutation, at any depth. */
export function writesIn({ nodes = [], node = [], writes = [], further = [] }) {
  const own = [...writes, ...further];
  return [...own, ...[own, nodes, node].flat().flatMap(writesIn)];
}
