import { defined } from "../../errors.js";
import type { Owner, Property } from "../../model/model.js";
import type { Input } from "./input.js";

type Container = Record<string | number, unknown>;

/** A field's arguments with some values replaced. The originals may be shared variables, so they are copied and not changed. */
export class RewrittenArguments {
  readonly values: Container;
  readonly #copies = new Map<Input, Container>();
  /** An update through an interface has one input for all implementations. These are the fields that differ for each. */
  readonly #byType = new Map<unknown, Map<Owner, Container>>();

  constructor(original: Readonly<Record<string, unknown>>) {
    this.values = { ...original };
  }

  #copyOf(input: Input | undefined): Container {
    if (!input) return this.values;
    let copy = this.#copies.get(input);
    if (copy) return copy;
    copy = (Array.isArray(input.value) ? [...(input.value as unknown[])] : { ...(input.value as object) }) as Container;
    this.#copies.set(input, copy);
    return (this.#copyOf(input.parent)[input.key] = copy);
  }

  /** Replaces the value that an input gives a property. */
  set(input: Input, property: Property, value: unknown): void {
    const isShared = input.meaning?.kind === "change" && input.meaning.field.owner !== property.owner;
    const parent = defined(input.parent, "the object around a value");
    if (!isShared) return void (this.#copyOf(parent)[input.key] = value);
    // In `{ name: { set: … } }` the whole group is replaced.
    const [field, replacement] = parent.meaning?.group
      ? [parent, { ...(parent.value as object), [input.key]: value }]
      : [input, value];
    const object = this.#copyOf(field.parent);
    const types = this.#byType.get(object) ?? new Map<Owner, Container>();
    this.#byType.set(object, types.set(property.owner, { ...types.get(property.owner), [field.key]: replacement }));
  }

  /** An object of the rewritten arguments, as it is for one type. */
  inputFor(type: Owner, input: Input): Input {
    const own = this.#byType.get(input.value)?.get(type);
    return own ? input.with({ ...(input.value as object), ...own }) : input;
  }
}
