import { assertInputObjectType, getNamedType, type GraphQLInputFieldMap, type GraphQLInputType } from "graphql";
import { badInput, defined } from "../../errors.js";
import { identitiesOf } from "../../model/identities.js";
import type { NodeType } from "../../model/model.js";
import { storedAs } from "../../model/navigate.js";
import { bind } from "../access/bind.js";
import { authenticateField } from "../access/field-gate.js";
import { authenticate } from "../access/rules.js";
import { TRUE } from "../data/logic.js";
import type { Filter } from "../data/read.js";
import type { Selection } from "../data/shape.js";
import type { Step, WritePlan } from "../data/write.js";
import { Input } from "../inputs/input.js";
import { labelsOf } from "../read/route.js";
import { withResponse, type Mutation } from "./mutation.js";
import { identifyingKey, initialise, updateStep } from "./nodes.js";
import type { WritePlanner } from "./planner.js";

/** A node that the first statement found or made for the input with this index. */
export interface Claim {
  readonly id: string;
  readonly index: number;
  readonly isNew: boolean;
}

type Branch = ReturnType<typeof updateStep>;

const whereOf = (input: Input): Input => defined(input.get("where"), "an upsert's where");
const fieldsOf = (type: GraphQLInputType): GraphQLInputFieldMap =>
  assertInputObjectType(getNamedType(type)).getFields();

/**
 * An upsert is two statements in one transaction. The first finds or makes each node, and so holds its key; the
 * second is an ordinary create or update of each. Defaults, callbacks and rules then follow the branch by themselves.
 */
export class Upsert {
  /** Kept over a retry, so that no callback is called twice. */
  readonly #planned = new Map<string, Branch>();

  constructor(
    private readonly planner: WritePlanner,
    private readonly entity: NodeType,
    private readonly inputs: readonly Input[],
  ) {}

  claims(): WritePlan {
    const labels = labelsOf(this.planner.statement, this.entity);
    this.#admit();
    const steps = this.inputs.map((input, index): Step => {
      const where = whereOf(input);
      const { key, fields } = identifyingKey(where);
      if (
        !identitiesOf(this.entity).some(({ properties }) => properties.every((property) => fields.includes(property)))
      )
        throw badInput(where.place, "it needs a value for a unique field, or for every field of a key.");
      for (const field of fields) authenticateField(this.planner.statement, field, "READ");
      return {
        nodes: { kind: "merge", labels, key, onCreate: { values: {}, generated: [] } },
        actions: [{ kind: "result", index }],
      };
    });
    return { steps, checks: [], columns: [] };
  }

  /** A caller who may take neither branch is refused before anything is read. */
  #admit(): void {
    try {
      authenticate(this.planner.statement, this.entity, "CREATE");
    } catch {
      authenticate(this.planner.statement, this.entity, "UPDATE");
    }
  }

  /** `onCreate` as a whole create input: with the key, and with the defaults even if it was left out. */
  #creation(input: Input): Input {
    const { onCreate } = fieldsOf(input.definition.type);
    const definition = defined(onCreate, "an upsert's onCreate");
    const given: Record<string, unknown> = {
      ...(input.get("onCreate")?.value as object),
      ...(whereOf(input).value as object),
    };
    const values: Record<string, unknown> = {};
    const creation = new Input(values, definition, input);
    for (const { name, defaultValue } of Object.values(fieldsOf(definition.type))) {
      const value = given[name] === undefined ? defaultValue : given[name];
      const property = storedAs(this.entity.fields.get(name));
      if (value == null && property?.required && !property.inaccessible)
        throw badInput(creation.place, `a new ${this.entity.name} needs "${name}".`);
      if (value !== undefined) values[name] = value;
    }
    return creation;
  }

  #plan(input: Input, isNew: boolean): Branch {
    const { planner, entity } = this;
    const onUpdate = input.get("onUpdate");
    const key = identifyingKey(whereOf(input)).fields;
    if (!isNew)
      return updateStep(planner, entity, {
        key,
        input: onUpdate,
        touches: planner.dialect.updateAlwaysTouches && !!onUpdate,
      });
    const binding = bind(planner.statement.withRights("all"), { entity }, entity, { operation: "CREATE" });
    return {
      nodes: { kind: "match", binding, locks: false },
      ...initialise(planner, entity, this.#creation(input), key),
    };
  }

  complete(claims: readonly Claim[], response: Selection): Mutation {
    const steps = claims.map(({ id, index, isNew }): Step => {
      const name = `${index} ${isNew}`;
      const branch = this.#planned.get(name) ?? this.#plan(defined(this.inputs[index], "an upsert's input"), isNew);
      this.#planned.set(name, branch);
      // The first statement holds the lock.
      const nodes = { ...branch.nodes, id, locks: false };
      return { ...branch, nodes, actions: [...branch.actions, { kind: "result" }] };
    });
    const created = claims.filter(({ isNew }) => isNew).map(({ id }) => id);
    const exempt: Filter = { kind: "compare", value: { kind: "elementId" }, operator: "in", operand: created };
    return withResponse(this.planner, steps, this.entity, response, created.length === claims.length ? TRUE : exempt);
  }
}
