import { composeServices } from "@apollo/composition";
import { graphql, parse, print } from "graphql";
import { expect } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";

export const link = (version, ...imports) =>
  `extend schema @link(url: "https://specs.apollo.dev/federation/v${version}", import: [${imports.join(", ")}])`;

export function subgraph(typeDefs, { name = undefined, ...options } = {}) {
  return new Neo4jGraphQL({ typeDefs, ...options }).getSubgraphSchema({ name });
}

export async function sdlOf(schema) {
  const { data, errors } = await graphql({ schema, source: "{ _service { sdl } }" });
  expect(errors).toBeUndefined();
  return data._service.sdl;
}

/** The directives of SDL, printed, under `schema`, `Type`, `Type.field` and `Type.field.argument`. */
export function directivesIn(sdl) {
  const found = {};
  const add = (path, node) => {
    found[path] = [found[path], ...(node.directives ?? []).map(print)].filter(Boolean).join(" ");
    for (const part of node.fields ?? node.values ?? node.arguments ?? []) add(`${path}.${part.name.value}`, part);
  };
  for (const node of parse(sdl).definitions)
    if (node.kind !== "DirectiveDefinition") add(node.name?.value ?? "schema", node);
  return found;
}

export async function published(typeDefs, options = {}) {
  return directivesIn(await sdlOf(await subgraph(typeDefs, options)));
}

/** Composes subgraphs by name. Each is type definitions, `{ typeDefs, ...options }`, or `{ sdl }` for one that is not ours. */
export async function composition(subgraphs) {
  const services = [];
  for (const [name, given] of Object.entries(subgraphs)) {
    const { sdl, typeDefs, ...options } = typeof given === "string" ? { typeDefs: given } : given;
    services.push({
      name,
      url: name,
      typeDefs: parse(sdl ?? (await sdlOf(await subgraph(typeDefs, { name, ...options })))),
    });
  }
  return composeServices(services);
}

/** Every type and field that clients of the supergraph see, as `Type` and `Type.field`. */
export async function publicApi(subgraphs) {
  const { errors, schema } = await composition(subgraphs);
  expect(errors?.map(({ message }) => message)).toBeUndefined();
  return Object.values(schema.toAPISchema().toGraphQLJSSchema().getTypeMap()).flatMap((type) => [
    type.name,
    ...[...Object.keys(type.getFields?.() ?? {}), ...(type.getValues?.() ?? []).map(({ name }) => name)].map(
      (field) => `${type.name}.${field}`,
    ),
  ]);
}

/** The messages of a build that must fail. */
export async function faultsOf(building) {
  const errors = await building.then(
    () => [],
    (thrown) => (Array.isArray(thrown) ? thrown : Promise.reject(thrown)),
  );
  return errors.map(({ message }) => message);
}
