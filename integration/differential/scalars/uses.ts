// Each way in which a value of a scalar gets into the library, and out again.

const isPoint = (type) => type.endsWith("Point");
const inputOf = (type) => (isPoint(type) ? `${type}Input` : type);
const PARTS = { Point: "{ longitude latitude height crs srid }", CartesianPoint: "{ x y z crs srid }" };

/** The constructor's options for one scalar. Resolvers and callbacks note what they get in `context.given`. */
export function setUp(type) {
  const input = inputOf(type);
  // No version lets a callback give a point.
  const copy = isPoint(type) ? "" : `copy: ${type} @populatedBy(callback: "copy", operations: [CREATE])`;
  const typeDefs = `
    type Jar @node {
      name: String  one: ${type}  many: [${type}!]
      lids: [Lid!]! @relationship(type: "HAS", direction: OUT, properties: "Fit")
    }
    type Lid @node { name: String  one: ${type} }
    type Fit @relationshipProperties { one: ${type} }
    type Tag @node { one: ${type}  text: String  ${copy}  seen: Boolean @populatedBy(callback: "see", operations: [CREATE]) }
    input Box { items: [${input}!] }
    type Query {
      resolver(value: ${input}, box: Box): Boolean
      inspect(value: ${input}, box: Box): [String] @cypher(
        statement: "RETURN [valueType($value), toStringOrNull($value), valueType($box.items)] AS found", columnName: "found")
      ${isPoint(type) ? "" : `echo(value: ${type}): ${type} @cypher(statement: "RETURN $value AS value", columnName: "value")`}
    }`;
  const note = (value, { given }) => given.push(value) > 0;
  const callbacks = {
    see: ({ one }, _args, context) => note(one, context),
    copy: ({ text }) => (text === undefined ? undefined : JSON.parse(text)),
  };
  const resolvers = { Query: { resolver: (_source, args, context) => note(args, context) } };
  return { typeDefs, resolvers, features: { populatedBy: { callbacks } } };
}

/** The requests that use one value, by the name of the use. */
export function usesOf({ api, type, value }) {
  const literal = typeof value === "object" ? JSON.stringify(value).replaceAll('"', "") : JSON.stringify(value);
  const parts = PARTS[type] ?? "";
  const withValue = (operation, body) => ({
    source: `${operation} ($value: ${inputOf(type)}!) { ${body} }`,
    variableValues: { value },
  });
  const set = api === 5 ? "" : "_SET";
  const create = (one) => `createJars(input: [{ name: "jar", one: ${one} }])`;
  const filter = (suffix) =>
    `${suffix || "EQ"}: updateJars(where: { one${suffix && `_${suffix}`}: $value }, update: { name${set}: "jar" }) { jars { name } }`;
  const isOrdered = !isPoint(type) && !["ID", "String", "Boolean"].includes(type);
  return {
    create: withValue(
      "mutation",
      `createJars(input: [{
        name: "jar", one: $value, many: [$value, $value]
        lids: { create: [{ edge: { one: $value }, node: { name: "lid", one: $value } }] }
      }]) { jars { one ${parts} many ${parts} lidsConnection { edges { properties { one ${parts} } node { one ${parts} } } } } }`,
    ),
    literal: { source: `mutation { ${create(literal)} { jars { one ${parts} } } }` },
    update: withValue(
      "mutation",
      `createJars(input: [{ name: "jar", many: [] }]) { __typename }
       updateJars(update: { one${set}: $value, many_PUSH: [$value] }) { jars { one ${parts} many ${parts} } }`,
    ),
    filter: withValue(
      "mutation",
      `${create("$value")} { __typename } ${[api === 5 ? "" : "EQ", ...(isOrdered ? ["GT", "LTE"] : [])].map(filter).join(" ")}`,
    ),
    resolver: withValue("query", "resolver(value: $value, box: { items: [$value] })"),
    statement: withValue("query", "inspect(value: $value, box: { items: [$value] })"),
    "callback's input": withValue("mutation", "createTags(input: [{ one: $value }]) { __typename }"),
    ...(!isPoint(type) && {
      "statement's result": withValue("query", "echo(value: $value)"),
      "callback's result": {
        source: "mutation ($text: String) { createTags(input: [{ text: $text }]) { tags { copy } } }",
        variableValues: { text: JSON.stringify(value) },
      },
    }),
  };
}
