import type { StatementContext } from "../../context/statement.js";
import { FORBIDDEN, refusal } from "../../errors.js";
import { checkLimit } from "../../limits/check-limit.js";
import type { Measure } from "../../model/meaning.js";
import type { Field, NodeType } from "../../model/model.js";
import { bind, type Condition } from "../access/bind.js";
import { refusesEveryNode } from "../access/rules.js";
import { FALSE } from "../data/logic.js";
import type { Filter, Match, Measurement, Page, Rows, SortKey, Value } from "../data/read.js";
import type { Shape } from "../data/shape.js";
import { planCondition } from "../filters/where.js";
import type { Input } from "../inputs/input.js";
import { Keyset } from "../paging/keyset.js";
import { criteriaOf, sortKey, useField, withoutRepeats, type SortCriterion } from "../paging/order.js";
import { NULL, fieldValue } from "./field-value.js";
import { namedMembers, type Route } from "./route.js";
import { Row } from "./row.js";
import { withEnoughCandidates } from "./vector-search.js";

export interface TraversalOptions {
  readonly route: Route;
  readonly where?: Input | ((type: NodeType) => Condition);
  readonly sort?: Input;
  /** With `keyset`, the page starts after the row that the cursor describes, and not at an offset. */
  readonly page?: Page & { readonly keyset?: { readonly after?: Input } };
  /** The rows are gathered into groups by the fields that this input picks. */
  readonly groupBy?: Input;
  /** A node that several relationships lead to is one row. */
  readonly distinct?: boolean;
  /** Such a node counts once in an aggregate, while each of its relationships still counts. */
  readonly measuresNodesOnce?: boolean;
  readonly operation?: "READ" | "AGGREGATE";
  readonly exempt?: Filter;
  readonly path?: readonly string[];
}

export interface Branch {
  readonly type: NodeType;
  readonly row: Row;
  readonly condition: Condition;
}

/** The nodes that one field reaches. Whatever is asked of them becomes a column of the parent's row. */
export class Traversal {
  readonly branches: readonly Branch[];
  readonly page: Page;
  readonly keyset: Keyset | undefined;
  readonly #sorts: readonly SortCriterion[];
  readonly #groups: readonly SortCriterion[] | undefined;
  #match: Match | undefined;

  constructor(
    private readonly statement: StatementContext,
    private readonly parent: Row,
    private readonly options: TraversalOptions,
  ) {
    const { route, where, sort, groupBy, page: { keyset, ...page } = {}, path } = options;
    const { edge, feed, entity } = route;
    const depth = parent.position.depth + 1;
    const mayBeMap = feed?.kind === "cypher";
    checkLimit(statement.settings, "depth", depth);
    const conditionOn =
      typeof where === "function"
        ? where
        : (type: NodeType): Condition => planCondition(statement, where, { type, edge });
    this.branches = namedMembers(route, typeof where === "function" ? undefined : where)
      .map((type) => ({ type, row: new Row({ type, edge, depth, path, mayBeMap }), condition: conditionOn(type) }))
      .filter(({ condition }) => condition.filter !== FALSE || entity.kind === "node");
    this.page = page;
    if (route.relationship && options.operation === "AGGREGATE")
      parent.otherUses.push({ field: route.relationship, operation: "AGGREGATE" });
    this.#sorts = withoutRepeats(criteriaOf(sort, route));
    this.#groups = groupBy && criteriaOf(groupBy, route).filter(({ input }) => input.value === true);
    this.keyset = keyset && new Keyset(this.#sorts, route, keyset.after);
    for (const [field] of [...this.#sorts, ...(this.#groups ?? [])].map((criterion) => criterion.path))
      if (field) useField(this.branches, field);
  }

  /** The same nodes, reached once more for another purpose. */
  again(changes: Pick<TraversalOptions, "operation" | "groupBy" | "measuresNodesOnce">): Traversal {
    return new Traversal(this.statement, this.parent, {
      route: this.options.route,
      where: this.options.where,
      ...changes,
    });
  }

  #bind(): Match {
    if (this.#match) return this.#match;
    const { route, operation = "READ", exempt, distinct } = this.options;
    const branches = this.branches.map(({ type, row, condition }) =>
      bind(this.statement, route, type, { operation, condition, exempt, fields: row.fields, otherUses: row.otherUses }),
    );
    const feed = route.feed?.kind === "vector" ? withEnoughCandidates(route.feed, branches) : route.feed;
    const name = route.relationship?.name ?? (feed?.kind === "cypher" ? feed.call.name : route.entity.plural);
    return (this.#match = { name, feed, branches, distinct });
  }

  #order(): SortKey[] {
    const keys = this.#sorts.map((criterion) => sortKey(this.statement, this.branches, criterion));
    const { feed } = this.options.route;
    if (feed?.kind === "vector" && feed.foundBefore && keys.length > 0)
      keys.unshift({ values: [{ kind: "isFarther" }], descending: false });
    return [...keys, ...(this.keyset?.tieBreakers(this.branches.length) ?? [])];
  }

  #rows(columns: Rows["columns"], page: Page): Rows {
    const groupBy = this.#groups?.map((criterion) => sortKey(this.statement, this.branches, criterion).values);
    const rows: Rows = { kind: "rows", match: this.#bind(), columns, order: this.#order(), groupBy, ...page };
    return this.keyset?.resume(rows) ?? rows;
  }

  #slot(name: string, value: () => Value): number {
    return this.parent.share(this, name, () => this.parent.add(value));
  }

  /** Whether the rows have one more branch, whose one column is a map. */
  get hasMaps(): boolean {
    const { feed } = this.options.route;
    return feed?.kind === "cypher" && feed.maps === true;
  }

  rows(): number {
    const ofMaps: Value[][] = this.hasMaps ? [[{ kind: "map" }]] : [];
    return this.#slot("rows", () =>
      this.#rows([...this.branches.map(({ row }) => row.finish()), ...ofMaps], this.page),
    );
  }

  /** What the rows of a branch are sorted by. */
  sortValues(branch: number): Value[] {
    return this.#order().map(({ values }) => values[branch] ?? NULL);
  }

  /** The page and one row more, with no columns but the sort values. */
  boundaries(): number {
    const limit = this.page.limit === undefined ? undefined : this.page.limit + 1;
    return this.#slot("boundaries", () =>
      this.#rows(
        this.branches.map((_, index) => this.sortValues(index)),
        { limit },
      ),
    );
  }

  /** Whether more nodes may follow than a whole count has. A vector search counts only as far as its page. */
  get isOpenEnded(): boolean {
    return this.options.route.feed?.kind === "vector";
  }

  count(atMost?: number): number {
    return this.#slot(atMost === undefined ? "count" : "enough", () => {
      const match = this.#bind();
      if (match.feed?.kind !== "vector") return { kind: "count", match, atMost };
      const feed = { ...match.feed, nearest: atMost ?? match.feed.nearest, foundBefore: undefined };
      return { kind: "count", match: { ...match, feed } };
    });
  }

  /** Adds an aggregate. They share one pass over the rows, or two where nodes are distinct and relationships are not. */
  measure(measure: Measure, field: Field | undefined, shape: (slot: number) => Shape): Shape {
    const side = field ? (field.owner.kind === "edge" ? "edge" : "node") : measure.of;
    const distinct = this.options.measuresNodesOnce === true && side === "node" && this.options.route.via !== undefined;
    const { slot, measures } = this.parent.share(this, distinct, () => {
      const gathered: Measurement[] = [];
      return {
        measures: gathered,
        slot: this.parent.add(() => ({ kind: "aggregate", match: { ...this.#bind(), distinct }, measures: gathered })),
      };
    });
    const fields = field && useField(this.branches, field);
    if (fields && this.options.route.relationship && refusesEveryNode(this.statement, fields, "AGGREGATE"))
      throw refusal(FORBIDDEN.code, FORBIDDEN.message);
    const values = fields?.map((own) => fieldValue(this.statement, own)) ?? this.branches.map(() => NULL);
    return { kind: "within", slot, shape: shape(measures.push({ measure, field, values }) - 1) };
  }
}
