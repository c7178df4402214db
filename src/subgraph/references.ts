import { isInterfaceType, type GraphQLNamedType, type GraphQLResolveInfo } from "graphql";
import { asError, badInput, refusal } from "../errors.js";
import { checkLimit } from "../limits/check-limit.js";
import type { Entity, Key } from "../model/model.js";
import { admitsAbsent } from "../plan/access/absent-node.js";
import type { Selection } from "../plan/data/shape.js";
import { keyChooser, keyParts, type KeyChooser } from "../plan/entities/keys.js";
import { planEntities, type Lookup } from "../plan/entities/lookups.js";
import { withStoredForms, type Representation } from "../plan/entities/representations.js";
import { countAnswer } from "../plan/limits/answer-size.js";
import { inTime, newStatement, selectionOf, type ResolverCall } from "../resolvers/call.js";
import { decode } from "../resolvers/decode.js";
import { fetchedOf, typeNames } from "../resolvers/fetched.js";
import { fetchRow } from "../resolvers/query.js";
import { nodeIdOf } from "../resolvers/returned-nodes.js";
import { resolverIn, typeNameOf } from "../resolvers/user-resolvers.js";
import { isRecord } from "../scalars/json.js";

type ReferenceResolver = (representation: Representation, context: unknown, info: GraphQLResolveInfo) => unknown;

interface Entry extends Lookup {
  /** Its place in the call. */
  readonly index: number;
  /** The representation, as its values stand in for stored ones. */
  readonly given: Representation;
}

/** The entries of one type, by key. Those with none are nodes that the user's own resolver has found. */
interface Group {
  readonly entity: Entity;
  readonly type: GraphQLNamedType;
  readonly own?: ReferenceResolver;
  readonly choose: KeyChooser;
  readonly entries: Map<Key | undefined, Entry[]>;
}

/** What Apollo Server's cache control adds to `info`. */
interface CacheControl {
  readonly cacheHint: { restrict(hint: unknown): void };
  cacheHintFromType(type: GraphQLNamedType): unknown;
}

function ownResolver({ request, info }: ResolverCall, typeName: string): ReferenceResolver | undefined {
  // That is where Apollo's tools put one that is added after the build.
  const apollo = info.schema.getType(typeName)?.extensions.apollo as
    { subgraph?: { resolveReference?: unknown } } | undefined;
  return (apollo?.subgraph?.resolveReference ?? resolverIn(request.schema, typeName, "__resolveReference")) as
    ReferenceResolver | undefined;
}

function groupOf(call: ResolverCall, typeName: unknown): Group {
  const entity = call.request.model.entities.get(String(typeName));
  const type = entity && call.request.schema.built.getType(entity.name);
  if (!type || entity.keys.length === 0)
    throw badInput(
      "representations",
      `the __typename ${JSON.stringify(typeName ?? null)} is no entity of this subgraph.`,
    );
  const { cacheControl } = call.info as { cacheControl?: Partial<CacheControl> };
  if (cacheControl?.cacheHintFromType) cacheControl.cacheHint?.restrict(cacheControl.cacheHintFromType(type));
  return {
    entity,
    type,
    own: ownResolver(call, entity.name),
    choose: keyChooser(call.request, entity),
    entries: new Map(),
  };
}

/** With no local node, a property is null even if the representation names it. */
function withoutProperties(entity: Entity, given: Representation): Representation {
  const keys = entity.keys.flatMap(({ fields }) => keyParts(entity, fields).map(({ field }) => field));
  const isKnown = (name: string): boolean => {
    const field = entity.kind === "node" ? entity.fields.get(name) : undefined;
    return !field || field.external || keys.includes(field);
  };
  return Object.fromEntries(Object.entries(given).filter(([name]) => isKnown(name)));
}

/** One call of `_entities`. An error takes the place of its own entry, which is how graphql-js reports it there alone. */
class References {
  readonly #answers: unknown[] = [];
  readonly #groups = new Map<unknown, Group>();

  constructor(
    private readonly call: ResolverCall,
    private readonly selection: Selection,
  ) {}

  async resolve(representations: readonly unknown[]): Promise<unknown[]> {
    const asked: Promise<void>[] = [];
    for (const [index, given] of representations.entries()) {
      const representation = isRecord(given) ? given : {};
      this.#answers.push(null);
      try {
        const group = this.#group(representation.__typename);
        if (group.own) asked.push(this.#askUser(group, index, representation));
        else {
          const chosen = group.choose(representation);
          if (chosen) this.#add(group, chosen.key, { index, representation, values: chosen.values });
        }
      } catch (error) {
        this.#answers[index] = asError(error);
      }
    }
    await Promise.all(asked);
    // An interface's entries may go on to its members' own resolvers, and what those find is looked up in turn.
    while (await this.#lookUpAll());
    return this.#answers;
  }

  #group(typeName: unknown): Group {
    let group = this.#groups.get(typeName);
    if (!group) this.#groups.set(typeName, (group = groupOf(this.call, typeName)));
    return group;
  }

  #add(
    { entity, entries }: Group,
    key: Key | undefined,
    { index, representation, values }: Omit<Entry, "given">,
  ): void {
    const given = withStoredForms(this.call.request, entity.name, representation) as Representation;
    const entry = { index, representation, values, given };
    if (!entries.get(key)?.push(entry)) entries.set(key, [entry]);
  }

  async #askUser(group: Group, index: number, representation: Representation): Promise<void> {
    const { request, info } = this.call;
    const { type, own } = group;
    try {
      const found = await inTime(this.call, own?.(representation, request.view, info));
      const id = nodeIdOf(found);
      if (id !== undefined) return this.#add(group, undefined, { index, representation, values: { id } });
      if (isRecord(found)) {
        const name = isInterfaceType(type)
          ? await typeNameOf(request.schema, found, request.view, info, type)
          : type.name;
        if (name !== undefined) typeNames.set(found, name);
      }
      this.#answers[index] = found;
    } catch (error) {
      this.#answers[index] = asError(error);
    }
  }

  async #lookUpAll(): Promise<boolean> {
    const jobs = [...this.#groups.values()].flatMap(({ entity, entries }) => {
      const batches = [...entries];
      entries.clear();
      return batches.map(([key, batch]) =>
        this.#lookUp(entity, key, batch).catch((error: unknown) => {
          for (const { index } of batch) this.#answers[index] = asError(error);
        }),
      );
    });
    return (await Promise.all(jobs)).length > 0;
  }

  async #lookUp(entity: Entity, key: Key | undefined, entries: readonly Entry[]): Promise<void> {
    const statement = newStatement(this.call);
    const query = planEntities(statement, entity, key, entries, this.selection);
    const matchesOf = query.split(await fetchRow(statement, query));
    const asked: Promise<void>[] = [];
    for (const [position, { index, representation, values, given }] of entries.entries()) {
      try {
        const matches = matchesOf(position);
        if (matches.length > 1)
          throw refusal("CONSTRAINT_VIOLATION", `The key of this ${entity.name} matches more than one node.`);
        const absent = matches.length === 0;
        if (absent && !(key && entity.foreign && entity.kind === "node" && admitsAbsent(entity, query.rules, values)))
          continue;
        countAnswer(query.shape, [matches], this.call.request.values.answered);
        const found = decode(query.shape, [matches], {
          given: absent ? withoutProperties(entity, given) : given,
          absent,
        });
        const __typename = key && entity.kind === "interface" && fetchedOf(found)?.shape.type.name;
        if (__typename && this.#group(__typename).own)
          asked.push(this.#askUser(this.#group(__typename), index, { ...representation, __typename }));
        else this.#answers[index] = found;
      } catch (error) {
        this.#answers[index] = asError(error);
      }
    }
    await Promise.all(asked);
  }
}

export function resolveEntities(call: ResolverCall, representations: readonly unknown[]): Promise<unknown[]> {
  const { settings, model } = call.request;
  checkLimit(settings, "representations", representations.length);
  return new References(call, selectionOf(call, model.definitions.rootNames.query, "_entities")).resolve(
    representations,
  );
}
