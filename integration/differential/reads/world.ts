import fc from "fast-check";
import neo4j from "neo4j-driver";

/** Every node and relationship has a `uid`, which makes a sort total. */
export function typeDefs(api) {
  const node = api === 5 ? "" : "@node";
  const undirected = api === 7 ? "UNDIRECTED" : "DEFAULT_UNDIRECTED";
  return `
    enum Mood { CALM WILD }
    interface Craft { uid: Int!  name: String  crew: [Sailor!]! @declareRelationship }
    interface Powered implements Craft { uid: Int!  name: String  crew: [Sailor!]! @declareRelationship }
    union Sight = Ferry | Port
    type Ferry implements Craft & Powered ${node} {
      uid: Int!  name: String  tons: Float  seats: Int @coalesce(value: 2)  serial: BigInt  code: ID  open: Boolean  mood: Mood
      crew: [Sailor!]! @relationship(type: "SERVES", direction: IN, properties: "Post")
      home: Port @relationship(type: "HOME", direction: OUT)
    }
    type Yacht implements Craft @node(labels: ["Yacht", "Small"]) {
      uid: Int!  name: String  built: Date  trip: Duration  tags: [String!]  masts: [Int!]
      crew: [Sailor!]! @relationship(type: "SERVES", direction: IN, properties: "Post")
    }
    type Sailor ${node} {
      uid: Int!  name: String  age: Int @alias(property: "years")  seen: DateTime  wakes: LocalTime
      crafts: [Craft!]! @relationship(type: "SERVES", direction: OUT, properties: "Post")
      sights: [Sight!]! @relationship(type: "SAW", direction: OUT, properties: "Post")
      friends: [Sailor!]! @relationship(type: "KNOWS", direction: OUT, queryDirection: ${undirected})
      jobs: Int @cypher(statement: "MATCH (this)-[:SERVES]->(c) RETURN count(c) AS n", columnName: "n")
      latest: Port @cypher(statement: "MATCH (this)-[:SAW]->(p:Port) RETURN p ORDER BY p.uid DESC", columnName: "p")
      ports: [Port!]! @cypher(statement: "MATCH (this)-[:SAW]->(p:Port) RETURN p", columnName: "p")
    }
    type Port ${node} {
      uid: Int!  name: String  at: Point  opens: Time  logged: LocalDateTime
      ferries: [Ferry!]! @relationship(type: "HOME", direction: IN)
    }
    type Post @relationshipProperties { uid: Int!  rank: Int  role: String }`;
}

/** Few values of each type, so that filters often match. They are spelt as a client sends them. */
export const VALUES = {
  Int: [0, 1, 2, 3],
  Float: [0.5, 1, 2.5, 120000],
  BigInt: ["1", "2", "9007199254740993"],
  ID: ["a", "ab", "b"],
  String: ["a", "Ab", "abc", "bcde"],
  Boolean: [true, false],
  Mood: ["CALM", "WILD"],
  Date: ["2020-01-01", "2021-06-15"],
  DateTime: ["2020-01-01T00:00:00.000Z", "2020-01-01T12:30:00.500Z", "2022-03-04T05:06:07.000Z"],
  LocalDateTime: ["2020-01-01T00:00:00", "2021-02-03T04:05:06"],
  Time: ["08:00:00Z", "09:30:00+02:00"],
  LocalTime: ["06:00:00", "22:15:00"],
  Duration: ["P1D", "P2M", "PT36H"],
  PointInput: [
    { longitude: 4, latitude: 52 },
    { longitude: 5, latitude: 52 },
  ],
};

const STORED = {
  Ferry: { name: "String", tons: "Float", seats: "Int", serial: "BigInt", code: "ID", open: "Boolean", mood: "Mood" },
  Yacht: { name: "String", built: "Date", trip: "Duration", tags: "[String]", masts: "[Int]" },
  Sailor: { name: "String", years: "Int", seen: "DateTime", wakes: "LocalTime" },
  Port: { name: "String", at: "PointInput", opens: "Time", logged: "LocalDateTime" },
  edge: { rank: "Int", role: "String" },
};

function stored(type) {
  if (type.startsWith("[")) return fc.array(stored(type.slice(1, -1)), { maxLength: 2 });
  return fc.constantFrom(...VALUES[type]).map((value) => (type.endsWith("Int") ? neo4j.int(value) : value));
}

const properties = (kind) =>
  fc.record(
    Object.fromEntries(
      Object.entries(STORED[kind]).map(([name, type]) => [name, fc.option(stored(type), { freq: 4 })]),
    ),
  );
const nodes = (kind) => fc.array(properties(kind), { minLength: 1, maxLength: 4 });
const links = fc.array(fc.record({ from: fc.nat(11), to: fc.nat(11), properties: properties("edge") }), {
  minLength: 2,
  maxLength: 8,
});

export const graph = fc.record({
  ferries: nodes("Ferry"),
  yachts: nodes("Yacht"),
  sailors: nodes("Sailor"),
  ports: nodes("Port"),
  serves: links,
  saw: links,
  knows: links,
  homes: fc.array(fc.option(fc.nat(11)), { minLength: 4, maxLength: 4 }),
});

const create = (list, labels, base, converted = "") => `
  CALL () { UNWIND range(0, size($${list}) - 1) AS i CREATE (n:${labels}) SET n = $${list}[i], n.uid = ${base} + i${converted}
    RETURN collect(n) AS ${list} }`;
const link = (list, type, from, to, base) => `
  CALL (*) { UNWIND range(0, size($${list}) - 1) AS i WITH i, $${list}[i] AS link, ${from} AS xs, ${to} AS ys
    WITH i, link, xs[toInteger(link.from) % size(xs)] AS a, ys[toInteger(link.to) % size(ys)] AS b WHERE a <> b
    CREATE (a)-[r:${type}]->(b) SET r = link.properties, r.uid = ${base} + i }`;

export const LOAD = [
  create("ferries", "Ferry", 0),
  create("yachts", "Yacht:Small", 4, ", n.built = date($yachts[i].built), n.trip = duration($yachts[i].trip)"),
  create("sailors", "Sailor", 0, ", n.seen = datetime($sailors[i].seen), n.wakes = localtime($sailors[i].wakes)"),
  create(
    "ports",
    "Port",
    8,
    ", n.at = point($ports[i].at), n.opens = time($ports[i].opens), n.logged = localdatetime($ports[i].logged)",
  ).replace("n = $ports[i]", "n.name = $ports[i].name"),
  link("serves", "SERVES", "sailors", "ferries + yachts", 0),
  link("saw", "SAW", "sailors", "ferries + ports", 10),
  link("knows", "KNOWS", "sailors", "sailors", 20),
  `CALL (*) { UNWIND ferries AS ferry WITH ferry, ports[toInteger($homes[ferry.uid]) % size(ports)] AS port
     WHERE port IS NOT NULL CREATE (ferry)-[:HOME]->(port) }`,
].join("\n");
