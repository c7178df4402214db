import type { GraphQLInputObjectType } from "graphql";
import { badInput } from "../errors.js";
import { readAll } from "../model/directives.js";
import type { Field, NodeType, Relationship, SubscriptionEvent } from "../model/model.js";
import { propertiesOf } from "../model/navigate.js";
import { ruleCondition, settle } from "../plan/access.js";
import { Input } from "../plan/input.js";
import { FALSE, TRUE, allOf, and, anyOf, leavesOf, not, type Optional } from "../plan/logic.js";
import type { Filter } from "../plan/plan.js";
import type { Request } from "../plan/request.js";
import { logical, planCondition, type Subject } from "../plan/where.js";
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
  /** The fields of the type that the subscriber selects. */
  readonly selected: ReadonlySet<Field>;
  readonly ruleParts: () => Readonly<Record<string, GraphQLInputObjectType>>;
}

/** Where a property is not there, `NOT: { price: 1 }` holds and `price_NOT: 1` does not. */
function planFilter(request: Request, where: Input, subject: Subject): Optional {
  const each = (input: Input): Optional => {
    if (["and", "or", "not", "side"].includes(input.meaning?.kind ?? ""))
      return logical(input, (part) => planFilter(request, part, subject));
    const alone = new Input({ [input.definition.name]: input.value }, { ...where.definition, name: where.place });
    const { filter } = planCondition(request, alone, subject);
    const negated = filter?.kind === "not" && filter.of.kind === "compare" ? filter.of : undefined;
    return and(negated && not({ kind: "isNull", value: negated.value }), filter);
  };
  return allOf(where.entries().map(each));
}

/** Which of a type's events, or of those along one relationship, a subscriber wants and may have. */
export class Interest {
  readonly #onRelated = new Set<Filter>();
  readonly #filter: Filter;

  constructor(
    request: Request,
    private readonly wish: Wish,
    private readonly link?: Link,
  ) {
    const { type, where, selected } = wish;
    const wanted = where && (link ? this.#relationshipEvent(request, where) : this.#node(request, where));
    const leaves = wanted ? leavesOf(wanted) : [];
    for (const { place, value } of request.suspects.splice(0)) checkPattern(place, value);
    // A filter would tell of a field as well as a selection does.
    const probed = propertiesOf(type).filter(({ key }) =>
      leaves.some((leaf) => this.#whose(leaf) === "subject" && keyOf(leaf) === key),
    );
    const holders = new Set([type, ...selected, ...probed, ...(link ? [link.field] : [])]);
    this.#filter = and(...[...holders].map((holder) => this.#rules(request, holder)), wanted) ?? TRUE;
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
      const type = ruleParts()[name];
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
    return matches(this.#filter, (leaf) => facts[this.#whose(leaf)]);
  }
}

function keyOf(leaf: Filter): string | undefined {
  return (leaf.kind === "compare" || leaf.kind === "isNull") && leaf.value.kind === "property"
    ? leaf.value.key
    : undefined;
}

function checkPattern(place: string, pattern: unknown): void {
  try {
    new RegExp(String(pattern).replace(/^\(\?i\)/, ""));
  } catch {
    throw badInput(place, "it is no valid regular expression.");
  }
}
