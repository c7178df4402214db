import { getNamedType, type GraphQLInputObjectType } from "graphql";
import { badInput, defined } from "../../errors.js";
import type { NodeType } from "../../model/model.js";
import { identitiesOf } from "../../model/navigate.js";
import { authenticate } from "../access.js";
import { bind } from "../bind.js";
import { Input } from "../input.js";
import { TRUE } from "../logic.js";
import type { Filter } from "../plan.js";
import { labelsOf } from "../route.js";
import type { Selection } from "../shape.js";
import { withResponse, type Mutation } from "./mutation.js";
import { identifyingKey, initialise, updateStep } from "./nodes.js";
import type { Step, WritePlan } from "./plan.js";
import { planProperties } from "./properties.js";
import type { Writing } from "./writing.js";

/** A node that the first statement found or made for the input with this index. */
export interface Claim {
  readonly id: string;
  readonly index: number;
  readonly isNew: boolean;
}

/**
 * An upsert is two statements in one transaction. The first finds or makes each node, and so holds its key; the
 * second is an ordinary create or update of each. Defaults, callbacks and rules then follow the branch by themselves.
 */
export class Upsert {
  /** Kept over a retry, so that no callback is called twice. */
  readonly #planned = new Map<string, (id: string) => Step>();

  constructor(
    private readonly writing: Writing,
    private readonly entity: NodeType,
    private readonly inputs: readonly Input[],
  ) {}

  claims(): WritePlan {
    const labels = labelsOf(this.writing.request, this.entity);
    this.#admit();
    const steps = this.inputs.map((input, index): Step => {
      const where = defined(input.get("where"), "an upsert's where");
      const { key, fields } = identifyingKey(where);
      if (!identitiesOf(this.entity).some((identity) => identity.every((property) => fields.includes(property))))
        throw badInput(where.place, "it needs a value for a unique field, or for every field of a key.");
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
      authenticate(this.writing.request, this.entity, "CREATE");
    } catch {
      authenticate(this.writing.request, this.entity, "UPDATE");
    }
  }

  #creation(input: Input): Omit<Step, "nodes"> {
    const where = defined(input.get("where"), "an upsert's where");
    const definition = defined(
      (getNamedType(input.definition.type) as GraphQLInputObjectType).getFields().onCreate,
      "onCreate",
    );
    const fields = Object.values((getNamedType(definition.type) as GraphQLInputObjectType).getFields());
    const given = { ...(input.get("onCreate")?.value as object), ...(where.value as object) } as Record<
      string,
      unknown
    >;
    const values = Object.fromEntries(
      fields.map(({ name, defaultValue }) => [name, given[name] === undefined ? defaultValue : given[name]]),
    );
    const onCreate = new Input(values, definition, input);
    const lacking = fields.find(
      ({ name }) =>
        values[name] == null &&
        this.entity.fields.get(name)?.required &&
        this.entity.fields.get(name)?.leaf &&
        !this.entity.fields.get(name)?.inaccessible,
    );
    if (lacking) throw badInput(onCreate.place, `a new ${this.entity.name} needs "${lacking.name}".`);

    const writes = planProperties(this.writing, this.entity, onCreate, "CREATE");
    const { fields: keyed } = identifyingKey(where);
    return initialise(this.writing, this.entity, onCreate, {
      ...writes,
      generated: writes.generated.filter((property) => !keyed.includes(property)),
    });
  }

  #plan(input: Input, isNew: boolean): (id: string) => Step {
    const { writing, entity } = this;
    const step = isNew
      ? { ...this.#creation(input), nodes: undefined }
      : updateStep(writing, { entity }, entity, undefined, input.get("onUpdate"));
    const branches =
      step.nodes?.kind === "match"
        ? step.nodes.match.branches
        : [bind({ ...writing.request, rights: "all" }, { entity }, entity, { operation: "CREATE" })];
    const actions = [...step.actions, { kind: "result" } as const];
    return (id) => ({
      nodes: { kind: "match", match: { feed: { kind: "ids", ids: [id] }, branches } },
      actions,
      steps: step.steps,
    });
  }

  complete(claims: readonly Claim[], response: Selection): Mutation {
    const steps = claims.map(({ id, index, isNew }) => {
      const name = `${index} ${isNew}`;
      const make = this.#planned.get(name) ?? this.#plan(defined(this.inputs[index], "an upsert's input"), isNew);
      this.#planned.set(name, make);
      return make(id);
    });
    const created = claims.filter(({ isNew }) => isNew).map(({ id }) => id);
    const exempt: Filter = { kind: "compare", value: { kind: "elementId" }, operator: "in", operand: created };
    return withResponse(this.writing, steps, this.entity, response, created.length === claims.length ? TRUE : exempt);
  }
}
