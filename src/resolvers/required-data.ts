// Completes required data, as graphql-js completes a response: serialises leaves and runs nested computed fields.
import {
  defaultFieldResolver,
  getNullableType,
  isAbstractType,
  isLeafType,
  isListType,
  isObjectType,
  isSpecifiedScalarType,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from "graphql";
import { outputMeaning } from "../model/meaning.js";
import type { Selection } from "../plan/data/shape.js";
import { Arguments } from "../plan/inputs/input.js";
import { selectionsOn } from "../plan/read/selection.js";
import { toJson } from "../scalars/json.js";
import type { ResolverCall } from "./call.js";
import { compute } from "./computed.js";
import { PendingComputation, returnedMaps, type Data, type IncompleteValue } from "./fetched.js";
import { after, all, type MaybePromise } from "./maybe-promise.js";
import { fetchNode, nodeIdOf } from "./returned-nodes.js";
import { kitResolvers, typeNameOf, userResolver, type Resolver } from "./user-resolvers.js";

/** A required field's resolver is told of its own field, and not of the one that requires it. */
function callFor(call: ResolverCall, key: string, { parent, definition, nodes, document }: Selection): ResolverCall {
  const info: GraphQLResolveInfo = {
    ...call.info,
    fragments: document.fragments,
    path: { prev: call.info.path, key, typename: parent.name },
    parentType: parent,
    fieldName: definition.name,
    fieldNodes: nodes,
    returnType: definition.type,
  };
  return { ...call, info };
}

/** The resolver that was given for a computed field or, without one, any that was added after the build. */
function resolverOf({ request, info }: ResolverCall, { parent, definition }: Selection): Resolver | undefined {
  const meaning = outputMeaning(definition);
  if (meaning?.kind !== "field" || meaning.field.kind !== "computed") return undefined;
  const given = userResolver(request.schema, meaning.field, parent.name);
  if (given) return given;
  const running = info.schema.getType(parent.name);
  const added = isObjectType(running) ? running.getFields()[definition.name]?.resolve : undefined;
  return added && !kitResolvers.has(added) ? added : undefined;
}

/**
 * `external` values are JSON already. Of a resolver's `result`, the nodes are fetched. `final` ones are neither.
 * Of the objects from a `statement`, the nodes are complete, and the maps are like a result.
 */
type Source = "external" | "result" | "final" | "statement";

function sourceOf({ definition }: Selection): Source {
  const meaning = outputMeaning(definition);
  const field = meaning?.kind === "field" ? meaning.field : undefined;
  if (field?.kind === "external") return "external";
  if (field?.kind === "cypher" && field.target) return "statement";
  return field?.kind === "computed" && !field.terminating ? "result" : "final";
}

function pickFrom(
  call: ResolverCall,
  source: Data,
  type: GraphQLObjectType,
  { document, nodes }: Selection,
  from: Source,
): MaybePromise<Data> {
  const pairs = all([...selectionsOn(document, type, nodes)], ([key, selection]) => {
    if (!selection) return [key, type.name] as const;
    const { name } = selection.definition;
    const resolver = from === "external" ? undefined : resolverOf(call, selection);
    const value =
      resolver || typeof source[name] === "function"
        ? (resolver ?? defaultFieldResolver)(
            source,
            new Arguments(selection).values,
            call.request.view,
            callFor(call, key, selection).info,
          )
        : source[name];
    return after(complete(call, value, selection.definition.type, selection, from), (result) => [key, result] as const);
  });
  return after(pairs, (entries) => Object.fromEntries(entries));
}

function serialise(type: GraphQLLeafType, value: unknown): unknown {
  return type.serialize(isSpecifiedScalarType(type) ? toJson(value) : value);
}

/** Does what graphql-js would do for a client: serialises leaves, and selects from objects that did not come in the row. */
function complete(
  call: ResolverCall,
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
    if (from === "statement") return returnedMaps.has(value) ? complete(call, value, type, selection, "result") : value;
    const id = from === "result" ? nodeIdOf(value) : undefined;
    const entity = id === undefined ? undefined : call.request.model.entities.get(type.name);
    if (entity && id !== undefined) return fetchNode(call, entity, selection, id);
    if (isLeafType(type)) return from === "external" ? structuredClone(value) : serialise(type, value);
    if (!isAbstractType(type)) return pickFrom(call, value as Data, type, selection, from);
    const named = from === "external" ? ((value as Data).__typename as string | undefined) : undefined;
    return after(named ?? typeNameOf(call.request.schema, value, call.request.view, call.info, type), (name) => {
      const member = selection.document.schema.getType(name ?? "");
      if (!isObjectType(member))
        throw new Error(
          `The value of ${selection.parent.name}.${selection.definition.name} needs a __typename, to say which ${type.name} it is.`,
        );
      return pickFrom(call, value as Data, member, selection, from);
    });
  });
}

/** Resolves the computed fields in required data, and shapes what is not JSON yet. `client` is what the client sees of `top`. */
export function completeAll(
  call: ResolverCall,
  incomplete: readonly IncompleteValue[],
  top?: Data,
  client?: unknown,
): MaybePromise<unknown> {
  return all(incomplete, ({ object, key, value, selection, isSent }) => {
    const parent = object === top ? client : undefined;
    const result =
      value instanceof PendingComputation
        ? compute(callFor(call, key, selection), resolverOf(call, selection), value, parent, value.computation.args)
        : value;
    const finished = complete(
      call,
      result,
      selection.definition.type,
      selection,
      isSent ? "external" : sourceOf(selection),
    );
    return after(finished, (json) => void (object[key] = json));
  });
}
