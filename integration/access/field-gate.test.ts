import { beforeEach, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { follow } from "../support/subscriber.js";

const [ADA, BEN] = [{ jwt: { sub: "ada" } }, { jwt: { sub: "ben" } }];
const own = (kind, operation) =>
  `@authorization(${kind}: [{ operations: [${operation}], where: { node: { owner: "$jwt.sub" } } }])`;

const choir = ({ onSingers }) =>
  build(
    `type Choir { name: String  owner: ID  singers: [Singer!]! @relationship(type: "HAS", direction: OUT) ${onSingers} }
    type Singer { name: String  email: String! }`,
    { features: { subscriptions: true } },
  );

beforeEach(() =>
  seed("CREATE (:Choir {name: 'Lark', owner: 'ada'})-[:HAS]->(:Singer {name: 'Íde', email: 'ide@example.com'})"),
);

describe("beneath a node that is being created", () => {
  const create = (owner, singer) =>
    `mutation { createChoirs(input: { owner: "${owner}", singers: { create: { node: { name: "${singer}", email: "x" } } } }) { info { nodesCreated } } }`;
  const created = async (api, ...args) =>
    (await api.data(create(...args), undefined, ADA)).createChoirs.info.nodesCreated;

  test("a field's filter rule is asked of the properties that the node was given", async () => {
    const api = await choir({ onSingers: own("filter", "CREATE_RELATIONSHIP") });
    expect([await created(api, "ben", "Rui"), await created(api, "ada", "Rui")]).toEqual([1, 2]);
  });

  test("a condition on its relationships is asked once they are all there", async () => {
    const api = await choir({
      onSingers: '@authorization(filter: [{ where: { node: { singers_SOME: { name: "$jwt.sub" } } } }])',
    });
    expect(await api.error(create("ada", "Rui"), undefined, ADA)).toBe("FORBIDDEN Forbidden");
    expect(await created(api, "ada", "ada")).toBe(2);
  });
});

test("a relationship's AGGREGATE rule is asked by its aggregate, and not by its list", async () => {
  const api = await choir({ onSingers: own("validate", "AGGREGATE") });
  expect(await api.error("{ choirs { singersAggregate { count } } }", undefined, BEN)).toBe("FORBIDDEN Forbidden");
  await api.data("{ choirs { singers { name } } }", undefined, BEN);
});

test("a subscriber hears nothing of a relationship whose field they may not read", async () => {
  const api = await choir({ onSingers: "@authentication(operations: [READ])" });
  const source = "subscription { choirRelationshipCreated { relationshipFieldName } }";
  const [guest, ada] = [await follow(api.schema, source), await follow(api.schema, source, ADA)];
  await api.data('mutation { updateChoirs(update: { singers: { create: { node: { email: "x" } } } }) { __typename } }');
  expect([await guest.take(), await ada.take()]).toEqual([[], [{ relationshipFieldName: "singers" }]]);
});
