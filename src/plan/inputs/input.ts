// The arguments of a field, as the planner walks them.
import { getArgumentValues, getNamedType, isInputObjectType, type GraphQLInputType } from "graphql";
import { badInput, defined } from "../../errors.js";
import { inputMeaning } from "../../model/meaning.js";
import { isRecord } from "../../scalars/json.js";
import type { Selection } from "../data/shape.js";

interface Definition {
  readonly name: string;
  readonly type: GraphQLInputType;
  /** Only what the user declared has one. */
  readonly astNode?: unknown;
  readonly extensions?: Readonly<Record<string, unknown>>;
}

/** A value from a request, which knows its type, its meaning and its place. */
export class Input {
  readonly meaning: ReturnType<typeof inputMeaning>;

  constructor(
    readonly value: unknown,
    readonly definition: Definition,
    readonly parent?: Input,
    private readonly index?: number,
  ) {
    this.meaning = index === undefined ? inputMeaning(definition, parent?.meaning) : parent?.meaning;
  }

  get place(): string {
    if (!this.parent) return this.definition.name;
    return this.parent.place + (this.index === undefined ? `.${this.definition.name}` : `[${this.index}]`);
  }

  /** Its name or index in its parent's value. */
  get key(): string | number {
    return this.index ?? this.definition.name;
  }

  /** The same place with another value. */
  with(value: unknown): Input {
    return new Input(value, this.definition, this.parent, this.index);
  }

  /** The fields that are given, null ones too. A group gives its own fields in its place. */
  entries(): Input[] {
    const type = getNamedType(this.definition.type);
    if (!isRecord(this.value) || !isInputObjectType(type)) return [];
    const fields = type.getFields();
    const entries: Input[] = [];
    for (const name in this.value) {
      const value = this.value[name];
      if (value === undefined) continue;
      const entry = new Input(value, defined(fields[name], `the input field ${name}`), this);
      if (!entry.meaning?.group) entries.push(entry);
      else if (value !== null) entries.push(...entry.entries().filter(({ meaning }) => meaning));
      else if (entry.meaning.kind !== "score" && entry.meaning.kind !== "sort")
        throw badInput(entry.place, "it takes operators, and cannot be null itself.");
    }
    return entries;
  }

  /** A field that is given and not null. */
  get(name: string): Input | undefined {
    const type = getNamedType(this.definition.type);
    const value = isRecord(this.value) ? this.value[name] : undefined;
    const field = value != null && isInputObjectType(type) ? type.getFields()[name] : undefined;
    return field && new Input(value, field, this);
  }

  /** The items of a list, or a single value as the only item. */
  items(): Input[] {
    if (!Array.isArray(this.value)) return this.value == null ? [] : [this];
    return this.value.flatMap((item: unknown, index) =>
      item == null ? [] : new Input(item, this.definition, this, index),
    );
  }
}

export class Arguments {
  readonly values: Readonly<Record<string, unknown>>;

  constructor(
    private readonly selection: Selection,
    values?: Readonly<Record<string, unknown>>,
  ) {
    const { definition, nodes, document } = selection;
    this.values =
      values ??
      (definition.args.length > 0 && nodes[0] ? getArgumentValues(definition, nodes[0], document.variables) : {});
  }

  get(name: string): Input | undefined {
    const value = this.values[name];
    const definition = value == null ? undefined : this.selection.definition.args.find((arg) => arg.name === name);
    return definition && new Input(value, definition);
  }
}

export function wholeNumber(input: Input | undefined): number | undefined {
  if (input && (input.value as number) < 0)
    throw badInput(input.place, `it cannot be negative, and is ${String(input.value)}.`);
  return input?.value as number | undefined;
}
