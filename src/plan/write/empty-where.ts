// Refuses a write whose `where` has lost its conditions, and so would reach every node.
import { Kind, getNamedType, isInputObjectType, valueFromASTUntyped, type GraphQLInputType } from "graphql";
import { refusal } from "../../errors.js";
import { inputMeaning, outputMeaning } from "../../model/meaning.js";
import { isRecord } from "../../scalars/json.js";
import type { Selection } from "../data/shape.js";

/** Stands where a value was left out. `name` is how the error calls it. */
export class Omitted {
  constructor(readonly name: string) {}
}

/** What is left of a filter: whether it has a condition, and if something in it was left out, the first such. */
interface Remainder {
  readonly conditions: boolean;
  readonly omitted?: Omitted;
}

type Meaning = ReturnType<typeof inputMeaning>;

interface Field {
  readonly name: string;
  readonly value: unknown;
  readonly type: GraphQLInputType;
  readonly meaning: Meaning;
}

function fieldsOf(object: unknown, type: GraphQLInputType, within?: Meaning): Field[] {
  const named = getNamedType(type);
  if (!isRecord(object) || object instanceof Omitted || !isInputObjectType(named)) return [];
  const fields: Field[] = [];
  for (const [name, value] of Object.entries(object)) {
    const field = named.getFields()[name];
    if (field && value !== undefined)
      fields.push({ name, value, type: field.type, meaning: inputMeaning(field, within) });
  }
  return fields;
}

function requireCondition(remainder: Remainder): Remainder {
  const { conditions, omitted } = remainder;
  if (conditions || !omitted) return remainder;
  throw refusal(
    "BAD_USER_INPUT",
    `${omitted.name} was not supplied, which leaves a filter of this write with no condition. To mean all, write {}.`,
  );
}

/** A null is a condition on a property, a measure or a related node. Anywhere else it drops out. */
function isCondition(value: unknown, meaning: Meaning): boolean {
  if (meaning?.group) return false;
  if (value === null && meaning?.kind === "related") return !meaning.connection && /some|none/.test(meaning.quantifier);
  return meaning?.kind === "compare" || meaning?.kind === "measure" || (meaning?.kind === "typename" && value !== null);
}

function remainderOf(value: unknown, type: GraphQLInputType, within?: Meaning): Remainder {
  if (value instanceof Omitted) return { conditions: false, omitted: value };
  const parts = Array.isArray(value)
    ? value.map((item) => remainderOf(item, type))
    : fieldsOf(value, type, within).map(({ name, value: inner, type: innerType, meaning }): Remainder => {
        if (!(inner instanceof Omitted) && isCondition(inner, meaning)) return { conditions: true };
        const kind = meaning?.kind;
        // 5.12 fails on these nulls, and to take them for "all" could delete what the caller meant to keep.
        const isLost = inner === null && (kind === "side" || kind === "aggregateFilter");
        const remainder = remainderOf(isLost ? new Omitted(`A value for ${name}`) : inner, innerType, meaning);
        return kind === "related" || kind === "aggregateFilter" || kind === "only"
          ? requireCondition(remainder)
          : remainder;
      });
  return {
    conditions: parts.some(({ conditions }) => conditions),
    omitted: parts.find(({ omitted }) => omitted)?.omitted,
  };
}

function isGiven(value: unknown): boolean {
  return value != null && !(value instanceof Omitted);
}

/** In `{ where, disconnect: [{}] }` the `where` looks as if it narrowed the disconnect, and it does not. */
function refuseStrayWhere(object: Record<string, unknown>): void {
  if (!isGiven(object.where) || isGiven(object.update) || Object.keys(object.where as object).length === 0) return;
  for (const write of ["connect", "disconnect", "delete"]) {
    if ([object[write]].flat().some((item) => isGiven(item) && isRecord(item) && !isGiven(item.where)))
      throw refusal(
        "BAD_USER_INPUT",
        `A where beside a ${write} applies only to an update, so the ${write} would reach every node. Move the where into the ${write}.`,
      );
  }
}

/** Refuses an argument of a write in which a `where` would reach more nodes than its author meant. */
export function checkWheres(name: string, value: unknown, type: GraphQLInputType): void {
  if (name === "where") return void requireCondition(remainderOf(value, type));
  for (const item of [value].flat()) {
    if (isRecord(item) && getNamedType(type).name.endsWith("UpdateFieldInput")) refuseStrayWhere(item);
    for (const field of fieldsOf(item, type))
      if (field.meaning?.kind !== "change") checkWheres(field.meaning ? "" : field.name, field.value, field.type);
  }
}

/** Coercion drops a variable that was not supplied, so the arguments are read again as the client wrote them. */
export function checkWrittenWheres({ definition, nodes, document: { variables } }: Selection): void {
  const meaning = outputMeaning(definition);
  const isCreate = meaning?.kind === "mutation" && meaning.mutation === "create";
  const supplied = new Proxy(variables, {
    get: (target, name: string) => (Object.hasOwn(target, name) ? target[name] : new Omitted(`The variable $${name}`)),
  });
  for (const { name, value } of nodes[0]?.arguments ?? []) {
    const argument = definition.args.find((arg) => arg.name === name.value);
    // A supplied variable has nothing missing within it, and only an update can hold a stray `where`.
    const isWhole = value.kind === Kind.VARIABLE && name.value === "input" && isCreate;
    if (argument && !isWhole) checkWheres(argument.name, valueFromASTUntyped(value, supplied), argument.type);
  }
}
