// Plans the root fields of `Query`, and the second fetch of nodes that a resolver has returned.
import type { StatementContext } from "../../context/statement.js";
import { defined, refusal } from "../../errors.js";
import { outputMeaning, type OutputMeaning } from "../../model/meaning.js";
import type { Entity, NodeType } from "../../model/model.js";
import type { Feed, ReadPlan } from "../data/read.js";
import type { Selection, Shape } from "../data/shape.js";
import { parseGlobalId } from "../inputs/global-id.js";
import type { Arguments, Input } from "../inputs/input.js";
import { connectionPaging, listPaging } from "../paging/page.js";
import { planAggregate } from "./aggregate.js";
import { planConnection, planEdges } from "./connection.js";
import { planCypher } from "./cypher-field.js";
import { cypherCall, fieldValue } from "./field-value.js";
import { planNodes } from "./fields.js";
import { Row } from "./row.js";
import { Traversal, type TraversalOptions } from "./traversal.js";
import { USUAL_NEIGHBOURS, vectorFeed } from "./vector-search.js";

/** A statement, and how to read its answer. */
export interface Query {
  readonly plan: ReadPlan;
  readonly shape: Shape;
}

/** The row of a root field, which has no node of its own. */
export function rootRow(): Row {
  return new Row({ depth: -1 });
}

function fulltextFeed(statement: StatementContext, index: string, phrase: Input | undefined): Feed {
  const { value, place } = defined(phrase, "the phrase");
  statement.uncheckedInputs.push({ kind: "fulltext", place, value });
  return { kind: "fulltext", index, phrase: value as string };
}

function searchedBy(statement: StatementContext, fulltext: Input | undefined): Feed | undefined {
  const [index, ...others] = (fulltext?.entries() ?? []).filter(({ value }) => value !== null);
  if (others.length > 0) throw refusal("BAD_USER_INPUT", "Can only call one search at any given time");
  return index && fulltextFeed(statement, index.definition.name, index.get("phrase"));
}

function planGenerated(
  statement: StatementContext,
  row: Row,
  selection: Selection,
  args: Arguments,
  meaning: OutputMeaning,
): Shape {
  const { document } = selection;
  const traverse = (entity: Entity, feed: Feed | undefined, options: Omit<TraversalOptions, "route">): Traversal =>
    new Traversal(statement, row, { route: { entity, feed }, where: args.get("where"), ...options });

  switch (meaning.kind) {
    case "root": {
      const { entity, root } = meaning;
      const feed = searchedBy(statement, args.get("fulltext"));
      if (root === "list")
        return planNodes(statement, traverse(entity, feed, listPaging(args, document, entity)), selection, {
          list: true,
        });
      if (root === "aggregate")
        return planAggregate(statement, traverse(entity, feed, { operation: "AGGREGATE" }), selection);
      // A search keeps offset cursors, since its order is that of scores which change with the index.
      const paging = connectionPaging(args, document, entity, !feed && statement.settings.features.keysetCursors);
      return planConnection(statement, traverse(entity, feed, paging), selection);
    }
    case "fulltext": {
      const { entity, index } = meaning;
      const feed = fulltextFeed(statement, index.name, args.get("phrase"));
      if (!statement.settings.dialect.fulltextIsConnection)
        return planEdges(statement, traverse(entity, feed, listPaging(args, document, entity)), selection);
      return planConnection(statement, traverse(entity, feed, connectionPaging(args, document, entity)), selection);
    }
    case "vector": {
      const { sort, page: asked } = connectionPaging(args, document, meaning.entity);
      const page = { ...asked, limit: asked.limit ?? USUAL_NEIGHBOURS };
      const feed = vectorFeed(statement, meaning.index, args, page);
      return planConnection(statement, traverse(meaning.entity, feed, { sort, page }), selection);
    }
    default: {
      const { field, value: operand } = parseGlobalId(statement, args.values.id, "id");
      const filter = {
        kind: "compare",
        value: fieldValue(statement, field),
        type: field.of.builtIn,
        operator: "eq",
        operand,
      } as const;
      const traversal = traverse(field.owner as NodeType, undefined, { where: () => ({ filter, probes: new Map() }) });
      for (const branch of traversal.branches) branch.row.fields.add(field.of);
      return planNodes(statement, traversal, selection, { list: false });
    }
  }
}

/** A generated query, or a root field with `@cypher`. */
export function planQuery(statement: StatementContext, selection: Selection, args: Arguments): Query {
  const meaning = defined(outputMeaning(selection.definition), "a root field's meaning");
  const row = rootRow();
  if (meaning.kind !== "field" || meaning.field.kind !== "cypher") {
    const shape = planGenerated(statement, row, selection, args, meaning);
    return { plan: { columns: row.finish() }, shape };
  }
  const { field } = meaning;
  const call = cypherCall(statement, field, { definition: selection.definition, args: args.values });
  const { shape } = planCypher(statement, row, selection, field, args, call);
  const writes = field.owner.kind === "root" && field.owner.operation === "mutation";
  return { plan: { columns: row.finish(), effect: writes ? call : undefined }, shape };
}

/** The selection on nodes that a resolver has returned. Each answer carries its node's identity. */
export function planRefetch(
  statement: StatementContext,
  entity: Entity,
  selection: Selection,
  ids: readonly string[],
): Query {
  const row = rootRow();
  const traversal = new Traversal(statement, row, { route: { entity, feed: { kind: "ids", ids } } });
  const shape = planNodes(statement, traversal, selection, { list: true, identify: true });
  return { plan: { columns: row.finish() }, shape };
}
