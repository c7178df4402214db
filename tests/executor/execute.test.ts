// Our executor on resolvers that are not the kit's. integration/executor/ has it on generated fields.
import { buildSchema, execute as executeWithGraphQLJs, getIntrospectionQuery, parse } from "graphql";
import { expect, test } from "vitest";
import { execute } from "../../src/index.js";

const schema = buildSchema(`
  scalar Blank
  enum Size { SMALL LARGE }
  interface Named { name: String }
  type Cat implements Named { name: String  sure: String!  size: Size  lives: Int  self: Cat  called(times: Int! = 1): String }
  type Dog implements Named { name: String }
  type Stone { name: String }
  type Query { cat: Cat  sure: Cat!  cats: [Cat]  litter: [Cat!]  grid: [[Int!]]  named: [Named]  dog: Dog  blank: Blank }
  type Mutation { next: Int  fail: Int! }`);
schema.getType("Blank").serialize = () => undefined;
schema.getType("Dog").isTypeOf = ({ barks }) => barks ?? false;

const later = (value) => new Promise((resolve) => setImmediate(resolve, value));
const failLater = (message) => later().then(() => Promise.reject(new Error(message)));
const counter = (count = 0) => ({ next: () => later().then(() => ++count) });

/** Each is an operation, a function that makes its root value, and any further arguments. */
const CASES = {
  "aliases, fragments and directives": [
    `query ($no: Boolean = false) { cat { b: name ...F ... on Named { a: name __typename } size @include(if: $no) } } fragment F on Cat { lives name }`,
    () => ({ cat: { name: "Tom", lives: 9 } }),
  ],
  "keys that objects have already": [
    "{ cat { __proto__: self { name } constructor: name then: name toJSON: lives } }",
    () => ({ cat: { name: "Tom", self: { name: "Kit" } } }),
  ],
  "leaves that do not fit": [
    "{ cats { size lives name } blank }",
    () => ({ cats: [{ size: "HUGE", lives: 1.5, name: {} }, { lives: "7", name: 7 }, { lives: 2 ** 31 }], blank: 1 }),
  ],
  "a null in an item": ["{ cats { sure } litter { sure } }", () => ({ cats: [{}, { sure: "a" }], litter: [{}, {}] })],
  "a null up to the root": ["{ cat { name } sure { sure } }", () => ({ cat: later({}), sure: {} })],
  "errors beneath a place that is null already": [
    "{ cat { name sure self { name } } }",
    () => ({ cat: { name: () => failLater("name"), sure: Promise.resolve(null), self: () => failLater("self") } }),
  ],
  "errors as values, and things that are thrown": [
    "{ cats { name } }",
    () => ({ cats: [new Error("item"), { name: new Error("field") }, { name: () => Promise.reject("text") }] }),
  ],
  "the order of errors": [
    "{ a: cats { name } b: cats { lives } }",
    () => ({ cats: () => [later({ name: {}, lives: {} }), Promise.resolve({ name: {} }), { lives: {} }] }),
  ],
  "lists in lists, and what is no list": [
    "{ grid cats { name } }",
    () => ({ grid: [new Set([1]), [null], "a"], cats: {} }),
  ],
  "abstract types": [
    "{ named { __typename name } }",
    () => ({ named: [{ __typename: "Cat" }, { barks: true }, { barks: later(true) }, {}] }),
  ],
  "types that are not possible": [
    "{ named { name } dog { name } }",
    () => ({ named: ["Stone", "Size", "Nothing"].map((__typename) => ({ __typename })), dog: { barks: later(false) } }),
  ],
  "a type resolver of the server's": [
    "{ named { name } }",
    () => ({ named: [{ type: 7 }, { type: schema.getType("Cat") }, { type: later("Cat") }] }),
    { typeResolver: ({ type }) => type },
  ],
  "a field resolver of the server's": [
    "{ cat { name } }",
    () => ({}),
    { fieldResolver: (...args) => args[3].fieldName },
  ],
  "a property that is a function": [
    "{ cat { called(times: 2) } }",
    () => ({ cat: { called: ({ times }, { word }, { path }) => `${word.repeat(times)} ${path.prev.key}` } }),
    { contextValue: { word: "miaow" } },
  ],
  "a bad argument, in each row": [
    "query ($times: Int) { cats { called(times: $times) } }",
    () => ({ cats: [{ called: "a" }, { called: "b" }] }),
    { variableValues: { times: null } },
  ],
  "a bad argument of a directive": [
    "query ($if: Boolean = true) { cats { name @skip(if: $if) } }",
    () => ({ cats: [{}, {}] }),
    { variableValues: { if: null } },
  ],
  "mutations, one after another": ["mutation { a: next b: next }", counter],
  "mutations, up to the one that fails": ["mutation { a: next fail b: next }", counter],
  "a bad variable": ["query ($a: Int!) { cat { called(times: $a) } }", () => ({})],
  "no such operation": ["query A { blank }", () => ({}), { operationName: "B" }],
  "no such root type": ["subscription { blank }", () => ({})],
  introspection: [getIntrospectionQuery(), () => ({})],
};

test.each(Object.keys(CASES))("the response is graphql-js's: %s", async (name) => {
  const [source, root, more] = CASES[name];
  const run = (executor) => executor({ schema, document: parse(source), rootValue: root(), ...more });
  const [ours, theirs] = [run(execute), run(executeWithGraphQLJs)];
  expect(ours instanceof Promise).toBe(theirs instanceof Promise);
  expect(JSON.stringify(await ours)).toBe(JSON.stringify(await theirs));
});

test("an item that fails after its list has failed does not reject unheard", async () => {
  const failed = later();
  const rootValue = { litter: [failed.then(() => Promise.reject(new Error("late"))), null] };
  const { errors } = await execute({ schema, document: parse("{ litter { name } }"), rootValue });
  await later(await failed);
  expect(errors.map(({ path }) => path)).toEqual([["litter", 1]]);
});
