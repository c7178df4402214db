// A hand-written subgraph moves onto the kit with `surface: DECLARED`, and its supergraph stays as it was.
import { printSchemaWithDirectives } from "@graphql-tools/utils";
import { buildSchema, lexicographicSortSchema } from "graphql";
import { expect, test } from "vitest";
import { composition, faultsOf, link, sdlOf, subgraph } from "../support/subgraphs.js";

const NAMES = "key shareable external requires provides override inaccessible interfaceObject context fromContext";
const LINK = link("2.9", ...NAMES.split(" ").map((name) => `"@${name}"`), '"FieldSet"');
const DECLARED = "extend schema @generate(surface: DECLARED)";
const KEY = '@key(fields: "id")';

/** `~` stands for a `@relationship` in the kit's type definitions, and for nothing in the hand-written ones. */
const withRelationships = (sdl) => sdl.replace(/~/g, (_, at) => `@relationship(type: "R${at}", direction: OUT)`);

const PRICES = `type Query { jug: Jug }  type Jug ${KEY} { id: ID!  price(currency: String!): Int }`;
const inCurrency = (currency) => `@requires(fields: "price(currency: \\"${currency}\\")")`;
const PRICED = `type Jug ${KEY} { id: ID!  price(currency: String!): Int @external  yen: Int ${inCurrency("JPY")} }`;

/** Each has the subgraph that moves, and its neighbour. */
const SUPERGRAPHS = {
  "an interface object that requires a field": [
    `type Query { wares: [Ware] }
    type Ware ${KEY} @interfaceObject { id: ID!  name: String @external  slug: String @requires(fields: "name")  alike: [Ware] ~ }`,
    `type Query { ware: Ware }  interface Ware ${KEY} { id: ID!  name: String }  type Jug implements Ware ${KEY} { id: ID!  name: String }`,
  ],
  "a union with other members, under a shared root": [
    `type Query { shelf: Shelf @shareable }  type Shelf @shareable { top: Stock ~ }  union Stock = Jug | Cup
    type Jug ${KEY} { id: ID! }  type Cup { ml: Int }`,
    `type Query { shelf: Shelf @shareable }  type Shelf @shareable { top: Jug }  union Stock = Jug  type Jug ${KEY} { id: ID! }`,
  ],
  "an override, and a key that may be null": [
    `type Jug ${KEY} { id: ID  maker: Potter @override(from: "other") ~ }  type Potter ${KEY} { id: ID! }`,
    `type Query { jug: Jug }  type Jug ${KEY} { id: ID  maker: Potter }  type Potter ${KEY} { id: ID! }`,
  ],
  "a provides through an interface": [
    `type Query { ware: Ware @provides(fields: "... on Jug { cups { ml } }") }  interface Ware { id: ID! }
    type Jug implements Ware ${KEY} { id: ID!  cups: [Cup] @external ~ }  type Cup { ml: Int @external }`,
    `type Jug ${KEY} { id: ID!  cups: [Cup] @shareable }  type Cup @shareable { ml: Int }`,
  ],
  "a requires through a field that only a resolver gives": [
    `type Query { jug: Jug }  type Jug ${KEY} { id: ID!  wares: [Ware]  sum: Int @requires(fields: "wares { ... on Cup { ml } }") }
    interface Ware { id: ID! }  type Cup implements Ware ${KEY} { id: ID!  ml: Int @external }`,
    `type Cup ${KEY} { id: ID!  ml: Int }`,
  ],
  "two requires with different arguments": [`${PRICED}  extend type Jug { euros: Int ${inCurrency("EUR")} }`, PRICES],
  "a requires on a type with no key": [
    `type Query { jug: Jug @shareable }  type Jug { ml: Int @external  cups: Int @requires(fields: "ml") @inaccessible }`,
    `type Query { jug: Jug @shareable }  type Jug @shareable { ml: Int }`,
  ],
  "a type of which one declaration is shareable": [
    `extend type Jug { glaze: String }  type Jug ${KEY} @shareable { id: ID!  ml: Int }  extend type Jug @shareable { lid: Int }`,
    `type Query { jug: Jug }  type Jug ${KEY} @shareable { id: ID!  ml: Int  lid: Int }`,
  ],
  "an extension with an external key, beside its base": [
    `type Query { jug: Jug }  type Jug { ml: Int }  extend type Jug ${KEY} { id: ID! @external }`,
    `type Jug ${KEY} { id: ID!  glaze: String }`,
  ],
  "mutations that are hidden as a whole": [`type Mutation @inaccessible { fire: Int }`, `type Query { ping: Int }`],
  "an argument from a context": [
    `type Query { shop: Shop }  type Shop ${KEY} @context(name: "shop") { id: ID!  currency: String!  jug: Jug ~ }
    type Jug ${KEY} { id: ID!  price(currency: String @fromContext(field: "$shop { currency }")): Int }`,
    `type Query { ping: Int }`,
  ],
  "Federation's own definitions": [
    `directive @key(fields: FieldSet!, resolvable: Boolean = true) repeatable on OBJECT | INTERFACE
    scalar FieldSet  scalar link__Import  scalar _Any  union _Entity = Jug  type _Service { sdl: String }
    type Query { _entities(representations: [_Any!]!): [_Entity]!  _service: _Service! }  type Jug ${KEY} { id: ID!  ml: Int }`,
    PRICES,
  ],
};

async function supergraphOf(moved, other) {
  const { errors, supergraphSdl } = await composition({ moved, other: { sdl: `${LINK} ${other}` } });
  expect(errors?.map(({ message }) => message)).toBeUndefined();
  return printSchemaWithDirectives(lexicographicSortSchema(buildSchema(supergraphSdl)));
}

test.each(Object.entries(SUPERGRAPHS))("the supergraph is unchanged with %s", async (_, [moved, other]) => {
  const before = await supergraphOf({ sdl: `${LINK} ${moved.replaceAll("~", "")}` }, other);
  expect(await supergraphOf({ typeDefs: [LINK, DECLARED, withRelationships(moved)] }, other)).toEqual(before);
});

test("a relationship with its switches off moves by @override to an entity that another subgraph owns", async () => {
  const cups = `cups: [Cup!]! @relationship(type: "HAS", direction: OUT, arguments: false, connection: false, aggregate: false)`;
  const { errors } = await composition({
    owner: `type Jug ${KEY} { id: ID!  ${cups} }  type Cup ${KEY} { id: ID! }`,
    heir: `extend type Jug ${KEY} { id: ID!  ${cups} @override(from: "owner") }  extend type Cup ${KEY} { id: ID! }`,
  });
  expect(errors).toBeUndefined();
});

test("a connection is shareable where the declaration of its relationship is", async () => {
  const jug = `type Jug ${KEY} { id: ID! }  type Cup @shareable { ml: Int }
    extend type Jug @shareable { cups: [Cup!]! @relationship(type: "HAS", direction: OUT, connection: true) }`;
  expect(await sdlOf(await subgraph([LINK, DECLARED, jug]))).toMatch(
    /extend type Jug @shareable \{[^}]*cupsConnection/,
  );
});

test("a @requires that the kit publishes must still agree with the written ones", async () => {
  const euros = `extend type Jug { euros: Int @computed(from: "price(currency: \\"EUR\\")") }`;
  for (const typeDefs of [
    [PRICED, euros],
    [euros, PRICED],
  ])
    expect(await faultsOf(subgraph([LINK, DECLARED, typeDefs]))).toEqual([
      expect.stringContaining("Jug.price must have the same arguments in every requirement"),
    ]);
});
