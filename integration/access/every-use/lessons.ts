// What the walk knows of each part of a schema. It fails on a part that has no lesson, so a new feature adds a line here.
//
// A lesson is given the part's meaning and the scope that the parts around it have set. It returns any of:
//   needs    the rights that a use of the part needs, by docs/security.md
//   scope    what the parts inside it should know
//   value    its value, where the sample for its type will not do
//   beside   the optional fields or arguments next to it that it has no effect without
//   inside   its own optional arguments that must be given
//   unknown  the required fields next to it must name a node that does not exist
// or a list of those, for a part that has several uses. A part that names no field has the lesson `nothing`: the walk
// still goes on into its own fields.
import { identitiesOf } from "../../../src/model/identities.js";
import { Kind } from "graphql";
import { GLOBAL_ID, KEYS, right } from "./gallery.js";

const RULES = ["filter", "validate"];

/** `@authentication` is always asked. `rules` are the kinds of `@authorization` that are asked too. */
const need = (holder, operation, rules) => ({ right: right(holder, operation), operation, rules });
const ofType = (type, operation) => (type.kind === "node" ? [need(type.name, operation, [])] : []);
const lookup = (fields) => fields.map((field) => need(field, "READ", RULES));

/** An interface's field stands for that of each implementation, and a global id for the property in it. */
function ofField(field, operation, rules = RULES) {
  const { owner, name } = field.kind === "globalId" ? field.of : field;
  return (owner.kind === "interface" ? owner.members : [owner]).map((type) =>
    need(`${type.name}.${name}`, operation, type.kind === "node" ? rules : []),
  );
}

function required(owner, selectionSet, rules) {
  return (selectionSet?.selections ?? []).flatMap((selection) => {
    if (selection.kind !== Kind.FIELD) throw new Error("Teach `required` to read fragments.");
    const field = owner.fields.get(selection.name.value);
    return [...ofField(field, "READ", rules), ...required(field.target, selection.selectionSet, RULES)];
  });
}

/** Whoever creates a node sees it in the response, if `@authentication` lets them. */
function selects(field, operations, { isNew }) {
  const rules = isNew ? [] : RULES;
  const needs = [
    ...operations.flatMap((operation) => ofField(field, operation, rules)),
    ...ofType(field.owner, "READ"),
    ...required(field.owner, field.requirement?.selectionSet, rules),
  ];
  return { needs, scope: { isNew: false } };
}

const nothing = () => ({});
const nameNoField = (names) => Object.fromEntries(names.split(" ").map((name) => [name, nothing]));

/** `@authorization` does not apply to events. */
const inEvent = ({ field }) => ({
  needs: [
    ...["READ", "SUBSCRIBE"].flatMap((operation) => ofField(field, operation, [])),
    ...ofType(field.owner, "SUBSCRIBE"),
    ...(field.leaf ? ofType(field.owner, "READ") : []),
  ],
});
const reads = ({ field }, { isEvent }) => (isEvent ? inEvent({ field }) : { needs: ofField(field, "READ") });
const searches = (type, names) => lookup(names.map((name) => `${type.name}.${name}`));

const NESTED = {
  create: "CREATE_RELATIONSHIP",
  connect: "CREATE_RELATIONSHIP",
  connectOrCreate: "CREATE_RELATIONSHIP",
  disconnect: "DELETE_RELATIONSHIP",
  delete: "DELETE_RELATIONSHIP",
  update: "UPDATE",
};
/** `sets` is the operation that setting a property needs from here on. */
const writesThrough = (field, write) => ({
  needs: ofField(field, NESTED[write]),
  scope: { through: undefined, write, isNew: write === "create", sets: write === "update" ? "UPDATE" : "CREATE" },
});
/** Beneath a relationship field these name a write. Elsewhere they hold further relationship fields. */
const write = (name) => (_, scope) => (scope.through ? writesThrough(scope.through, name) : {});

/** By the `kind` of an output field's meaning. */
export const OUTPUTS = {
  root: ({ entity }) => ({ needs: ofType(entity, "READ") }),
  field: ({ field }, scope) =>
    selects(field, field.owner.operation === "mutation" ? ["CREATE", "UPDATE", "DELETE"] : ["READ"], scope),
  connection: ({ field }, scope) => {
    const { needs } = selects(field, ["READ"], scope);
    return { needs, scope: { isNew: false, toAggregate: selects(field, ["AGGREGATE"], scope).needs } };
  },
  aggregate: ({ field }, scope) => selects(field, ["AGGREGATE", "READ"], scope),
  measures: ({ field }, scope) => selects(field, ["AGGREGATE", "READ"], scope),
  measure: nothing,
  part: ({ part }, { toAggregate = [] }) => ({ needs: part === "aggregate" ? toAggregate : [] }),
  fulltext: ({ entity, index }) => ({ needs: searches(entity, index.fields) }),
  vector: ({ entity, index }) => ({ needs: searches(entity, [index.property]), inside: ["vector"] }),
  globalNode: () => ({ needs: lookup(GLOBAL_ID.fields), scope: { returns: GLOBAL_ID.type, id: `"${GLOBAL_ID.id}"` } }),
  mutation: ({ mutation, entity }) => ({
    needs: mutation === "upsert" ? [] : ofType(entity, mutation.toUpperCase()),
    scope: { mutation, isNew: mutation === "create", sets: mutation === "create" ? "CREATE" : "UPDATE" },
  }),
};

/** By the `kind` of the meaning of a subscription or of a field in its payload. */
export const EVENTS = {
  topic: ({ type }) => ({ needs: ofType(type, "SUBSCRIBE"), scope: { isEvent: true } }),
  value: inEvent,
  // Beneath `entity` all is an ordinary read, made when an event is delivered.
  entity: ({ type }) => ({ needs: ofType(type, "READ"), scope: { isEvent: false, isDelivered: true } }),
  relationship: inEvent,
  ...nameNoField("previous subject related relationships fieldName event timestamp"),
};

/** A part of a compound key finds a node only with the other parts. */
function restOfIdentity(field) {
  const { properties } = identitiesOf(field.owner).find((identity) => identity.properties.includes(field));
  return properties.filter((other) => other !== field).map(({ name }) => name);
}

/** By the `kind` of an input field's meaning. */
export const INPUTS = {
  compare: (meaning, scope) => ({
    ...reads(meaning, scope),
    value: meaning.field.kind === "globalId" ? `"${GLOBAL_ID.id}"` : undefined,
    beside: meaning.identifying ? restOfIdentity(meaning.field) : undefined,
  }),
  related: reads,
  aggregateFilter: reads,
  measure: (meaning, scope) => (meaning.field ? reads(meaning, scope) : {}),
  sort: reads,
  sortThrough: reads,
  change: ({ field }, { sets }) => ({
    needs: [...ofField(field, sets, sets === "CREATE" ? ["validate"] : RULES), ...ofType(field.owner, sets)],
  }),
  nested: ({ field, write }) => (write ? writesThrough(field, write) : { scope: { through: field } }),
  ...nameNoField("and or not side only typename score hops"),
};

/** By name, the arguments and input fields that carry no meaning. */
export const PLAIN_INPUTS = {
  ...Object.fromEntries(Object.keys(NESTED).map((name) => [name, write(name)])),
  where: (_, { through }) => ({ beside: through ? ["update"] : [], scope: { through: undefined } }),
  onCreate: () => ({ unknown: true, scope: { isNew: true, sets: "CREATE" } }),
  onUpdate: () => ({ scope: { sets: "UPDATE" } }),
  id: (_, { id }) => ({ value: id }),
  representations: (_, { representation }) => ({ value: `[${representation}]` }),
  from: () => ({ beside: ["eq"] }),
  after: () => ({ value: "null" }),
  offset: () => ({ value: "0" }),
  // The `fulltext` argument has a field for each index.
  fulltext: nothing,
  names: () => ({ needs: lookup(["Mural.name"]) }),
  ...nameNoField("input node edge sort options fields limit first directed overwrite phrase vector by"),
  ...nameNoField("point distance longitude latitude height"),
};

/** By name, the output fields that carry no meaning. */
export const PLAIN_OUTPUTS = {
  _entities: () =>
    KEYS.map(({ type, key, fields }) => ({
      needs: lookup(fields),
      scope: { returns: type, representation: `{ __typename: "${type}", ${key} }` },
    })),
  ...nameNoField("_service sdl hasNextPage hasPreviousPage startCursor endCursor longitude latitude height crs srid"),
  ...nameNoField("bookmark nodesCreated nodesDeleted relationshipsCreated relationshipsDeleted"),
};

/** By scalar type: a value that the graph holds, and one that it does not. */
export const SAMPLES = {
  String: [`"old"`, `"new"`],
  ID: [`"old"`, `"new"`],
  Int: ["1", "2"],
  Float: ["1.0", "2.0"],
  Boolean: ["true", "true"],
  DateTime: [`"2001-01-01T00:00:00Z"`, `"2002-01-01T00:00:00Z"`],
};
