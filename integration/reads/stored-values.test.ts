import { expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { names } from "./harbour.js";

test("an ID finds its node again, stored as a string or as an integer with every digit", async () => {
  await seed(`CREATE (:Pilot {id: 9007199254740993, name: 'big', aliases: [5]}), (:Pilot {id: 9007199254740992, name: 'near'}),
    (:Pilot {id: '07', name: 'padded'}), (:Pilot {id: 7, name: 'seven'})`);
  const { data } = await build("type Pilot { id: ID!  name: String  aliases: [ID!] }");
  expect(
    await data(`{ a: pilots(where: { id: "9007199254740993" }) { id name }  b: pilots(where: { id_IN: ["07"] }) { name }
    c: pilots(where: { aliases_INCLUDES: "5" }) { name }  d: pilots(where: { aliases: ["5"] }) { name } }`),
  ).toEqual({ a: [{ id: "9007199254740993", name: "big" }], b: names("padded"), c: names("big"), d: names("big") });
});

test("a DateTime finds its node again, in whatever zone and however finely it is stored", async () => {
  await seed(`CREATE (:Tide {name: 'east', at: datetime('2024-07-01T12:00:00[Europe/Oslo]')}),
    (:Tide {name: 'west', at: datetime('2024-07-01T05:00:00.000999-05:00')}), (:Tide {name: 'later', at: datetime('2024-07-01T10:00:00.001Z')})`);
  const { data } = await build("type Tide { name: String  at: DateTime }");
  const sorted = "options: { sort: [{ name: ASC }] }";
  const found = await data(
    `query ($at: DateTime) { equal: tides(where: { at: $at }, ${sorted}) { name at }  among: tides(where: { at_IN: [$at] }, ${sorted}) { name }
      before: tides(where: { at_LT: $at }) { name }  from: tides(where: { at_GTE: $at }, ${sorted}) { name } }`,
    { at: "2024-07-01T10:00:00.000Z" },
  );
  expect(found).toEqual({
    equal: ["east", "west"].map((name) => ({ name, at: "2024-07-01T10:00:00.000Z" })),
    among: names("east", "west"),
    before: [],
    from: names("east", "later", "west"),
  });
});

test("a DateTime that is stored as text is unequal to every instant, and one that is missing is neither", async () => {
  await seed("CREATE (:Tide {name: 'text', at: '2019-05-05T00:00:00Z'}), (:Tide {name: 'none'})");
  const { data } = await build("type Tide { name: String  at: DateTime }");
  const source =
    "query ($at: DateTime) { a: tides(where: { at_NOT: $at }) { name }  b: tides(where: { at_NOT_IN: [$at] }) { name } }";
  expect(await data(source, { at: "2024-07-01T10:00:00.000Z" })).toEqual({ a: names("text"), b: names("text") });
});

test("a property named id can be set beside the global id that takes its name", async () => {
  await seed();
  const { data } = await build('type Pilot { id: ID! @relayId @alias(property: "licence")  name: String }');
  const { createPilots } = await data('mutation { createPilots(input: { id: "7", name: "Ada" }) { pilots { id } } }');
  expect(await data("query ($id: ID!) { node(id: $id) { ... on Pilot { name } } }", createPilots.pilots[0])).toEqual({
    node: { name: "Ada" },
  });
});

test("every built-in scalar comes back as it went in", async () => {
  await seed();
  const values = {
    BigInt: "-9223372036854775808",
    Date: "0099-12-31",
    DateTime: "2024-02-29T23:59:59.999Z",
    Time: "09:30:00-03:30",
    LocalTime: "00:00:01.000000001",
    LocalDateTime: "2024-02-29T01:02:03",
    Duration: "P14M3DT14706S",
  };
  const types = Object.keys(values);
  const { data } = await build(
    `type Log { ${types.map((type) => `one${type}: ${type}  many${type}: [${type}!]`).join(" ")} spot: Point }`,
  );
  const row = Object.fromEntries(
    types.flatMap((type) => [
      [`one${type}`, values[type]],
      [`many${type}`, [values[type]]],
    ]),
  );
  const spot = { longitude: 5, latitude: 60.5, height: 2 };
  await data("mutation ($input: [LogCreateInput!]!) { createLogs(input: $input) { info { nodesCreated } } }", {
    input: [{ ...row, spot }],
  });
  const read = await data(
    `query ($where: LogWhere) { logs(where: $where) { ${Object.keys(row).join(" ")} spot { longitude latitude height crs } } }`,
    { where: { ...row, spot } },
  );
  expect(read.logs).toEqual([{ ...row, spot: { ...spot, crs: "wgs-84-3d" } }]);
});

test("labels come from the context or the token, and stay one label", async () => {
  await seed("CREATE (:Log:`Red fleet` {name: 'red'}), (:Log:A:B {name: 'two'}), (:Log:`A``:``B` {name: 'one'})");
  const { data, error } = await build(
    `type Log @node(labels: ["Log", "$context.fleet"]) { name: String }  type Own @node(labels: ["$jwt.org"]) { name: String }`,
  );
  expect(await data("{ logs { name } }", {}, { fleet: "A`:`B" })).toEqual({ logs: names("one") });
  expect(await data("{ owns { name } }", {}, { jwt: { org: "Red fleet" } })).toEqual({ owns: names("red") });
  expect(await error("{ logs { name } }")).toMatch(/^BAD_USER_INPUT Label value not found in context/);
});
