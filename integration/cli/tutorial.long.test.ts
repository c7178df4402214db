import { expect, onTestFinished, test } from "vitest";
import { createClient } from "graphql-sse";
import { parse } from "yaml";
import { dataFrom, post, project } from "../../tests/support/cli.js";
import { compileErrors } from "../../tests/support/compile.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { seed, uri } from "../support/database.js";

const BLOCKS = codeBlocks("docs/tutorial.md");

test("the tutorial, followed from start to end, gives the answers that it shows", async () => {
  const folder = project();
  const database = { NEO4J_URI: uri };
  let emma = "EMMA_ID";
  /** The code blocks of a step, in their order. */
  const step = (number) =>
    BLOCKS.filter(({ heading }) => heading.startsWith(`${number}.`)).map(({ code }) => code.replace("EMMA_ID", emma));
  /** A block's first line names the file that it is, or that it is added to. */
  const save = (code) => {
    const [, adds, name] = /^(?:#|\/\/) (Add to )?(\S+)\n/.exec(code);
    folder.write({ [name]: (adds ? folder.read(name) : "") + code });
  };
  const run = async (line) => {
    const { code, stdout, stderr } = await folder.run(/subgraph-kit (\w.*)/.exec(line)[1].split(" "));
    expect(code, stderr).toBe(0);
    return stdout + stderr;
  };
  const as = async (claims) => {
    const { stdout } = await folder.run(["token", "--claims", claims]);
    return { headers: { authorization: `Bearer ${stdout.trim()}` } };
  };

  await seed();
  await run(step(1)[0]);
  const dev = folder.start(["dev", "--port", "0"], database);
  const url = await dev.address();

  const found = await dataFrom(url, step(2)[0]);
  emma = found.books[0].id;
  expect(found).toEqual(JSON.parse(step(2)[1]));

  const [reviews, supergraph, create, created] = step(3);
  [reviews, supergraph].forEach(save);
  await dev.printed(/Reloaded\./);
  await expect.poll(async () => (await post(url, "{ reviews { stars } }")).errors, { timeout: 60_000 }).toBeUndefined();
  expect((await post(url, create.replace(emma, "none"))).errors[0].message).toBe("Review.book required exactly once");
  expect(await dataFrom(url, create)).toEqual(JSON.parse(created));

  const [blurb, types, resolvers, blurbs, rated] = step(4);
  save(blurb);
  await dev.printed(/Custom resolver for blurb[^]*last good schema/);
  await run(types);
  save(resolvers);
  const modules = ["resolvers.ts", "resolver-types.ts"].map((name) => [name, folder.read(`reviews/${name}`)]);
  expect(compileErrors(Object.fromEntries(modules))).toEqual([]);
  await dev.printed(/Reloaded\./);
  expect(await dataFrom(url, blurbs)).toEqual(JSON.parse(rated));

  const [rule, update, refusal, claims, updated] = step(5);
  save(rule);
  await expect.poll(async () => (await post(url, update.replace("4", "5"))).errors, { timeout: 60_000 }).toBeDefined();
  for (const caller of [undefined, await as('{ "sub": "ben" }')])
    expect((await post(url, update, caller)).errors[0].message).toBe(refusal.trim());
  expect(await dataFrom(url, update, await as(claims))).toEqual(JSON.parse(updated));

  const [setting, subscription, another, event] = step(6);
  save(setting);
  const subgraph = new URL("/subgraphs/reviews", url).href;
  const subscriptionType = async () => (await dataFrom(subgraph, '{ __type(name: "Subscription") { name } }')).__type;
  await expect.poll(subscriptionType, { timeout: 60_000 }).not.toBeNull();
  let events;
  await new Promise((resolve) => {
    const client = createClient({ url: subgraph, retryAttempts: 0, on: { connected: resolve } });
    onTestFinished(() => client.dispose());
    events = client.iterate({ query: subscription });
  });
  await dataFrom(url, another, await as(claims));
  expect((await events.next()).value).toEqual({ data: JSON.parse(event) });
  await events.return();

  const [check, override, secrets, , curl, answer] = step(7);
  await dev.stop("SIGINT");
  expect(await run(check)).toContain("0 warnings");
  [override, secrets].forEach(save);

  // What the containers run, as plain processes on loopback.
  const { services } = parse(folder.read("compose.yaml"), { merge: true });
  const added = parse(override).services;
  const start = ({ command }, env) =>
    folder.start([...command.replace("0.0.0.0", "127.0.0.1").split(" "), "--port", "0"], env).address();
  await seed();
  await folder.run([services.seed.command], database);
  const [[reviewsVariable]] = Object.entries(added.gateway.environment);
  const gateway = await start(services.gateway, {
    BOOKS_URL: await start(services.books, database),
    [reviewsVariable]: await start(added.reviews, database),
  });
  expect(await post(gateway, JSON.parse(/-d '(.*)'/.exec(curl)[1]).query)).toEqual(JSON.parse(answer));
  const [{ id }] = (await dataFrom(gateway, step(2)[0])).books;
  await dataFrom(gateway, another.replace(emma, id), await as(claims));
});
