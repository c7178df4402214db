import type { Measure } from "../model/meaning.js";
import type { Field, NodeType } from "../model/model.js";
import { bind, type Condition } from "./bind.js";
import { NULL, fieldValue } from "./field-value.js";
import type { Input } from "./input.js";
import { checkLimit } from "./limits.js";
import { FALSE } from "./logic.js";
import type { Filter, Match, Measurement, Page, SortKey, Value } from "./plan.js";
import type { Request } from "./request.js";
import { namedMembers, type Route } from "./route.js";
import { Row } from "./row.js";
import { ownField, planCondition } from "./where.js";

export interface Reach {
  readonly route: Route;
  readonly where?: Input | ((type: NodeType) => Condition);
  readonly sort?: Input;
  readonly page?: Page;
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
  readonly #sorts: { readonly input: Input; readonly fields: (Field | undefined)[] }[] = [];
  readonly #measures: Measurement[] = [];
  #match: Match | undefined;

  constructor(
    private readonly request: Request,
    private readonly parent: Row,
    private readonly reach: Reach,
  ) {
    const { route, where, sort, page = {}, path } = reach;
    const position = {
      edge: route.edge,
      depth: parent.position.depth + 1,
      path,
      mayBeMap: route.feed?.kind === "cypher",
    };
    checkLimit(request.settings, "depth", position.depth);
    this.page = page;
    this.branches = namedMembers(route, typeof where === "function" ? undefined : where)
      .map((type) => ({
        type,
        row: new Row({ ...position, type }),
        condition:
          typeof where === "function" ? where(type) : planCondition(request, where, { type, edge: route.edge }),
      }))
      .filter(({ condition }) => condition.filter !== FALSE || route.entity.kind === "node");
    for (const item of sort?.items() ?? []) this.#readSort(item);
  }

  #readSort(object: Input): void {
    for (const input of object.entries()) {
      const { meaning } = input;
      if (input.value === null || (meaning?.kind === "only" && meaning.type !== this.reach.route.edge)) continue;
      if (meaning?.kind === "sort") this.#sorts.push({ input, fields: this.#use(meaning.field) });
      else if (meaning?.kind === "score") this.#sorts.push({ input, fields: [] });
      else this.#readSort(input);
    }
  }

  /** Each branch's own field of that name. */
  #use(field: Field): (Field | undefined)[] {
    return this.branches.map(({ type, row }) => {
      const own = ownField({ type, edge: row.position.edge }, field);
      if (own) row.fields.add(own);
      return own;
    });
  }

  #order(): SortKey[] {
    return this.#sorts.map(({ input, fields }) => ({
      descending: input.value === "DESC",
      values: this.branches.map(({ row }, index): Value => {
        const field = fields[index];
        return input.meaning?.kind === "score"
          ? { kind: "score" }
          : fieldValue(this.request, field, field && row.invocations.get(field));
      }),
    }));
  }

  #bind(): Match {
    const { route, operation = "READ", exempt } = this.reach;
    return (this.#match ??= {
      feed: route.feed,
      branches: this.branches.map(({ type, row, condition }) =>
        bind(this.request, route, type, { operation, condition, exempt, fields: row.fields }),
      ),
    });
  }

  #slot(name: string, value: () => Value): number {
    return this.parent.share(this, name, () => this.parent.add(value));
  }

  rows(): number {
    return this.#slot("rows", () => ({
      kind: "rows",
      match: this.#bind(),
      columns: this.branches.map(({ row }) => row.finish()),
      order: this.#order(),
      ...this.page,
    }));
  }

  count(atMost?: number): number {
    return this.#slot(atMost === undefined ? "count" : "enough", () => ({
      kind: "count",
      match: this.#bind(),
      atMost,
    }));
  }

  /** The slot of the list that holds the result of each `measure`. */
  aggregate(): number {
    return this.#slot("aggregate", () => ({ kind: "aggregate", match: this.#bind(), measures: this.#measures }));
  }

  measure(measure: Measure, field?: Field): number {
    const values = field ? this.#use(field).map((own) => fieldValue(this.request, own)) : this.branches.map(() => NULL);
    return this.#measures.push({ measure, values }) - 1;
  }
}
