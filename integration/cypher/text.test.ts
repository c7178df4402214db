import fc from "fast-check";
import { beforeEach, expect, test } from "vitest";
import { hostileText } from "../../tests/support/hostile-text.js";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";

const runs = (count) => ({ numRuns: count * Number(process.env.PROPERTY_RUNS ?? 1) });
const texts = (statements) => statements.map(({ text }) => text);
const clear = () => cypher("MATCH (n:!Bystander) DELETE n");

beforeEach(async () => {
  await seed("CREATE (:Bystander)");
  return async () => expect(await cypher("MATCH (b:Bystander) RETURN count(b) AS left")).toEqual([{ left: 1 }]);
});

test("a value, claim or context value comes back as it went, and never changes the statement", async () => {
  const api = await build(`
    type Note @authorization(filter: [{ where: { node: { author: "$jwt.sub", desk: "$context.desk" } } }]) {
      text: String  author: String  desk: String
      echo(given: String): [String] @cypher(statement: "RETURN [$given, $jwt.sub, $extra] AS all")
    }`);
  const round = async (text, sub, desk) => {
    await clear();
    const context = { jwt: { sub }, desk, cypherParams: { extra: desk } };
    const write = "mutation ($input: NoteCreateInput!) { createNotes(input: [$input]) { __typename } }";
    const written = await api.send(write, { input: { text, author: sub, desk } }, context);
    const read = `query ($text: String) { notes(where: { text: $text, text_ENDS_WITH: $text }) { text echo(given: $text) } }`;
    const own = await api.send(read, { text }, context);
    expect(own.data).toEqual({ notes: [{ text, echo: [text, sub, desk] }] });
    expect(await api.data(read, { text }, { ...context, jwt: { sub: `${sub}x` } })).toEqual({ notes: [] });
    return texts([...written.statements, ...own.statements]);
  };
  const plain = await round("a", "b", "c");
  await fc.assert(
    fc.asyncProperty(hostileText(), hostileText(), hostileText(), async (...values) => {
      expect(await round(...values)).toEqual(plain);
    }),
    runs(40),
  );
});

test("an alias names its result, and never changes the statement", async () => {
  const api = await build(
    `type Note { text: String  replies: [Note!]! @relationship(type: "ANSWERS", direction: IN) }`,
  );
  await cypher("CREATE (:Note {text: 'a'})<-[:ANSWERS]-(:Note {text: 'b'})");
  const ask = (alias) =>
    api.send(
      `{ ${alias}: notes(where: { text: "a" }) { ${alias}: repliesConnection { ${alias}: edges { ${alias}: node { ${alias}: text } } } } }`,
    );
  const { statements } = await ask("plain");
  const alias = fc.oneof(
    fc.constantFrom(
      "__proto__",
      "constructor",
      "toString",
      "then",
      "this",
      "note_1",
      "p0",
      "data",
      "RETURN",
      "replies",
    ),
    fc.stringMatching(/^[_a-zA-Z]\w{0,12}$/),
  );
  await fc.assert(
    fc.asyncProperty(alias, async (name) => {
      const answer = await ask(name);
      expect(JSON.stringify(answer.data)).toBe(`{"#":[{"#":{"#":[{"#":{"#":"b"}}]}}]}`.replaceAll("#", name));
      expect(texts(answer.statements)).toEqual(texts(statements));
    }),
    runs(60),
  );
});

test("a label out of a claim or the context is that very label", async () => {
  const api = await build(`type Note @node(labels: ["$jwt.sub", "$context.desk"]) { text: String }`);
  const label = hostileText().filter((text) => text !== "" && !text.includes("\0"));
  const examples = [
    ["\\u0060) DETACH DELETE n //", "\\u005Cu0060"],
    ["a`:`b", "\\"],
    ["two {\n} lines", "null"],
    ["\\\\u0060", "\\uu0060"],
  ];
  await fc.assert(
    fc.asyncProperty(label, label, async (sub, desk) => {
      await clear();
      const context = { jwt: { sub }, desk };
      await api.data(`mutation { createNotes(input: [{ text: "a" }]) { __typename } }`, undefined, context);
      const [{ labels }] = await cypher("MATCH (n:!Bystander) RETURN labels(n) AS labels");
      expect(new Set(labels)).toEqual(new Set([sub, desk]));
      expect(await api.data("{ notes { text } }", undefined, context)).toEqual({ notes: [{ text: "a" }] });
    }),
    { ...runs(15), examples },
  );
  for (const desk of ["", "a\0b", 7, undefined])
    expect(await api.error("{ notes { text } }", undefined, { jwt: { sub: "a" }, desk })).toMatch(/^BAD_USER_INPUT/);
});

test("a @cypher statement may use the names that our variables would have had", async () => {
  const own = "MATCH (note_1:Note) WITH count(note_1) AS result_1 UNWIND [result_1] AS step_0 RETURN step_0 AS peers_1";
  const api = await build(`type Note { text: String  peers: Int @cypher(statement: "${own}") }`);
  await cypher("CREATE (:Note {text: 'a'}), (:Note {text: 'b'})");
  const where = 'where: { text: "a", peers: 2 }';
  expect(await api.data(`{ notes(${where}) { peers } }`)).toEqual({ notes: [{ peers: 2 }] });
  expect(await api.data(`mutation { updateNotes(${where}, update: { text: "c" }) { notes { peers } } }`)).toEqual({
    updateNotes: { notes: [{ peers: 2 }] },
  });
});

test("indenting leaves a @cypher statement as it was written", async () => {
  const own = "RETURN 'one {\n} two\n  three' AS verse // ends in {";
  const api = await build(`type Note { text: String  verse: String @cypher(statement: ${JSON.stringify(own)}) }`);
  await cypher("CREATE (:Note)");
  const { data, statements } = await api.send("{ notes { verse } }");
  expect(data.notes).toEqual([{ verse: "one {\n} two\n  three" }]);
  expect(statements[0].text).toContain(own);
  expect(statements[0].text).toMatch(/\nRETURN .* AS data$/);
});

test("labels, types, properties and columns may be Cypher's keywords", async () => {
  const words = ["match", "order", "end", "null", "NOT", "case", "count", "is", "where", "distinct", "e1", "set", "in"];
  const fields = words.map((word, index) => `p${index}: Int @alias(property: "${word}")`);
  const columns = words.map((word, index) => `c${index}: Int @cypher(statement: "RETURN 1 AS \`${word}\`")`);
  const links = words.map((word, index) => `r${index}: [Note!]! @relationship(type: "${word}", direction: OUT)`);
  const api = await build(`type Note @node(labels: ${JSON.stringify(words)}) { ${[...fields, ...columns, ...links]} }`);
  const each = (make) => words.map((_, index) => make(index)).join(" ");
  const selection = each((index) => `p${index} c${index} r${index} { p0 }`);
  await api.data(`mutation { createNotes(input: { ${each((index) => `p${index}: 1`)} }) { __typename } }`);
  const { notes } = await api.data(`{ notes(where: { ${each((index) => `p${index}: 1`)} }) { ${selection} } }`);
  expect(Object.values(notes[0])).toEqual(words.flatMap(() => [1, 1, []]));
});
