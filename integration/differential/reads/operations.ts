import fc from "fast-check";
import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isUnionType,
} from "graphql";
import { isListedDifference, listedSelections, neededSelections } from "./differences.js";
import { VALUES } from "./world.js";

const LOGIC = ["AND", "OR", "NOT"];
const DIE = fc.noBias(fc.nat(9999));
const familyOf = ({ name }) => name.split("_")[0];

/**
 * Writes a random query by walking the rival's own schema, so that it can use whatever that offers, in either
 * version's spelling. Values are variables: planning a new statement is slow, and running it again is not.
 */
export class QueryWriter {
  variables = [];
  #throws = 0;

  constructor(schema, api, seed) {
    Object.assign(this, { schema, api, dice: fc.sample(DIE, { seed, numRuns: 2000 }) });
  }

  below = (count) => this.dice[this.#throws++ % this.dice.length] % count;
  chance = (percent) => this.below(100) < percent;
  pick = (items) => items[this.below(items.length)];
  some = (items, most) => [
    ...new Set(Array.from({ length: items.length && 1 + this.below(most) }, () => this.pick(items))),
  ];

  variable(type, values) {
    return `$v${this.variables.push({ type, values }) - 1}`;
  }

  value(type, depth, path) {
    const named = getNamedType(type);
    const many = isListType(getNullableType(type));
    if (isEnumType(named) && !VALUES[named.name]) return `[${this.some(named.getValues(), 2).map(({ name }) => name)}]`;
    if (VALUES[named.name]) {
      const one = fc.constantFrom(...VALUES[named.name]);
      return this.variable(many ? `[${named}!]!` : `${named}!`, many ? fc.array(one, { maxLength: 2 }) : one);
    }
    return many
      ? `[${this.object(named, depth, path)}, ${this.object(named, depth, path)}]`
      : this.object(named, depth, path);
  }

  /** Fields are picked by family (`name`, `name_IN`, …), or those with many operators would crowd out the rest. */
  object(type, depth, path) {
    const all = Object.values(type.getFields()).filter((field) => !isListedDifference(type, field, path, this.api));
    const isFlat = (field) => !/Where|Relationship|Connection|Aggregate/.test(getNamedType(field.type).name);
    const isWrapper = (field) => /^(node|edge|some|all|none|single|aggregate|[A-Z][a-z]+)$/.test(field.name);
    const usable = all.filter(
      (field) => depth > 0 || isWrapper(field) || (isFlat(field) && !LOGIC.includes(field.name)),
    );
    const families = [...new Set(usable.map(familyOf))].map((family) =>
      usable.filter((field) => familyOf(field) === family),
    );
    const optional = families
      .map((family) => family.filter((field) => !isNonNullType(field.type)))
      .filter((family) => family.length > 0);
    const chosen = [...all.filter((field) => isNonNullType(field.type)), ...this.some(optional, 2).map(this.pick)];
    const fields = chosen.map((field) => {
      const nullable =
        /Where$/.test(type.name) &&
        /^(name|age|home|tons)(_NOT|_EQ)?$/.test(field.name) &&
        !/Filters$/.test(getNamedType(field.type).name);
      const deeper = isFlat(field) || isWrapper(field) ? depth : depth - 1;
      return `${field.name}: ${nullable && this.chance(20) ? "null" : this.value(field.type, deeper, [...path, field.name])}`;
    });
    return `{ ${fields.join(", ")} }`;
  }

  /** Paths to the things that an input can sort by. */
  sortPaths(type) {
    // The rivals repeat a node for each row of a `@cypher` field that they sort by.
    return Object.values(type.getFields())
      .filter(({ name }) => name !== "latest")
      .flatMap(({ name, type: inner }) =>
        isInputObjectType(getNamedType(inner))
          ? this.sortPaths(getNamedType(inner)).map((path) => [name, ...path])
          : [[name]],
      );
  }

  /** Ends in every `uid`, so that both sides must give one order. */
  sort(type) {
    const paths = this.sortPaths(getNamedType(type));
    const keys = [...this.some(paths, 2), ...paths.filter((path) => path.at(-1) === "uid")];
    return `[${keys.map((path) => path.reduceRight((inner, name) => `{ ${name}: ${inner} }`, this.pick(["ASC", "DESC"])))}]`;
  }

  paging(args, isList) {
    const inOptions = args.options && (!args.limit || this.chance(30));
    const options = inOptions ? getNamedType(args.options.type).getFields() : args;
    if (!isList || !options.sort || !this.chance(60)) return [];
    const count = (values) => this.variable("Int!", fc.constantFrom(...values));
    const parts = [`sort: ${this.sort(options.sort.type)}`];
    for (const name of ["limit", "first"])
      if (options[name] && this.chance(60)) parts.push(`${name}: ${count([1, 2, 3])}`);
    if (options.offset && this.chance(40)) parts.push(`offset: ${count([0, 1, 2])}`);
    const cursors = [0, 1].map((offset) => btoa(`arrayconnection:${offset}`));
    if (options.after && this.chance(40)) parts.push(`after: ${this.variable("String!", fc.constantFrom(...cursors))}`);
    return inOptions ? [`options: { ${parts} }`] : parts;
  }

  /** A list in a known order is under an alias that starts with `sorted`, as are its edges. */
  field(field, depth, inOrder) {
    const type = getNamedType(field.type);
    if (isLeafType(type)) return field.name;
    const args = Object.fromEntries(field.args.map((arg) => [arg.name, arg]));
    const isConnection = type.name.endsWith("Connection") && type.name !== "CountConnection";
    const paging = this.paging(args, isConnection || isListType(getNullableType(field.type)));
    const given = [...paging];
    if (args.where && this.chance(depth > 1 ? 80 : 40))
      given.push(
        `where: ${this.object(getNamedType(args.where.type), depth > 1 && this.chance(30) ? 2 : Math.min(depth, 1), [field.name])}`,
      );
    if (args.directed && this.chance(20)) given.push(`directed: ${this.chance(50)}`);
    const alias = paging.length > 0 ? `sorted_${field.name}: ` : "";
    const beneath = this.selection(
      type,
      field.args.length > 0 || /^(ports|latest)$/.test(field.name) ? depth - 1 : depth,
      isConnection ? paging.length > 0 : inOrder,
      listedSelections(given.join()),
    );
    return `${alias}${field.name}${given.length > 0 ? `(${given.join(", ")})` : ""} ${beneath.replace("{", `{ ${neededSelections(type, given.join())}`)}`;
  }

  selection(type, depth, inOrder, except = []) {
    const all = isUnionType(type) ? [] : Object.values(type.getFields()).filter(({ name }) => !except.includes(name));
    const leadsOn = (field) => field.args.length > 0 || /^(ports|latest|home|homeConnection)$/.test(field.name);
    const parts = all.filter((field) => !leadsOn(field) && (inOrder || field.name !== "cursor"));
    const fields = [...this.some(parts, 4), ...(depth > 0 && this.chance(60) ? this.some(all.filter(leadsOn), 1) : [])];
    const members = isAbstractType(type) ? this.some(this.schema.getPossibleTypes(type), 2) : [];
    // A fragment's fields get no deeper, so that none of them meets the same field with other arguments.
    const fragments = members.map((member) => `... on ${member} ${this.selection(member, 0, false)}`);
    const own = fields.map((field) => this.field(field, /^home/.test(field.name) ? 0 : depth, inOrder));
    return `{ ${[...(isAbstractType(type) || own.length === 0 ? ["__typename"] : []), ...own, ...fragments].join(" ")} }`;
  }

  query() {
    const body = this.field(this.pick(Object.values(this.schema.getQueryType().getFields())), 2, false);
    const declared = this.variables.map(({ type }, index) => `$v${index}: ${type}`);
    return {
      source: `query ${declared.length > 0 ? `(${declared.join(", ")})` : ""} { ${body} }`,
      variables: fc.record(Object.fromEntries(this.variables.map(({ values }, index) => [`v${index}`, values]))),
    };
  }
}

/** Puts each list whose order is not asked for into one order, and rounds away the order in which floats were added. */
export function canonical(value, key = "", parentKey = "") {
  if (typeof value === "number") return Number(value.toPrecision(12));
  if (value === null || typeof value !== "object") return value;
  if (!Array.isArray(value))
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, canonical(item, name, key)]));
  const items = value.map((item) => canonical(item));
  const ordered = (key === "edges" ? parentKey : key).startsWith("sorted") || typeof items[0] !== "object";
  return ordered ? items : items.sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
}
