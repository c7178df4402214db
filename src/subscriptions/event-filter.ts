// Decides which events a subscriber gets: their `where`, and the `@subscriptionsAuthorization` rules.
import type { GraphQLInputObjectType } from "graphql";
import { StatementContext } from "../context/statement.js";
import { badInput } from "../errors.js";
import { readAll } from "../model/directives.js";
import type { Field, NodeType, Relationship, SubscriptionEvent } from "../model/model.js";
import { propertiesOf, singleStepsOf } from "../model/navigate.js";
import { decideMissing, ruleCondition } from "../plan/access/rules.js";
import { FALSE, TRUE, allOf, anyOf, leavesOf, not, type OptionalFilter } from "../plan/data/logic.js";
import type { Filter } from "../plan/data/read.js";
import { holds } from "../plan/filters/evaluate.js";
import { logical, ownField, planCondition, type Subject } from "../plan/filters/where.js";
import { Input } from "../plan/inputs/input.js";
import { admitEventField, type Selected } from "./admission.js";
import { matches, type Properties } from "./matching.js";

/** The relationship that an event is about, as the subscribed type sees it. */
export interface Link {
  readonly field: Relationship;
  readonly target: NodeType;
}

/** The properties in an event, by whose they are. */
export interface EventProperties {
  readonly subject: Properties;
  readonly related?: Properties;
  readonly edge?: Properties;
}

export interface SubscriptionRequest {
  readonly type: NodeType;
  readonly event: SubscriptionEvent;
  readonly where: Input | undefined;
  readonly selected: Selected;
  readonly ruleParts: (type: NodeType) => Readonly<Record<string, GraphQLInputObjectType>>;
}

class OneCondition extends Input {
  constructor(private readonly entry: Input) {
    super(entry.value, entry.definition);
  }

  override entries(): Input[] {
    return [this.entry];
  }
}

/** A subscription's `where`. On a property that is not there, `NOT: { price: 1 }` holds and `price_NOT: 1` does not. */
function planFilter(statement: StatementContext, where: Input, subject: Subject): OptionalFilter {
  const each = (input: Input): OptionalFilter => {
    // Unlike a query's filter, as in 5.12, an empty part is true and an empty OR is false.
    if (input.meaning?.kind === "or" && input.value !== null && input.items().length === 0) return FALSE;
    if (["and", "or", "not", "side"].includes(input.meaning?.kind ?? ""))
      return logical(input, (part) => planFilter(statement, part, subject) ?? TRUE);
    const field = input.meaning?.kind === "compare" && ownField(subject, input.meaning.field);
    if (field) admitEventField(statement, field);
    const { filter } = planCondition(statement, new OneCondition(input), subject);
    const negated = filter?.kind === "not" && filter.of.kind === "compare" ? filter.of : undefined;
    return allOf([negated && not({ kind: "isNull", value: negated.value }), filter]);
  };
  return allOf(where.entries().map(each));
}

/** Which of a type's events, or of those along one relationship, a subscriber wants and may have. */
export class EventFilter {
  readonly #onRelated = new Set<Filter>();
  readonly #filter: Filter;
  /** The rules of the node at the other end, where the subscriber looks at it. */
  readonly #otherEnd: EventFilter | undefined;

  constructor(
    statement: StatementContext,
    private readonly subscription: SubscriptionRequest,
    private readonly link?: Link,
    typeRules = true,
  ) {
    const { type, where, selected } = subscription;
    const wanted = where && (link ? this.#relationshipEvent(statement, where) : this.#node(statement, where));
    const leaves = wanted ? leavesOf(wanted) : [];
    for (const { place, value } of statement.uncheckedInputs.splice(0)) checkPattern(place, value);
    // A filter would tell of a field as well as a selection does.
    const seen = (end: keyof Selected, owner: NodeType): Field[] => {
      const keys = leaves.filter((leaf) => this.#whose(leaf) === end).map(keyOf);
      const probed = propertiesOf(owner).filter(({ key }) => keys.includes(key));

      return [...new Set([...selected[end], ...probed])].filter((field) => field.owner === owner);
    };
    const holders = [...(typeRules ? [type] : []), ...seen("subject", type), ...(link ? [link.field] : [])];
    this.#filter = allOf([...holders.map((holder) => this.#rules(statement, holder)), wanted]) ?? TRUE;

    const beyond = link ? seen("related", link.target) : [];
    if (!link || beyond.length === 0) return;
    const theirs = {
      ...subscription,
      type: link.target,
      where: undefined,
      selected: { subject: new Set(beyond), related: new Set<Field>() },
    };
    // Between two nodes of one type, its rules have been asked already, about the node that the event is for.
    this.#otherEnd = new EventFilter(statement, theirs, inverse(type, link), link.target !== type);
  }

  #whose(leaf: Filter): keyof EventProperties {
    if ("value" in leaf && typeof leaf.value === "object" && "side" in leaf.value && leaf.value.side === "edge")
      return "edge";
    return this.#onRelated.has(leaf) ? "related" : "subject";
  }

  #node(statement: StatementContext, where: Input): OptionalFilter {
    return planFilter(statement, where, { type: this.subscription.type });
  }

  /** Naming some relationships, or some members of a union, leaves out the others. */
  #relationships(statement: StatementContext, where: Input): OptionalFilter {
    const given = (input: Input): Input[] => input.entries().filter(({ value }) => value !== null);
    if (where.value === null) return undefined;
    if (!this.link) return { kind: "missing" };
    const { field, target } = this.link;
    const own = where.get(field.name);
    if (own) admitEventField(statement, field);
    if (!own || (field.target.kind === "union" && given(own).length > 0 && !own.get(target.name))) return FALSE;
    const ends = field.target.kind === "union" ? own.get(target.name) : own;
    const filter = (ends && planFilter(statement, ends, { type: target, edge: field.properties })) ?? TRUE;
    for (const leaf of leavesOf(filter)) this.#onRelated.add(leaf);
    return filter;
  }

  #relationshipEvent(statement: StatementContext, where: Input): OptionalFilter {
    return allOf(
      where.entries().map((input) => {
        const { meaning } = input;
        if (meaning?.kind !== "side") return logical(input, (each) => this.#relationshipEvent(statement, each));
        return meaning.side === "node" ? this.#node(statement, input) : this.#relationships(statement, input);
      }),
    );
  }

  /** Of the rules that name the event, one must hold. */
  #rules(statement: StatementContext, { definition }: NodeType | Field): OptionalFilter {
    const { event, ruleParts } = this.subscription;
    const rules = readAll(definition, "subscriptionsAuthorization").flatMap(({ filter }) => filter);
    const asRule = new StatementContext(statement.request).withRights("rule");
    const part = (name: string, value: unknown): OptionalFilter => {
      const type = ruleParts(this.subscription.type)[name];
      if (!type) return FALSE;
      const input = new Input(value, { name, type });
      return name === "node" ? this.#node(asRule, input) : this.#relationships(asRule, input);
    };
    return anyOf(
      rules
        .filter(({ events }) => events.includes(event))
        .map(({ requireAuthentication, where }) =>
          requireAuthentication && !statement.claims
            ? FALSE
            : decideMissing(ruleCondition(statement, where, part) ?? TRUE),
        ),
    );
  }

  covers(properties: EventProperties): boolean {
    if (!matches(this.#filter, (leaf) => properties[this.#whose(leaf)])) return false;
    return (
      this.#otherEnd?.covers({
        subject: properties.related ?? {},
        related: properties.subject,
        edge: properties.edge,
      }) ?? true
    );
  }
}

function inverse(type: NodeType, { field, target }: Link): Link | undefined {
  const back = singleStepsOf(target).find(
    (each) => each.type === field.type && each.direction !== field.direction && each.target.members.includes(type),
  );
  return back && { field: back, target: type };
}

function keyOf(leaf: Filter): string | undefined {
  return (leaf.kind === "compare" || leaf.kind === "isNull") && leaf.value.kind === "property"
    ? leaf.value.key
    : undefined;
}

function checkPattern(place: string, pattern: unknown): void {
  try {
    holds({ kind: "compare", value: { kind: "null" }, operator: "matches", operand: pattern }, "");
  } catch {
    throw badInput(place, "it is no valid regular expression.");
  }
}
