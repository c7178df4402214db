import type { StatementContext } from "../../context/statement.js";
import { FORBIDDEN } from "../../errors.js";
import type { Dialect } from "../../model/dialect.js";
import type { Field, NodeType, Operation, Owner, Property } from "../../model/model.js";
import { ruleFilter } from "../access/rules.js";
import { TRUE } from "../data/logic.js";
import type { Action, ActionTarget, Check } from "../data/write.js";
import type { Input } from "../inputs/input.js";
import type { RewrittenArguments } from "../inputs/rewritten-arguments.js";

interface AfterRules {
  readonly type: NodeType;
  /** Whose rules are asked: by default the type's alone. */
  readonly holders?: readonly (NodeType | Field)[];
  readonly operation: Operation;
  /** `new` asks them only of a node that the step has just made. */
  readonly when?: "new";
}

/** The planning of one write. */
export class WritePlanner {
  readonly #checks = new Map<string, Check | undefined>();
  /** `@populatedBy` callbacks. Each is called once, before the statement is first sent, and fills in its value. */
  readonly callbacks: (() => Promise<void>)[] = [];
  /** The properties whose validators must see what an operator has left. A `report` action holds an index into this. */
  readonly operatorResults: { readonly property: Property; readonly place: string }[] = [];

  constructor(
    readonly statement: StatementContext,
    private readonly rewritten?: RewrittenArguments,
  ) {}

  /** An input as the validators of one type have left it. */
  inputFor(type: Owner, input: Input): Input {
    return this.rewritten?.inputFor(type, input) ?? input;
  }

  get dialect(): Dialect {
    return this.statement.settings.dialect;
  }

  /** The checks for the end of the write. Access rules come first, so that a caller who is refused learns nothing else. */
  get checks(): Check[] {
    const isRule = ({ gate }: Check): number => Number(gate.kind === "check" && gate.failure === FORBIDDEN);
    const byName = [...this.#checks].sort(([a], [b]) => (a < b ? -1 : 1));
    return byName.flatMap(([, check]) => check ?? []).sort((a, b) => isRule(b) - isRule(a));
  }

  /** Has a node checked at the end of the write. Steps that ask for a check by the same name share it. */
  recheck(on: ActionTarget, name: string, make: () => Check | undefined, when?: "new"): Action[] {
    if (!this.#checks.has(name)) this.#checks.set(name, make());
    const check = this.#checks.get(name);
    return check ? [{ kind: "recheck", on, check, when }] : [];
  }

  /** Has the step's node checked against `AFTER` rules once the write is done. */
  rulesAfter({ type, holders = [type], operation, when }: AfterRules): Action[] {
    return holders.flatMap((holder) => {
      if (holder.access.rules.length === 0) return [];
      const make = (): Check | undefined => {
        const filter = ruleFilter(this.statement, type, holder, "validate", [operation], "AFTER");
        return filter && filter !== TRUE ? { gate: { kind: "check", filter, failure: FORBIDDEN } } : undefined;
      };
      return this.recheck("node", `${operation} ${type.name} ${holder === type ? "" : holder.name}`, make, when);
    });
  }

  /** An engine that follows the database finds the changes itself. */
  get publishesEvents(): boolean {
    const { engine } = this.statement.settings;
    return engine !== undefined && !engine.followsDatabase;
  }

  /** Events are only gathered where an engine or `beforeCommit` waits for them. */
  get reportsEvents(): boolean {
    return this.publishesEvents || this.statement.settings.features.beforeCommit !== undefined;
  }

  events(...actions: Action[]): Action[] {
    return this.reportsEvents ? actions : [];
  }
}
