import {
  Kind,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isObjectType,
  print,
  visit,
  type FieldNode,
  type GraphQLError,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import { reportFaults } from "../augment/checks/requirements.js";
import type { InternalTypes } from "../augment/internal-view.js";
import { appliesTo, nameNode } from "../model/definitions.js";
import { GUARDS } from "../model/federation.js";
import { isDeclared } from "../model/generate.js";
import { outputMeaning } from "../model/meaning.js";
import type { Field, Model, Requirement } from "../model/model.js";
import { allFields, coordinate } from "../model/navigate.js";
import { isPartOfKey } from "../model/ownership.js";
import { alternativesOf } from "./inherited-directives.js";

const setOf = (selections: readonly SelectionNode[]): SelectionSetNode => ({ kind: Kind.SELECTION_SET, selections });

const requirementOf = (field: Field): Requirement | undefined =>
  field.kind === "computed" ? field.requirement : undefined;

/** Where a search stands. */
interface Place {
  /** The field whose requirement is being read, and that requirement's fragments. */
  readonly asker: Field;
  readonly fragments: Requirement["fragments"];
  /** The selection is that of a `@requires` which the user wrote. */
  readonly isWritten: boolean;
  /** The fields that lead here from the entity. It is unset where the gateway cannot follow. */
  readonly path?: string;
  /** Beneath an external field, everything comes in the representation. */
  readonly external?: boolean;
}

/** One use of an external field by a requirement. */
interface ExternalUse {
  readonly args: string;
  readonly isPassedOn: boolean;
}

/** Finds the part of one field's requirement that must come in the representation, as a field set. */
class Search {
  readonly faults = new Set<string>();

  constructor(
    private readonly model: Model,
    private readonly internal: InternalTypes,
    private readonly subject: Field,
    /** The uses of each external field on this type so far. */
    private readonly uses: Map<string, ExternalUse[]>,
  ) {}

  get #hasKey(): boolean {
    const { owner } = this.subject;
    return owner.kind === "node" && owner.keys.length > 0;
  }

  /** A declared surface passes the user's own `@requires` on as it is, for the composer and the router to judge. */
  get #isPassedOn(): boolean {
    return isDeclared(this.model.definitions) && !requirementOf(this.subject);
  }

  ofField(asker: Field, type: GraphQLObjectType, path: string | undefined): SelectionNode[] {
    // That has been reported, and may be a cycle.
    if (this.internal.faults.has(coordinate(asker))) return [];
    const { selectionSet, fragments = {} } = requirementOf(asker) ?? {};
    return [asker.requires, selectionSet].flatMap((set) =>
      this.#within(type, set, { asker, fragments, path, isWritten: set === asker.requires }),
    );
  }

  #within(type: GraphQLObjectType, set: SelectionSetNode | undefined, place: Place): SelectionNode[] {
    const schema = this.internal.schema();
    return (set?.selections ?? []).flatMap((node) => {
      if (node.kind === Kind.FIELD) return this.#field(type, node, place);
      const fragment = node.kind === Kind.FRAGMENT_SPREAD ? place.fragments[node.name.value] : node;
      return appliesTo(schema, type, fragment?.typeCondition) ? this.#within(type, fragment?.selectionSet, place) : [];
    });
  }

  #beneath(type: GraphQLNamedType, { selectionSet }: FieldNode, place: Place): SelectionNode[] {
    if (!isCompositeType(type)) return [];
    const typename = { kind: Kind.FIELD, name: nameNode("__typename") } as const;
    if (isObjectType(type)) {
      const found = this.#within(type, selectionSet, place);
      return found.length === 0 && place.external ? [typename] : found;
    }
    const fragments = this.internal
      .schema()
      .getPossibleTypes(type)
      .flatMap((member): SelectionNode[] => {
        const found = this.#within(member, selectionSet, place);
        const typeCondition = { kind: Kind.NAMED_TYPE, name: nameNode(member.name) } as const;
        return found.length > 0 ? [{ kind: Kind.INLINE_FRAGMENT, typeCondition, selectionSet: setOf(found) }] : [];
      });
    return place.external ? [typename, ...fragments] : fragments;
  }

  #field(type: GraphQLObjectType, node: FieldNode, place: Place): SelectionNode[] {
    const name = node.name.value;
    const definition = type.getFields()[name];
    if (!definition) return [];
    const meaning = outputMeaning(definition);
    const field = meaning?.kind === "field" ? meaning.field : undefined;
    const { path } = place;
    const next = path === undefined ? undefined : `${path}${name}.`;
    const select = (within: Place): FieldNode | undefined => {
      const found = this.#beneath(getNamedType(definition.type), node, within);
      return found.length > 0 ? { kind: Kind.FIELD, name: node.name, selectionSet: setOf(found) } : undefined;
    };

    // A stored copy serves where the gateway could send nothing better.
    const copyServes =
      field && field.kind !== "external" && (isPartOfKey(field) || path === undefined || !this.#hasKey);
    if (place.external || (field?.external && !copyServes)) {
      if (field) this.#check(field, node, path);
      const selected = select({ ...place, path: next ?? "", external: true });
      return [{ kind: Kind.FIELD, name: node.name, ...selected, arguments: node.arguments }];
    }
    const own = field && field !== place.asker ? this.ofField(field, type, path) : [];
    // A field with nothing but `@requires` takes a resolver's objects whole from the representation.
    const comesWhole = !requirementOf(place.asker) && (field?.kind === "computed" || field?.kind === "property");
    if (field?.kind === "computed" && field.terminating && !comesWhole) return own;
    // A list in a representation cannot be matched up with rows, so it serves only a field that requires nothing local.
    const leadsOn = field?.kind === "relationship" || (field?.kind === "cypher" && place.isWritten) || comesWhole;
    const followed = leadsOn && !(field.list && requirementOf(place.asker));
    const selected = select({ ...place, path: followed ? next : undefined });
    return selected ? [...own, selected] : own;
  }

  #check(field: Field, node: FieldNode, path: string | undefined): void {
    const fault = (reason: string): void => void this.faults.add(`the @external field ${coordinate(field)} ${reason}`);
    if (path === undefined) fault("can only be reached directly, or through computed fields and to-one relationships.");
    else if (!this.#hasKey && !this.#isPassedOn) fault("can only be sent by the gateway to a type with a @key.");
    for (const argument of node.arguments ?? [])
      visit(argument, {
        Variable: ({ name }) => fault(`takes literal arguments only, and $${name.value} is a variable.`),
      });

    const given = (node.arguments ?? []).map(print).sort().join(", ");
    const earlier = this.uses.get(`${path}${field.name}`) ?? [];
    this.uses.set(`${path}${field.name}`, [...earlier, { args: given, isPassedOn: this.#isPassedOn }]);
    const other = earlier.find(({ args, isPassedOn }) => args !== given && !(isPassedOn && this.#isPassedOn));
    if (other) fault(`must have the same arguments in every requirement, and has (${other.args}) and (${given}).`);

    const { federation } = this.model;
    const { definition, owner, name } = this.subject;
    for (const guard of GUARDS) {
      const granted = alternativesOf([definition, owner.definition].flatMap((each) => federation.find(each, guard)));
      for (const directive of federation.find(field.definition, guard)) {
        const needed = alternativesOf([directive]);
        if (!granted.every((all) => needed.some((some) => some.every((one) => all.includes(one)))))
          fault(`has ${print(directive)}, which ${name} must repeat.`);
      }
    }
  }
}

/** The `@requires` of each computed field that needs another subgraph's data. */
export function externalRequirements(
  model: Model,
  internal: InternalTypes,
  strict: boolean,
  problems: GraphQLError[],
): Map<Field, string> {
  const found = new Map<Field, string>();
  const fields = allFields(model);
  if (!fields.some(({ external }) => external) || !fields.some((field) => field.requires ?? requirementOf(field)))
    return found;
  for (const owner of model.owners.values()) {
    const type = internal.schema().getType(owner.name);
    // Of a relationship's properties that are an interface, any one edge stands for all.
    const object = owner.kind === "edge" && isAbstractType(type) ? internal.schema().getPossibleTypes(type)[0] : type;
    if (owner.kind === "root" || !isObjectType(object)) continue;
    const uses = new Map<string, ExternalUse[]>();
    for (const field of owner.fields.values()) {
      const search = new Search(model, internal, field, uses);
      // A line break in a string is printed as an escape, so none is lost by this.
      const texts = new Set(search.ofField(field, object, "").map((node) => print(node).replace(/\n\s*/g, " ")));
      problems.push(...reportFaults(field, [...search.faults], internal, { strict }));
      if (requirementOf(field) && texts.size > 0) found.set(field, [...texts].join(" "));
    }
  }
  return found;
}
