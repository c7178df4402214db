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
      uid: Int!  name: String  at: Point  opens: Time  logged: LocalDateTime  grid: CartesianPoint  tides: [DateTime!]
      ferries: [Ferry!]! @relationship(type: "HOME", direction: IN)
    }
    type Post @relationshipProperties { uid: Int!  rank: Int  role: String  since: DateTime }`;
}

/** Few values of each type, so that filters often match. They are spelt as a client sends them. */
export const VALUES = {
  Int: [0, 1, 2, 3, -2],
  Float: [0.5, 1, 2.5, 120000, -1e-7],
  BigInt: ["1", "2", "9007199254740993", "-9007199254740995"],
  ID: ["a", "ab", "b", "007"],
  // No two are of one length, so there is one shortest and one longest.
  String: ["a", "Ab", "abc", "bcde", "", "É'\"$a😀b"],
  Boolean: [true, false],
  Mood: ["CALM", "WILD"],
  Date: ["2020-01-01", "2024-02-29", "1969-12-31"],
  DateTime: [
    "2020-01-01T00:00:00.000Z",
    "2020-01-01T05:45:00.500+05:45",
    "2019-12-31T23:00:00-03:30",
    "1969-12-31T23:59:59.999Z",
  ],
  LocalDateTime: ["2020-01-01T00:00:00", "2020-01-01T00:00:00.000000007", "1900-02-28T23:59:59.5"],
  Time: ["08:00:00Z", "09:30:00+02:00", "23:59:59.999999999-11:30"],
  LocalTime: ["06:00:00", "22:15:00", "00:00:00.000000001"],
  Duration: ["P1D", "P2M", "PT36H", "PT-90S", "P1Y2M3DT4.5S"],
  PointInput: [
    { longitude: 4, latitude: 52 },
    { longitude: 5, latitude: 52 },
    { longitude: -179.5, latitude: -90, height: -3 },
  ],
  CartesianPointInput: [
    { x: 0, y: 0 },
    { x: 1.5, y: -2 },
    { x: 0, y: 0, z: 1 },
  ],
};

const STORED = {
  Ferry: { name: "String", tons: "Float", seats: "Int", serial: "BigInt", code: "ID", open: "Boolean", mood: "Mood" },
  Yacht: { name: "String", built: "Date", trip: "Duration", tags: "[String]", masts: "[Int]" },
  Sailor: { name: "String", years: "Int", seen: "DateTime", wakes: "LocalTime" },
  Port: {
    name: "String",
    at: "PointInput",
    grid: "CartesianPointInput",
    opens: "Time",
    logged: "LocalDateTime",
    tides: "[DateTime]",
  },
  edge: { rank: "Int", role: "String", since: "DateTime" },
};

/** Graphs whose values are stored as the version would have stored them. */
export function graphs(api) {
  function stored(type) {
    if (type.startsWith("[")) return fc.array(stored(type.slice(1, -1)), { maxLength: 2 });
    return fc.constantFrom(...VALUES[type]).map((value) => {
      if (type === "DateTime" && api !== 7) return new Date(value).toISOString();
      return type.endsWith("Int") ? neo4j.int(value) : value;
    });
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
  return fc.record({
    ferries: nodes("Ferry"),
    yachts: nodes("Yacht"),
    sailors: nodes("Sailor"),
    ports: nodes("Port"),
    serves: links,
    saw: links,
    knows: links,
    homes: fc.array(fc.option(fc.nat(11)), { minLength: 4, maxLength: 4 }),
  });
}

/** Neo4j itself reads the text of a temporal value, so the graph depends on neither library's scalars. */
function converted(type, value) {
  if (type.startsWith("[")) return `[x IN ${value} | ${converted(type.slice(1, -1), "x")}]`;
  if (type.endsWith("PointInput")) return `point(${value})`;
  return /Date|Time|Duration/.test(type) ? `${type.toLowerCase()}(${value})` : value;
}

const propertyMap = (kind, source) =>
  `{ ${Object.entries(STORED[kind]).map(([name, type]) => `${name}: ${converted(type, `${source}.${name}`)}`)} }`;
const create = (list, labels, base) => `
  CALL () { UNWIND range(0, size($${list}) - 1) AS i CREATE (n:${labels.join(":")})
    SET n = ${propertyMap(labels[0], `$${list}[i]`)}, n.uid = ${base} + i RETURN collect(n) AS ${list} }`;
const link = (list, type, from, to, base) => `
  CALL (*) { UNWIND range(0, size($${list}) - 1) AS i WITH i, $${list}[i] AS link, ${from} AS xs, ${to} AS ys
    WITH i, link, xs[toInteger(link.from) % size(xs)] AS a, ys[toInteger(link.to) % size(ys)] AS b WHERE a <> b
    CREATE (a)-[r:${type}]->(b) SET r = ${propertyMap("edge", "link.properties")}, r.uid = ${base} + i }`;

export const LOAD = [
  create("ferries", ["Ferry"], 0),
  create("yachts", ["Yacht", "Small"], 4),
  create("sailors", ["Sailor"], 0),
  create("ports", ["Port"], 8),
  link("serves", "SERVES", "sailors", "ferries + yachts", 0),
  link("saw", "SAW", "sailors", "ferries + ports", 10),
  link("knows", "KNOWS", "sailors", "sailors", 20),
  `CALL (*) { UNWIND ferries AS ferry WITH ferry, ports[toInteger($homes[ferry.uid]) % size(ports)] AS port
     WHERE port IS NOT NULL CREATE (ferry)-[:HOME]->(port) }`,
].join("\n");
