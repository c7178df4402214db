import {
  getNullableType,
  isAbstractType,
  isLeafType,
  isListType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from "graphql";
import { outputMeaning } from "../model/meaning.js";
import { Arguments } from "../plan/input.js";
import { objectType, selectionsOn } from "../plan/selection.js";
import type { Selection } from "../plan/shape.js";
import { toJson } from "../scalars/json.js";
import { compute } from "./computed.js";
import { Prepared, type Data, type Unfinished } from "./decode.js";
import { all, after, type MaybePromise } from "./maybe-promise.js";
import { fetchNode, nodeIdOf } from "./returned-nodes.js";
import type { Call } from "./runtime.js";
import { typeNameOf, userResolver } from "./user-resolvers.js";

/** A required field's resolver is told of its own field, and not of the one that requires it. */
function callFor(call: Call, { parent, definition, nodes, document }: Selection): Call {
  const { fragments, schema } = document;
  const path = { prev: call.info.path.prev, key: definition.name, typename: parent.name };
  const info: GraphQLResolveInfo = {
    ...call.info,
    schema,
    fragments,
    path,
    parentType: parent,
    fieldName: definition.name,
    fieldNodes: nodes,
    returnType: definition.type,
  };
  return { ...call, info };
}

/** `external` values are JSON already. Of a resolver's `result`, the nodes are fetched. `final` ones are neither. */
type Source = "external" | "result" | "final";

function sourceOf({ definition }: Selection): Source {
  const meaning = outputMeaning(definition);
  return meaning?.kind === "field" && meaning.field.kind === "external" ? "external" : "final";
}

function pickFrom(
  call: Call,
  source: Data,
  type: GraphQLObjectType,
  { document, nodes }: Selection,
  from: Source,
): MaybePromise<Data> {
  const pairs = all([...selectionsOn(document, type, nodes)], ([key, selection]) => {
    if (!selection) return [key, type.name] as const;
    const { name } = selection.definition;
    const meaning = outputMeaning(selection.definition);
    const resolver =
      meaning?.kind === "field" && meaning.field.kind === "computed"
        ? userResolver(call.runtime, meaning.field, type.name)
        : undefined;
    const value = resolver
      ? resolver(source, new Arguments(selection).values, call.caller.context, callFor(call, selection).info)
      : source[name];
    return after(complete(call, value, selection.definition.type, selection, from), (result) => [key, result] as const);
  });
  return after(pairs, (entries) => Object.fromEntries(entries));
}

/** Does what graphql-js would do for a client: serialises leaves, and selects from objects that did not come in the row. */
function complete(
  call: Call,
  given: unknown,
  declared: GraphQLOutputType,
  selection: Selection,
  from: Source,
): MaybePromise<unknown> {
  return after(given, (value) => {
    if (value instanceof Error) throw value;
    if (value == null) return null;
    const type = getNullableType(declared);
    if (isListType(type)) {
      const items = [...(value as Iterable<unknown>)];
      const results = all(items, (item) => complete(call, item, type.ofType, selection, from));
      return after(results, (list) =>
        list.filter((result, index) => result !== null || nodeIdOf(items[index]) === undefined),
      );
    }
    const id = from === "result" ? nodeIdOf(value) : undefined;
    const entity = id === undefined ? undefined : call.runtime.model.entities.get(type.name);
    if (entity && id !== undefined) return fetchNode(call, entity, selection, id);
    if (isLeafType(type))
      return from === "external"
        ? value
        : type.serialize(
            typeof value === "object" && ["Int", "Float", "ID"].includes(type.name) ? toJson(value) : value,
          );
    if (!isAbstractType(type)) return pickFrom(call, value as Data, type, selection, from);
    return after(typeNameOf(call.runtime, value, call.caller.context, call.info, type), (name) =>
      pickFrom(call, value as Data, objectType(selection, name ?? type.name), selection, from),
    );
  });
}

function computeRequired(
  call: Call,
  prepared: Prepared,
  selection: Selection,
  parent: Data | undefined,
): MaybePromise<unknown> {
  const result = compute(callFor(call, selection), prepared, parent);
  return complete(
    call,
    result,
    selection.definition.type,
    selection,
    prepared.computation.field.terminating ? "final" : "result",
  );
}

/** Resolves the computed fields in required data, and shapes what is not JSON yet. `client` is what the client sees of `top`. */
export function finishAll(
  call: Call,
  unfinished: readonly Unfinished[],
  top?: Data,
  client?: Data,
): MaybePromise<unknown> {
  return all(unfinished, ({ object, key, value, selection }) => {
    const result =
      value instanceof Prepared
        ? computeRequired(call, value, selection, object === top ? client : undefined)
        : complete(call, value, selection.definition.type, selection, sourceOf(selection));
    return after(result, (finished) => void (object[key] = finished));
  });
}
