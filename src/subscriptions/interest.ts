import type { GraphQLInputObjectType } from "graphql";
import { badInput } from "../errors.js";
import { readAll } from "../model/directives.js";
import type { Field, NodeType, Relationship, SubscriptionEvent } from "../model/model.js";
import { propertiesOf, relationshipsOf } from "../model/navigate.js";
import { ruleCondition, settle } from "../plan/access.js";
import { holds } from "../plan/evaluate.js";
import { Input } from "../plan/input.js";
import { FALSE, TRUE, allOf, anyOf, leavesOf, not, type Optional } from "../plan/logic.js";
import type { Filter } from "../plan/plan.js";
import type { Request } from "../plan/request.js";
import { logical, ownField, planCondition, type Subject } from "../plan/where.js";
import { admitEventField, type Selected } from "./admission.js";
import { matches, type Properties } from "./matching.js";

/** The relationship that an event is about, as the subscribed type sees it. */
export interface Link {
  readonly field: Relationship;
  readonly target: NodeType;
}

/** The properties in an event, by whose they are. */
export interface Facts {
  readonly subject: Properties;
  readonly related?: Properties;
  readonly edge?: Properties;
}

export interface Wish {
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

/** Where a property is not there, `NOT: { price: 1 }` holds and `price_NOT: 1` does not. */
function planFilter(request: Request, where: Input, subject: Subject): Optional {
  const each = (input: Input): Optional => {
    // Unlike a query's filter, as in 5.12, an empty part is true and an empty OR is false.
    if (input.meaning?.kind === "or" && input.value !== null && input.items().length === 0) return FALSE;
    if (["and", "or", "not", "side"].includes(input.meaning?.kind ?? ""))
      return logical(input, (part) => planFilter(request, part, subject) ?? TRUE);
    const field = input.meaning?.kind === "compare" && ownField(subject, input.meaning.field);
    if (field) admitEventField(request, field);
    const { filter } = planCondition(request, new OneCondition(input), subject);
    const negated = filter?.kind === "not" && filter.of.kind === "compare" ? filter.of : undefined;
    return allOf([negated && not({ kind: "isNull", value: negated.value }), filter]);
  };
  return allOf(where.entries().map(each));
}

/** Which of a type's events, or of those along one relationship, a subscriber wants and may have. */
export class Interest {
  readonly #onRelated = new Set<Filter>();
  readonly #filter: Filter;
  /** The rules of the node at the other end, where the subscriber looks at it. */
  readonly #otherEnd: Interest | undefined;

  constructor(
    request: Request,
    private readonly wish: Wish,
    private readonly link?: Link,
    typeRules = true,
  ) {
    const { type, where, selected } = wish;
    const wanted = where && (link ? this.#relationshipEvent(request, where) : this.#node(request, where));
    const leaves = wanted ? leavesOf(wanted) : [];
    for (const { place, value } of request.suspects.splice(0)) checkPattern(place, value);
    // A filter would tell of a field as well as a selection does.
    const seen = (end: keyof Selected, owner: NodeType): Field[] => {
      const keys = leaves.filter((leaf) => this.#whose(leaf) === end).map(keyOf);
      const probed = propertiesOf(owner).filter(({ key }) => keys.includes(key));

      return [...new Set([...selected[end], ...probed])].filter((field) => field.owner === owner);
    };
    const holders = [...(typeRules ? [type] : []), ...seen("subject", type), ...(link ? [link.field] : [])];
    this.#filter = allOf([...holders.map((holder) => this.#rules(request, holder)), wanted]) ?? TRUE;

    const beyond = link ? seen("related", link.target) : [];
    if (!link || beyond.length === 0) return;
    const theirs = {
      ...wish,
      type: link.target,
      where: undefined,
      selected: { subject: new Set(beyond), related: new Set<Field>() },
    };
    // Between two nodes of one type, its rules have been asked already, about the node that the event is for.
    this.#otherEnd = new Interest(request, theirs, inverse(type, link), link.target !== type);
  }

  #whose(leaf: Filter): keyof Facts {
    if ("value" in leaf && typeof leaf.value === "object" && "side" in leaf.value && leaf.value.side === "edge")
      return "edge";
    return this.#onRelated.has(leaf) ? "related" : "subject";
  }

  #node(request: Request, where: Input): Optional {
    return planFilter(request, where, { type: this.wish.type });
  }

  /** Naming some relationships, or some members of a union, leaves out the others. */
  #relationships(request: Request, where: Input): Optional {
    const given = (input: Input): Input[] => input.entries().filter(({ value }) => value !== null);
    if (where.value === null) return undefined;
    if (!this.link) return { kind: "missing" };
    const { field, target } = this.link;
    const own = where.get(field.name);
    if (own) admitEventField(request, field);
    if (!own || (field.target.kind === "union" && given(own).length > 0 && !own.get(target.name))) return FALSE;
    const ends = field.target.kind === "union" ? own.get(target.name) : own;
    const filter = (ends && planFilter(request, ends, { type: target, edge: field.properties })) ?? TRUE;
    for (const leaf of leavesOf(filter)) this.#onRelated.add(leaf);
    return filter;
  }

  #relationshipEvent(request: Request, where: Input): Optional {
    return allOf(
      where.entries().map((input) => {
        const { meaning } = input;
        if (meaning?.kind !== "side") return logical(input, (each) => this.#relationshipEvent(request, each));
        return meaning.side === "node" ? this.#node(request, input) : this.#relationships(request, input);
      }),
    );
  }

  /** Of the rules that name the event, one must hold. */
  #rules(request: Request, { definition }: NodeType | Field): Optional {
    const { event, ruleParts } = this.wish;
    const rules = readAll(definition, "subscriptionsAuthorization").flatMap(({ filter }) => filter);
    const asRule: Request = { ...request, rights: "rule", suspects: [] };
    const part = (name: string, value: unknown): Optional => {
      const type = ruleParts(this.wish.type)[name];
      if (!type) return FALSE;
      const input = new Input(value, { name, type });
      return name === "node" ? this.#node(asRule, input) : this.#relationships(asRule, input);
    };
    return anyOf(
      rules
        .filter(({ events }) => events.includes(event))
        .map(({ requireAuthentication, where }) =>
          requireAuthentication && !request.claims ? FALSE : settle(ruleCondition(request, where, part) ?? TRUE),
        ),
    );
  }

  covers(facts: Facts): boolean {
    if (!matches(this.#filter, (leaf) => facts[this.#whose(leaf)])) return false;
    return this.#otherEnd?.covers({ subject: facts.related ?? {}, related: facts.subject, edge: facts.edge }) ?? true;
  }
}

function inverse(type: NodeType, { field, target }: Link): Link | undefined {
  const back = relationshipsOf(target).find(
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
