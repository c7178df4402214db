export const typeDefs = `
  interface Vessel { name: String!  tons: Int }
  union Moored = Tug | Barge
  type Tug implements Vessel @node { name: String!  tons: Int  dock: Dock @relationship(type: "MOORS", direction: IN, properties: "Mooring") }
  type Barge implements Vessel @node { name: String! @alias(property: "title")  tons: Int }
  type Dock @node {
    code: String!
    tugs: [Tug!]! @relationship(type: "MOORS", direction: OUT, properties: "Mooring")
    vessels: [Vessel!]! @relationship(type: "MOORS", direction: OUT, properties: "Mooring")
    moored: [Moored!]! @relationship(type: "MOORS", direction: OUT)
  }
  type Mooring @relationshipProperties { berth: Int }`;

export const graph = `
  CREATE (north:Dock {code: 'north'}), (south:Dock {code: 'south'}), (:Dock {code: 'dry'}), (:Tug {name: 'Drift'}),
    (north)-[:MOORS {berth: 1}]->(:Tug {name: 'Ajax', tons: 30}), (north)-[:MOORS {berth: 2}]->(:Tug {name: 'Brig', tons: 10}),
    (north)-[:MOORS {berth: 3}]->(:Barge {title: 'Coal', tons: 20}), (south)-[:MOORS {berth: 1}]->(:Tug {name: 'Echo', tons: 10})`;

export const names = (...list) => list.map((name) => ({ name }));
export const codes = (...list) => list.map((code) => ({ code }));
