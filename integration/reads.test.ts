import { expect, test } from "vitest";
import { build } from "./support/api.js";
import { seed } from "./support/database.js";

test("a root field is one statement", async () => {
  await seed("CREATE (:Tea {name: 'Sencha'})");
  const { send } = await build("type Tea { name: String! }");
  const { data, statements } = await send("{ teas { name } }");
  expect(data).toEqual({ teas: [{ name: "Sencha" }] });
  expect(statements).toHaveLength(1);
});
