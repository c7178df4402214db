import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { OGM, generate } from "../../src/index.js";
import { compileErrors } from "../support/compile.js";
import { codeBlocks } from "../support/docs.js";

const typeDefs = `
  scalar Json
  enum Colour { DARK_RED DarkRed _1 }
  interface Named { name: String! }
  union Thing = Car | CarModel
  type CarModel implements Named { name: String!, things: [Thing!]! @relationship(type: "OF", direction: IN) }
  "Ends a comment */ early."
  type Car implements Named @fulltext(indexes: [{ indexName: "names", fields: ["name"] }]) {
    name: String!
    colour: Colour
    seats: Int! @default(value: 4)
    price: Int @private
    built: DateTime
    extra: Json
    parked: Point
    model: CarModel @relationship(type: "OF", direction: OUT)
  }
`;
const using = (types, code) => `import { OGM } from "neo4j-subgraph-kit";
  import * as types from "./${types}.js";
  const ogm = new OGM<types.ModelMap>({ typeDefs: "" });
  const Car = ogm.model("Car");
  ${code}`;

test("the generated types and the docs' examples compile under strict, and catch mistakes", async () => {
  const typesOf = (options) => generate({ ogm: new OGM(options), noWrite: true });
  const examples = ["ogm", "subscriptions"].flatMap((page) =>
    codeBlocks(`docs/${page}.md`, "ts").map(({ code }, index) => [`${page}-${index}.ts`, code]),
  );
  const errors = compileErrors({
    ...Object.fromEntries(examples),
    "ogm-types.ts": await typesOf({ typeDefs: codeBlocks("docs/ogm.md", "graphql")[0].code }),
    "five.ts": await typesOf({ typeDefs }),
    "seven.ts": await typesOf({ typeDefs: "type Car @node { name: String! }", api: 7 }),
    "right.ts": using(
      "five",
      `
      const { cars } = await Car.create({ input: [{ name: "a", colour: types.Colour.DarkRed }, { name: "b", colour: "_1" }] });
      const price: number | null | undefined = cars[0].price;
      const found: types.Car[] = await Car.find({ fulltext: { names: { phrase: "a" } }, options: { sort: [{ price: "ASC" }] } });
      const count: number = (await Car.aggregate({ aggregate: { count: true, price: { max: true } } })).count;
      const models: types.CarModel[] = await ogm.as({ token: "" }).model("CarModel").find();
      const untyped: unknown = (await new OGM({ typeDefs: "" }).model("Any").find({ where: { a: 1 } }))[0].a;`,
    ),
    "right-seven.ts": using(
      "seven",
      `
      await Car.find({ where: { name: { eq: "a" } }, limit: 1 });
      const count: number = (await Car.aggregate({ aggregate: { count: { nodes: true } } })).count.nodes;`,
    ),
    "wrong.ts": using("five", 'await Car.find({ where: { nme: "a" } }); await Car.create({ input: [{}] });'),
  });
  expect(errors).toEqual([
    expect.stringMatching(/^wrong.ts.*'nme'/),
    expect.stringMatching(/^wrong.ts.*'name' is missing/),
  ]);
});

test("generate writes to outFile, and needs to be told where", async () => {
  const folder = await mkdtemp(join(tmpdir(), "ogm-types-"));
  const [ogm, outFile] = [new OGM({ typeDefs }), join(folder, "generated", "types.ts")];
  await generate({ ogm, outFile });
  expect(await readFile(outFile, "utf8")).toBe(await generate({ ogm, noWrite: true }));
  await rm(folder, { recursive: true });
  await expect(generate({ ogm })).rejects.toThrow("outFile or noWrite required");
});
