// A temporal property is sent in a form of its own. A `@cypher` field is not, so it shows what the answer must be.
import fc from "fast-check";
import neo4j from "neo4j-driver";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed, uri } from "../support/database.js";

const TYPES = ["DateTime", "Date", "LocalDateTime", "Time", "LocalTime"];
const fields = (directive) =>
  TYPES.map((type) => `a${type}: ${type} ${directive("one")}  all${type}: [${type}] ${directive("many")}`).join(" ");
const typeDefs = `
  type Sent @node(labels: ["Value"]) { id: Int  ${fields((key) => `@alias(property: "${key}")`)} }
  type Decoded @node(labels: ["Value"]) {
    id: Int  ${fields((key) => `@cypher(statement: "RETURN this.${key} AS value", columnName: "value")`)}
  }`;

const STORED = [
  ...["datetime('2024-02-29T23:59:59.999999999-08:00')", "datetime('1969-12-31T23:59:59.9995Z')"],
  ...["datetime('2024-10-27T02:30+01:00[Europe/Berlin]')", "datetime('1500-01-01T00:00[Asia/Kolkata]')"],
  ...["datetime('0000-01-01T00:00+18:00')", "datetime('-9999-01-01T00:00Z')", "datetime('9999-12-31T23:00-18:00')"],
  ...[
    "datetime('+10000-01-01T00:00Z')",
    "datetime('+999999999-01-01T00:00Z')",
    "datetime('+999999-01-01T00:00[Europe/Oslo]')",
  ],
  ...["date('0001-01-01')", "date('-0001-12-31')", "date('+10000-01-01')", "date('-999999999-01-01')"],
  ...[
    "localdatetime('2024-01-01T00:00')",
    "localdatetime('-0044-03-15T12:00:00.25')",
    "localdatetime('+123456-01-01T00:00')",
  ],
  ...["time('00:00Z')", "time('23:59:59.000000001-00:30')", "localtime('00:00')", "localtime('09:30:00.1')"],
  ...[
    "'2024-01-01T10:00:00.5+01:00'",
    "'10:00:00.5'",
    "'-1.5'",
    "''",
    "1700000000000",
    "9007199254740993",
    "1.5",
    "true",
  ],
  ...["duration('P1D')", "point({x: 1, y: 2})"],
];

beforeAll(async () => {
  const between = (min, max) => fc.integer({ min, max });
  const nanosecond = fc.oneof(
    fc.constant(0),
    between(0, 999).map((n) => n * 1e6),
    between(0, 999_999_999),
  );
  const parts = fc.tuple(
    between(-12_000, 12_000),
    between(1, 12),
    between(1, 28),
    between(0, 23),
    between(0, 59),
    between(0, 59),
    nanosecond,
    between(-64_800, 64_800),
  );
  const { DateTime, Date, LocalDateTime, Time, LocalTime } = neo4j.types;
  const random = fc
    .sample(fc.noBias(parts), { seed: 1, numRuns: 40 })
    .flatMap((all) => [
      new DateTime(...all),
      new Date(...all.slice(0, 3)),
      new LocalDateTime(...all.slice(0, 7)),
      new Time(...all.slice(3)),
      new LocalTime(...all.slice(3, 7)),
    ]);
  await seed();
  await cypher(
    `WITH [${STORED}] + $random AS values UNWIND range(0, size(values) - 1) AS id
    CREATE (:Value {id: id, one: values[id], many: [values[id], values[id]]})`,
    { random },
  );
});

async function answers(options) {
  const { send } = await build(typeDefs, options);
  const selection = `(options: { sort: [{ id: ASC }] }) { id ${TYPES.map((type) => `a${type} all${type}`).join(" ")} }`;
  const [sent, decoded] = [await send(`{ values: sents${selection} }`), await send(`{ values: decodeds${selection} }`)];
  const comparable = ({ data, errors }) => ({ data, errors: errors.map(({ message, path }) => ({ message, path })) });
  return { sent: comparable(sent), decoded: comparable(decoded), statement: sent.statements[0].text };
}

test.each([{}, { disableLosslessIntegers: true }, { useBigInt: true }])(
  "every stored value reads as it does when the driver decodes it, with %j",
  async (config) => {
    const driver = neo4j.driver(uri, undefined, config);
    onTestFinished(() => driver.close());
    const { sent, decoded, statement } = await answers({ driver });
    expect(statement).toContain("epochMillis");
    expect(sent.data.values[0].aDateTime).toBe("2024-03-01T07:59:59.999Z");
    expect(sent).toEqual(decoded);
  },
);

test("a missing value is null, and one list too many or too few is an error of its field", async () => {
  await seed("CREATE (:Value {id: 0}), (:Value {id: 1, one: [date('2024-01-01')], many: date('2024-01-01')})");
  const { data, errors } = await (
    await build(typeDefs)
  ).send("{ sents(options: { sort: [{ id: ASC }] }) { aDate allDate aDateTime } }");
  expect(data.sents).toEqual(Array(2).fill({ aDate: null, allDate: null, aDateTime: null }));
  expect(errors.map(({ path }) => path.slice(1).join("."))).toEqual(["1.aDate", "1.allDate", "1.aDateTime"]);
});
