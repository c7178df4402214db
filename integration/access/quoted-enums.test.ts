import { expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";

test.each([5, 7])("under version %i, the access directives take their enum values in quotes", async (version) => {
  await seed("CREATE (:Boat {name: 'auk', rig: 'SLOOP', berth: 4}), (:Boat {name: 'tern', rig: 'KETCH', berth: 9})");
  const is = (field, value) => (version === 5 ? `${field}: ${value}` : `${field}: { eq: ${value} }`);
  const api = await build(
    `enum Rig { SLOOP KETCH }
     extend schema @authentication(operations: "DELETE")
     type Boat @node @authorization(filter: [{ operations: ["READ"], requireAuthentication: false, where: { node: { ${is("rig", '"SLOOP"')} } } }]) {
       name: String!
       rig: Rig!
       berth: Int @authorization(validate: { operations: ["READ", AGGREGATE], when: ["BEFORE"], where: { jwt: { ${is("sub", '"pilot"')} } } })
     }`,
    { api: version, features: { authorization: { key: "secret" } } },
  );
  expect(await api.data("{ boats { name } }")).toEqual({ boats: [{ name: "auk" }] });
  expect(await api.data("{ boats { berth } }", {}, { jwt: { sub: "pilot" } })).toEqual({ boats: [{ berth: 4 }] });
  expect(await api.error("{ boats { berth } }", {}, { jwt: { sub: "cook" } })).toMatch(/^FORBIDDEN/);
  expect(await api.error("mutation { deleteBoats { nodesDeleted } }")).toMatch(/^UNAUTHENTICATED/);
});

test("a quoted value that the enum lacks fails the build", async () => {
  await expect(build('type Boat @authentication(operations: ["REED"]) { name: String }')).rejects.toThrow(/"REED"/);
});
