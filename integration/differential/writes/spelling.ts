import { NODES, TYPES } from "./model.js";

// How each version of the API spells the mutations of mutations.ts.

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
const given = (object) => {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
};
const groups = (items, key) => {
  const all = {};
  for (const item of items) (all[item[key]] ??= []).push(item);
  return all;
};

const SPELLINGS = {
  5: {
    term: (name, operator, value) => ({
      [["eq", "set", undefined].includes(operator) ? name : `${name}_${operator.toUpperCase()}`]: value,
    }),
    update: (where, update) => ({ where, update }),
  },
  6: {
    term: (name, operator, value) => ({ [operator ? `${name}_${operator.toUpperCase()}` : name]: value }),
    update: (where, update) => ({ update: given({ where, ...update }) ?? {} }),
  },
  7: {
    term: (name, operator, value) => ({
      [name]: { [{ increment: "add", decrement: "subtract" }[operator] ?? operator]: value },
    }),
    update: (where, update) => ({ update: given({ where, ...update }) ?? {} }),
  },
};

const INPUTS = {
  where: "Where",
  update: "UpdateInput",
  create: "RelationInput",
  connect: "ConnectInput",
  connectOrCreate: "ConnectOrCreateInput",
  disconnect: "DisconnectInput",
  delete: "DeleteInput",
};
const CREATED = "nodesCreated relationshipsCreated";
const DELETED = "nodesDeleted relationshipsDeleted";

function argumentsOf({ nodes, where, node, writes = [] }, spelling) {
  /** Comparisons, changes or, with no operator, initial values. */
  function properties(terms) {
    if (!terms || terms.byType) return terms && mapValues(terms.byType, properties);
    const spellTerm = ({ property, operator, value }) =>
      operator ? spelling.term(property, operator, value) : { [property]: value };
    return Object.assign({}, ...[terms].flat().map(spellTerm));
  }

  function filter(of) {
    if (of?.not) return { NOT: filter(of.not) };
    if (of?.or) return { OR: of.or.map(filter) };
    return of?.field ? spelling.term(of.field, of.quantifier, filter(of.where)) : properties(of);
  }

  const sides = (of) => given({ node: filter(of.node), edge: properties(of.edge) });
  const newNode = (of) => ({ ...properties(of.values), ...byField(of.writes, byOperation) });
  const change = (of) => of && { ...properties(of.values), ...byField(of.writes, updates) };

  function spellWrite(write) {
    const { operation, target } = write;
    const edge = properties(write.edge);
    if (operation === "create")
      return given({ edge, node: NODES[target] ? newNode(write.node) : { [write.node.type]: newNode(write.node) } });
    if (operation === "update") return given({ edge, node: change(write.node) }) ?? {};
    if (operation === "connectOrCreate")
      return { where: { node: properties(write.key) }, onCreate: given({ edge, node: properties(write.values) }) };
    const overwrite = write.duplicate ? false : undefined;
    return given({ edge, overwrite, where: sides(write.where), [operation]: byField(write.further, items) }) ?? {};
  }

  const relationshipOf = ([{ owner, field }]) => TYPES[owner].relationships[field];
  // A to-one field takes one write of each kind.
  const items = (own) => (relationshipOf(own).list ? own.map(spellWrite) : spellWrite(own[0]));
  const byOperation = (own) => mapValues(groups(own, "operation"), items);

  function updateObject(own) {
    const update = own.find(({ operation }) => operation === "update");
    const others = byOperation(own.filter(({ operation }) => operation !== "update"));
    return given({ ...others, ...(update && spelling.update(sides(update.where), spellWrite(update))) });
  }

  function updates(own) {
    if (!relationshipOf(own).list) return updateObject(own);
    const objects = [];
    for (const write of own) {
      if (!write.joined || objects.length === 0) objects.push([]);
      objects.at(-1).push(write);
    }
    return objects.map(updateObject);
  }

  function byField(all, spellField) {
    const spellOne = (own) =>
      TYPES[relationshipOf(own).target].kind === "union"
        ? mapValues(groups(own, "target"), spellField)
        : spellField(own);
    return given(mapValues(groups(all, "field"), spellOne));
  }

  const topLevel = mapValues(groups(writes, "operation"), (own) => byField(own, items));
  return given({ input: nodes?.map(newNode), where: filter(where), update: change(node), ...topLevel }) ?? {};
}

/** The operation for a mutation. Every argument is a variable. */
export function spell(mutation, api) {
  const { operation, type } = mutation;
  const { plural, relationships } = NODES[type];
  const variableValues = argumentsOf(mutation, SPELLINGS[api]);
  const names = Object.keys(variableValues);
  const list = (print) => (names.length > 0 ? `(${names.map(print).join(", ")})` : "");
  const variables = list((name) => `$${name}: ${name === "input" ? `[${type}CreateInput!]!` : type + INPUTS[name]}`);
  const field = operation + plural[0].toUpperCase() + plural.slice(1) + list((name) => `${name}: $${name}`);
  const written = `nodes: ${plural} { name count related: ${Object.keys(relationships)[0]} { name } }`;
  const selection =
    operation === "delete" ? DELETED : `${written} info { ${CREATED} ${operation === "update" ? DELETED : ""} }`;
  return { source: `mutation ${variables} { result: ${field} { ${selection} } }`, variableValues };
}
