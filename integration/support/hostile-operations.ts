// Builds operations that try to be far more work than their size, from whatever fields and inputs a schema has.
import fc from "fast-check";
import {
  SchemaMetaFieldDef,
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isRequiredArgument,
  isRequiredInputField,
} from "graphql";

const SCALARS = { Int: [0, 1, 2_000_000_000], Float: [1.5], Boolean: [true] };
const times = (count, item) => Array.from({ length: count }, (_, at) => item(at));

class Builder {
  variables = {};
  declarations = [];
  fragments = [];

  constructor(schema, random) {
    this.schema = schema;
    this.random = random;
  }

  pick(items) {
    return items[this.random(items.length)];
  }

  /** A choice is kept for each type, so that a path through it repeats the same step, which is what multiplies. */
  habit(habits, type, fields) {
    if (!habits.has(type)) habits.set(type, this.pick(fields));
    return habits.get(type);
  }

  value(type, depth, habits = new Map(), width = this.pick([1, 1, 30, 3000])) {
    const own = getNullableType(type);
    if (isListType(own)) return Array(width).fill(this.value(own.ofType, width > 30 ? 1 : depth, habits, 1));
    if (isEnumType(own)) return this.pick(own.getValues()).name;
    if (!isInputObjectType(own)) return this.pick(SCALARS[own.name] ?? ["p1", "x".repeat(100)]);
    const fields = Object.values(own.getFields());
    const nested = fields.filter((field) => isInputObjectType(getNamedType(field.type)));
    const leaves = fields.filter((field) => !nested.includes(field));
    const chosen =
      depth > 0 && nested.length > 0 ? this.habit(habits, own, nested) : leaves.length > 0 && this.pick(leaves);
    const given = fields.filter((field) => field === chosen || isRequiredInputField(field));
    return Object.fromEntries(given.map(({ name, type }) => [name, this.value(type, depth - 1, habits, width)]));
  }

  arguments({ args }) {
    const given = args.filter((arg) => isRequiredArgument(arg) || this.random(4) === 0);
    const written = given.map(({ name, type }) => {
      const variable = `v${this.declarations.length}`;
      this.declarations.push(`$${variable}: ${type}`);
      this.variables[variable] = this.value(type, this.pick([1, 2, 9, 40]));
      return `${name}: $${variable}`;
    });
    return written.length > 0 ? `(${written.join(", ")})` : "";
  }

  fragment(type, body) {
    return `...F${this.fragments.push(`fragment F${this.fragments.length} on ${type} { ${body} }`) - 1}`;
  }

  /** Makes much of a field: by aliases, by repeats, or by fragments in a chain, that double or that spread themselves. */
  multiplied(type, field) {
    const count = this.pick([2, 12, 150, 3000]);
    const spreads = (length, copies) =>
      times(length, () => 0).reduce((inner) => this.fragment(type, `${inner} `.repeat(copies)), field);
    return this.pick([
      ...times(8, () => () => field),
      ...times(3, () => () => times(count, (at) => `a${at}: ${field}`).join(" ")),
      () => `${field} `.repeat(count),
      () => spreads(count, 1),
      () => spreads(Math.min(count, 40), 2),
      () => (this.random(3) === 0 ? this.fragment(type, `${field} ...F${this.fragments.length}`) : field),
    ])();
  }

  selection(type, depth, habits, definition = undefined) {
    if (isAbstractType(type)) return this.selection(this.pick(this.schema.getPossibleTypes(type)), depth, habits);
    const fields = Object.values(type.getFields());
    const leaves = fields.filter((field) => isLeafType(getNamedType(field.type)));
    const nested = fields.filter((field) => !leaves.includes(field));
    const field =
      definition ??
      (depth > 0 && nested.length > 0 ? this.habit(habits, type, nested) : leaves.length > 0 && this.pick(leaves));
    if (!field) return "__typename";
    const returned = getNamedType(field.type);
    const beneath = isLeafType(returned) ? "" : `{ ${this.selection(returned, depth - 1, habits)} }`;
    return this.fragment(type, this.multiplied(type, field.name + this.arguments(field) + beneath));
  }

  operation() {
    const kind = this.pick(["query", "query", "query", "mutation"]);
    const root = this.schema.getRootType(kind);
    const introspects = kind === "query" && this.random(4) === 0;
    const field = introspects ? SchemaMetaFieldDef : this.pick(Object.values(root.getFields()));
    const body = this.selection(root, this.pick([1, 2, 3, 5, 30]), new Map(), field);
    const declared = this.declarations.length > 0 ? `(${this.declarations.join(", ")})` : "";
    return { query: `${kind} ${declared} { ${body} } ${this.fragments.join(" ")}`, variables: this.variables };
  }
}

/** An arbitrary of `{ query, variables }`. */
export function hostileOperations(schema) {
  return fc.noShrink(
    fc.gen().map((draw) => new Builder(schema, (max) => draw(() => fc.noBias(fc.nat(max - 1)))).operation()),
  );
}
