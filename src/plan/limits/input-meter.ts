// Measures arguments: how deep they go, and how often planning will copy each part of them.
import { isInputObjectType, isListType, isNonNullType, type GraphQLInputField, type GraphQLInputType } from "graphql";
import { Budget } from "../../limits/budget.js";
import { checkLimit } from "../../limits/check-limit.js";
import { OBJECT_VALUES, valuesIn } from "../../limits/values.js";
import { inputMeaning, type MeaningPart } from "../../model/meaning.js";
import type { Settings } from "../../model/settings.js";
import { isMap } from "../../scalars/json.js";

/** An input object that is planned at most this often is not counted as fields. */
const FREE_COPIES = 100;
/** Past that, each copy of a relationship filter counts as this many fields, since it is a subquery. */
const FIELDS_IN_A_SUBQUERY = 20;
/** The conditions that an operation may repeat before each further repeat counts as a field. */
const FREE_REPEATS = 50_000;

/** Where an input stands, and how often it will be planned. */
export interface Nesting {
  /** The relationships around it. */
  readonly depth: number;
  /** The objects and lists around it. */
  readonly inputDepth: number;
  readonly copies: number;
  /** The operation has used this very value before, through a variable or a fragment. */
  readonly isRepeat: boolean;
  /** It is part of a filter or sort, so each copy lengthens the statement. The rows of a write share their text. */
  readonly isPrinted: boolean;
  readonly isNegated?: boolean;
  readonly isSubquery?: boolean;
  readonly group?: MeaningPart;
}

/** How often `filters/related.ts` writes a relationship filter's condition. Over `@cypher` results it must tell null from false. */
function passesOf(meaning: MeaningPart, { isNegated }: Nesting): number {
  if (meaning.kind !== "related") return 1;
  if (meaning.quantifier === "all") return 2;
  if (meaning.field?.kind !== "cypher") return 1;
  if (meaning.quantifier === "single") return 7;
  return meaning.quantifier === "none" || isNegated ? 3 : 1;
}

/** The nesting of what stands within an input field. Through an interface it is planned for each implementation. */
function within(outer: Nesting, field: GraphQLInputField | undefined): Nesting {
  const meaning = field && inputMeaning(field, outer.group);
  const { depth, inputDepth, copies, isRepeat } = outer;
  const isPrinted = outer.isPrinted || field?.name === "where";
  const follows = meaning?.kind === "related" || meaning?.kind === "sortThrough" || meaning?.kind === "nested";
  if (!follows || meaning.group) {
    const isNegated = outer.isNegated || meaning?.kind === "not" || (meaning?.kind === "side" && meaning.negated);
    return { depth, inputDepth, copies, isRepeat, isPrinted, isNegated, group: meaning };
  }
  const { target } = meaning.field;
  const types = target?.kind === "interface" ? target.members.length : 1;
  // Neo4j's planning time doubles with each subquery expression around another. A nested write is no expression.
  const isSubquery = meaning.kind !== "nested";
  return {
    depth: isSubquery ? depth + 1 : depth,
    inputDepth,
    copies: copies * types * passesOf(meaning, outer),
    isRepeat,
    isPrinted,
    isNegated: outer.isNegated || (meaning.kind === "related" && meaning.quantifier !== "some"),
    isSubquery,
  };
}

/** An input that is planned once costs in proportion to its size, so a large batch is never refused. Only copies count. */
export class InputMeter {
  readonly #values: Budget;
  /** Whether the value of each large variable has been used yet. */
  readonly #used: Map<unknown, boolean>;
  #repeats = 0;

  constructor(
    private readonly settings: Pick<Settings, "limits">,
    private readonly fields: Budget,
    variables: Readonly<Record<string, unknown>>,
  ) {
    this.#values = new Budget(settings, "values");
    const isLarge = (value: unknown): boolean => typeof value === "object" || valuesIn(value) > 1;
    this.#used = new Map(
      Object.values(variables)
        .filter(isLarge)
        .map((value) => [value, false]),
    );
  }

  #isRepeat(value: unknown): boolean {
    const used = this.#used.get(value);
    if (used === false) this.#used.set(value, true);
    return used === true;
  }

  measure(value: unknown, type: GraphQLInputType | undefined, outer: Nesting): void {
    if (value == null) return;
    const own = isNonNullType(type) ? type.ofType : type;
    // A value that is written where a list is wanted counts as the list of one that a variable would have become.
    if (isListType(own) && !Array.isArray(value)) return this.measure([value], own, outer);
    const isRepeat = outer.isRepeat || this.#isRepeat(value);
    const repeats = isRepeat ? outer.copies : outer.copies - 1;
    if (typeof value !== "object" || !(Array.isArray(value) || isMap(value))) {
      if (repeats > 0) this.#values.spend(repeats * valuesIn(value));
      return;
    }

    const here = { ...outer, inputDepth: outer.inputDepth + 1, isRepeat };
    checkLimit(this.settings, "inputDepth", here.inputDepth);
    checkLimit(this.settings, "depth", here.depth);
    if (repeats > 0) this.#values.spend(repeats * OBJECT_VALUES);
    if (!Array.isArray(value)) return this.#object(value, own, here, repeats);
    for (const item of value) this.measure(item, isListType(own) ? own.ofType : own, here);
  }

  #object(value: Record<string, unknown>, type: GraphQLInputType | undefined, here: Nesting, repeats: number): void {
    const names = Object.keys(value);
    if (here.copies > FREE_COPIES) this.fields.spend(here.copies * (here.isSubquery ? FIELDS_IN_A_SUBQUERY : 1));
    else if (here.isPrinted && repeats > 0) {
      const conditions = repeats * names.length;
      this.#repeats += conditions;
      if (this.#repeats > FREE_REPEATS) this.fields.spend(conditions);
    }
    const fields = isInputObjectType(type) ? type.getFields() : undefined;
    for (const name of names) {
      const field = fields?.[name];
      this.measure(value[name], field?.type, typeof value[name] === "object" ? within(here, field) : here);
    }
  }
}
