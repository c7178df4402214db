// Random operations. An outline fixes the fields, and so the statement. It is then spelled in many ways that leave the
// statement alone, since Neo4j takes far longer to plan one than both executors take to run.
import { getNamedType, isAbstractType, isLeafType, isRequiredArgument } from "graphql";
import { NODES } from "./random-graph.js";

export class RandomOperations {
  #names = 0;
  #fragments = [];

  /** `random` gives a number from 0 up to 1. */
  constructor(
    private schema,
    private random,
  ) {}

  #below = (limit) => Math.floor(this.random() * limit);
  #pick = (items) => items[this.#below(items.length)];

  /** For each type that a value can have, some of its fields, each with the outline beneath it. */
  #outline(declared, depth) {
    const named = getNamedType(declared);
    if (isLeafType(named)) return undefined;
    return (isAbstractType(named) ? this.schema.getPossibleTypes(named) : [named]).map((type) => {
      const usable = Object.values(type.getFields()).filter(({ args }) => !args.some(isRequiredArgument));
      const leaves = usable.filter((field) => isLeafType(getNamedType(field.type)));
      const objects = depth > 0 ? usable.filter((field) => !leaves.includes(field)) : [];
      const some = (fields, count) =>
        fields.length > 0 ? Array.from({ length: count }, () => this.#pick(fields)) : [];
      const chosen = new Set([...some(leaves, 2), ...some(objects, 1 + this.#below(2)), ...some(leaves, 2)]);
      // The parts of a connection or an aggregate lead to no further nodes.
      const next = "id" in type.getFields() ? depth - 1 : Math.max(depth, 1);
      const fields = [...chosen].map(({ name, type }) => ({ name, beneath: this.#outline(type, next) }));
      return { type: type.name, fields };
    });
  }

  #spellField({ name, beneath }, type) {
    const key = () => `k${this.#names++}: `;
    const selection = () => (beneath ? this.#spell(beneath) : "");
    const alias = this.random() < 0.25 ? key() : "";
    const field = `${alias}${name} ${this.#pick(["", "", "@include(if: $yes)"])} ${selection()}`;
    const fragment = () => {
      const fragmentName = `F${this.#names++}`;
      this.#fragments.push(`fragment ${fragmentName} on ${type} { ${field} }`);
      return `...${fragmentName}`;
    };
    return this.#pick([
      () => field,
      () => field,
      () => field,
      () => `... { ${field} }`,
      fragment,
      () => `${field} ${field}`,
      () => `${field} ${beneath ? "" : key() + name}`,
      () => `${this.#pick(["", key()])}__typename ${field}`,
      () => `${key()}${name} @skip(if: $yes) ${selection()} ${field}`,
    ])();
  }

  #spell(outline) {
    const branches = outline.map(({ type, fields }) => {
      const selection = fields.map((field) => this.#spellField(field, type)).join(" ") || "__typename";
      return outline.length > 1 ? `... on ${type} { ${selection} }` : selection;
    });
    return `{ ${branches.join(" ")} }`;
  }

  /** Gives a function that makes operations with the same statements, for other rows and in other words. */
  family() {
    const [query, mutation] = [this.schema.getQueryType(), this.schema.getMutationType()];
    const ids = () => Array.from({ length: this.#below(4) }, () => this.#below(NODES + 2));
    const byId = () => `(where: { id_IN: [${ids()}] })`;
    const keys = () =>
      ids().map((id) => `{ __typename: "${this.#pick(["Stall", "Fruit", "Fruit", "Size"])}", id: ${id} }`);
    const reads = {
      ...{ stalls: byId, fruits: byId, stallsConnection: byId, fruitsAggregate: byId },
      nameds: () => `(options: { offset: ${this.#below(2 * NODES)}, limit: 2 })`,
      _entities: () => `(representations: [${keys()}])`,
    };
    // It changes nothing that is selected, so the answers of other operations stay true.
    const writes = { updateStalls: () => byId().replace(")", ", update: { secret: null })") };
    const [type, args] = this.random() < 0.15 ? [mutation, writes] : [query, reads];
    const roots = Array.from({ length: this.#pick([1, 1, 2]) }, () => this.#pick(Object.keys(args)));
    const outlines = roots.map((name) => this.#outline(type.getFields()[name].type, this.#pick([0, 1, 1, 2])));
    return () => {
      this.#fragments = [];
      const fields = roots.map((name, index) => `r${index}: ${name}${args[name]()} ${this.#spell(outlines[index])}`);
      const head = `${type.name.toLowerCase()} ($yes: Boolean = true)`;
      return `${head} { ${fields.join(" ")} __typename @skip(if: $yes) } ${this.#fragments.join(" ")}`;
    };
  }
}
