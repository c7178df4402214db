// Prints what a step of a write does to its nodes.
import { int } from "neo4j-driver";
import { defined } from "../errors.js";
import type { Property } from "../model/model.js";
import type { Action, ActionTarget, Assignment, Check } from "../plan/data/write.js";
import { EDGE_CHANGE, RESULT, VALUE, nodeEvent, propertyPairs, relationshipEvent } from "./journal.js";
import { keepingDigits } from "./large-integers.js";
import { printLock } from "./locks.js";
import { byElementId, printGate } from "./match.js";
import { bound, printAssertion, type Scope } from "./scope.js";
import { NOTHING, arrow, block, clauses, cypher, hint, join, name, ordinal, type Cypher } from "./text.js";
import { printValue } from "./value.js";

const GENERATORS: Readonly<Record<string, Cypher>> = {
  DateTime: cypher`datetime()`,
  Date: cypher`date()`,
  Time: cypher`time()`,
  LocalTime: cypher`localtime()`,
  LocalDateTime: cypher`localdatetime()`,
};
const ARITHMETIC = { add: cypher`+`, subtract: cypher`-`, multiply: cypher`*`, divide: cypher`/`, push: cypher`+` };

function generate({ generated, typeName }: Property): Cypher {
  return generated?.by === "uuid" ? cypher`randomUUID()` : defined(GENERATORS[typeName], `the clock of ${typeName}`);
}

/** The values travel as one map, so inputs that set different properties share their text. */
export function printAssignment(target: Cypher, { values, generated }: Assignment, scope: Scope): Cypher {
  return join([
    ...generated.map((property) => cypher`${target}.${name(property.key)} = ${generate(property)}`),
    cypher`${target} += ${scope.send(values)}`,
  ]);
}

export function isWrite(clause = NOTHING): boolean {
  return /^(CREATE|MERGE|SET|DELETE|DETACH)/.test(clause);
}

/** Cypher wants a WITH between a write and a read. Each one is work for the planner, so there is none elsewhere. */
export function inOrder(...parts: readonly (Cypher | false | undefined)[]): Cypher {
  const given = parts.filter((part): part is Cypher => Boolean(part));
  const needsWith = (part: Cypher, previous?: Cypher): boolean =>
    isWrite(previous) && !isWrite(part) && !/^(WITH|RETURN)/.test(part);
  return clauses(
    ...given.map((part, index) => (needsWith(part, given[index - 1]) ? clauses(cypher`WITH *`, part) : part)),
  );
}

/** Prints the actions of one step in turn. Those that speak to the journal leave a list in `entries`. */
export class ActionPrinter {
  readonly entries: Cypher[] = [];
  #snapshot = cypher`null`;
  /** Whether the relationship in scope has just been made, where one that was there might have served. */
  #isNewEdge: Cypher | undefined;

  constructor(
    private scope: Scope,
    private readonly parent: Cypher | undefined,
    private readonly checks: readonly Check[],
  ) {}

  print(actions: readonly Action[]): Cypher[] {
    const isReported = actions.some(({ kind }) => kind === "event");
    return actions.flatMap((action) => {
      if (action.kind === "link") return this.#link(action, isReported);
      return action.kind === "watchEdge" ? this.#watchEdge(action.actions) : (this.#action(action) ?? []);
    });
  }

  #target(on: ActionTarget): Cypher {
    return on === "node" ? bound(this.scope, "node") : defined(this.parent, "the parent of a nested write");
  }

  #note(entry: Cypher, condition?: Cypher): undefined {
    this.entries.push(condition ? cypher`CASE WHEN ${condition} THEN [${entry}] ELSE [] END` : cypher`[${entry}]`);
  }

  #isNew(when: "new" | undefined): Cypher | undefined {
    return when && defined(this.scope.isNew, "isNew");
  }

  /** Puts an event in a variable. It holds properties as they are at this point, so it cannot wait for the end. */
  #event(action: Extract<Action, { kind: "event" }>): Cypher {
    const { scope } = this;
    const event = scope.variable(cypher`event`);
    if (!("type" in action)) {
      this.#note(event, this.#isNewEdge);
      return cypher`WITH *, ${relationshipEvent(scope, action.event, bound(scope, "edge"), action.ends)} AS ${event}`;
    }
    const node = bound(scope, "node");
    const properties = propertyPairs(node, scope);
    if (action.event !== "delete") {
      this.#note(event, this.#isNew(action.when));
      return cypher`WITH *, ${nodeEvent(scope, action.event, action.type.name, this.#snapshot, properties)} AS ${event}`;
    }
    const edge = scope.variable(cypher`edge`);
    this.entries.push(event);
    const detached = cypher`[(${node})-[${edge}]-() | ${relationshipEvent(scope, "delete_relationship", edge)}]`;
    // A step beneath this one may have come round to the node and deleted it already.
    const remains = byElementId(scope.variable(cypher`remaining`), cypher`elementId(${node})`);
    // A relationship may be going with the node at its other end, and is then for that write to report.
    const locked = scope.variable(cypher`edge`);
    return clauses(
      remains,
      block(cypher`CALL (${node})`, cypher`MATCH (${node})-[${locked}]-()`, printLock(locked)),
      cypher`WITH *, [${nodeEvent(scope, action.event, action.type.name, properties, cypher`null`)}] + ${detached} AS ${event}`,
    );
  }

  #change({ side, key, change, operand }: Extract<Action, { kind: "change" }>): Cypher {
    const property = cypher`${bound(this.scope, side)}.${name(key)}`;
    const by = this.scope.send(operand);
    if (change !== "pop") return cypher`SET ${property} = ${property} ${ARITHMETIC[change]} ${by}`;
    return cypher`SET ${property} = CASE WHEN size(${property}) > ${by} THEN ${property}[0..size(${property}) - ${by}] ELSE [] END`;
  }

  #link({ via, reuse, onCreate }: Extract<Action, { kind: "link" }>, isReported: boolean): Cypher[] {
    const edge = this.scope.variable(hint(via.type.name));
    this.scope = { ...this.scope, edge };
    const pattern = (variable?: Cypher): Cypher =>
      cypher`(${this.#target("parent")})${arrow(via, variable)}(${this.#target("node")})`;
    const initial = onCreate && cypher`SET ${printAssignment(edge, onCreate, this.scope)}`;
    if (!reuse) return [clauses(cypher`CREATE ${pattern(edge)}`, initial)];
    const merge = clauses(cypher`MERGE ${pattern(edge)}`, initial && cypher`ON CREATE ${initial}`);
    if (!isReported) return [merge];
    // Both nodes are locked, so no other write can come between this look and the MERGE.
    this.#isNewEdge = this.scope.variable(cypher`isNew`);
    return [cypher`WITH *, NOT EXISTS { ${pattern()} } AS ${this.#isNewEdge}`, merge];
  }

  #watchEdge(actions: readonly Action[]): Cypher[] {
    const properties = cypher`properties(${bound(this.scope, "edge")})`;
    const [old, isChanged] = [this.scope.variable(cypher`old`), this.scope.variable(cypher`isChanged`)];
    const writes = this.print(actions);
    this.#note(cypher`[${ordinal(EDGE_CHANGE)}, null, null]`, isChanged);
    return [
      cypher`WITH *, ${properties} AS ${old}`,
      ...writes,
      cypher`WITH *, ${properties} <> ${old} AS ${isChanged}`,
    ];
  }

  #action(action: Exclude<Action, { kind: "link" | "watchEdge" }>): Cypher | undefined {
    const { scope } = this;
    switch (action.kind) {
      case "gate":
        return printGate(action.gate, { ...scope, node: this.#target(action.on) });

      case "set":
        return cypher`SET ${printAssignment(bound(scope, action.side), action, scope)}`;
      case "change":
        return this.#change(action);

      case "refuseIfLinked":
        return printAssertion(
          scope,
          cypher`NOT EXISTS { (${this.#target("parent")})${arrow(action.via)}(${this.#target("node")}) }`,
          action.failure,
        );
      case "delete":
        return cypher`${action.side === "node" ? cypher`DETACH DELETE` : cypher`DELETE`} ${bound(scope, action.side)}`;
      case "recheck":
        return this.#note(
          cypher`[${ordinal(this.checks.indexOf(action.check))}, elementId(${this.#target(action.on)})]`,
          this.#isNew(action.when),
        );
      case "result": {
        const claim = action.index === undefined ? [] : [scope.send(int(action.index)), defined(scope.isNew, "isNew")];
        return this.#note(cypher`[${join([ordinal(RESULT), cypher`elementId(${this.#target("node")})`, ...claim])}]`);
      }
      case "report": {
        const result = scope.variable(cypher`result`);
        this.#note(cypher`[${ordinal(VALUE)}, ${scope.send(int(action.index))}, ${result}]`);
        return cypher`WITH *, ${keepingDigits(printValue(action.value, scope), scope)} AS ${result}`;
      }
      case "snapshot":
        this.#snapshot = scope.variable(cypher`old`);
        return cypher`WITH *, ${propertyPairs(this.#target("node"), scope)} AS ${this.#snapshot}`;
      case "event":
        return this.#event(action);
    }
  }
}
