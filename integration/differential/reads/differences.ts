/** The input fields on which we differ from the rival on purpose. `docs/migration.md` explains each. */
const INPUTS = {
  "quantifiers over an interface or union range over all related nodes together": ({ field, path }) =>
    (/(_|^)(ALL|SINGLE|all|single)$/.test(field.name) && /crafts|sights/.test([path.at(-1), field.name].join())) ||
    /^(crafts|sights)\w*_NOT$/.test(field.name),
  "a filter on a union needs a node of any member that it names, where 5.12 needs one of each": ({
    field,
    path,
    api,
  }) =>
    field.name === "Ferry" && path.slice(1).some((name) => name.startsWith(api === 7 ? "sightsConnection" : "sights")),
  "node_NOT and edge_NOT negate, where 5.12 ignores the NOT": ({ field }) => /^(node|edge)_NOT$/.test(field.name),
  "_NOT on a @cypher field negates, where 5.12 ignores it": ({ field }) => /^jobs_NOT/.test(field.name),
  "an aggregate within a filter on a @cypher field holds, where 5.12 drops the whole filter": ({ field, path }) =>
    /Aggregate$/.test(field.name) && path.some((name) => /^(ports|latest)(_|$)/.test(name)),
  "all the parts of one item of a connection's OR must hold, where the rival needs any one": ({
    parent,
    field,
    path,
  }) => /Connection(Filter|Where)$/.test(parent.name) && path.at(-1) === "OR" && field.name !== "node",
  "a condition on a @cypher field within a connection's logic keeps its neighbours, where 7.6 drops them": ({
    field,
    path,
    api,
  }) =>
    api === 7 && /^(jobs|ports|latest)/.test(field.name) && /Connection\w*,.*\b(AND|OR|NOT),node\b/.test(path.join()),
  "a list over a union has each node once, where 7.6 repeats it if the filter names one member": ({
    parent,
    path,
    api,
  }) => api === 7 && parent.name === "SightWhere" && path.join() === "sights",
  "a Duration is found in a list, where 5.12 finds none": ({ field, path }) =>
    /^trip_(NOT_)?IN$/.test(field.name) || (field.name === "in" && path.at(-1) === "trip"),
  "an interface's aggregate takes every filter, where 5.12 crashes on some": ({ parent, field, path }) =>
    /Aggregate$|^(crafts|powereds)Connection$/.test(path[0]) &&
    /^(Craft|Powered)Where$/.test(parent.name) &&
    /^(crew|typename)/.test(field.name),
};

export function isListedDifference(parent, field, path, api) {
  return Object.values(INPUTS).some((applies) => applies({ parent, field, path, api }));
}

/** The fields that cannot be compared beneath a field with these arguments. */
export function listedSelections(args) {
  // In a connection's aggregate, 7.6 keeps only the first condition on a side that stands within AND, OR or NOT.
  return /\b(AND|OR|NOT): \[?\{.*\b(node|edge):/.test(args) ? ["aggregate"] : [];
}

/** What must be selected beneath a field for the rival to answer it rightly. */
export function neededSelections(type, args) {
  // Over an interface or union, 7.6 takes parallel relationships for one if what is selected of them is equal.
  if (/^Sailor(Crafts|Sights)Connection$/.test(type.name)) return "edges { properties { uid } }";
  // 5.12 sorts a nested list by an `@alias` field only if that is selected.
  return type.name === "Sailor" && /\{ age: (ASC|DESC) \}/.test(args) ? "age" : "";
}

/** Where the rival crashes or sends Cypher that does not run, there is nothing to compare our answer with. */
export function rivalFailed(result) {
  return result.errors !== undefined;
}
