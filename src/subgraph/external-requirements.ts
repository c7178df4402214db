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
  type GraphQLSchema,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import { requirementProblem } from "../augment/checks/requirements.js";
import type { InternalTypes } from "../augment/internal-view.js";
import { nameNode } from "../model/definitions.js";
import { GUARDS } from "../model/federation.js";
import { outputMeaning } from "../model/meaning.js";
import type { ComputedField, Field, Model, NodeType, Requirement } from "../model/model.js";
import { allFields, coordinate } from "../model/navigate.js";

type Fragments = Requirement["fragments"];

const setOf = (selections: readonly SelectionNode[]): SelectionSetNode => ({ kind: Kind.SELECTION_SET, selections });

/** A field set takes no aliases, directives or named fragments. */
function asFieldSet(node: FieldNode, fragments: Fragments): FieldNode {
  return visit(node, {
    Field: (field) =>
      field.alias || field.directives?.length ? { ...field, alias: undefined, directives: [] } : undefined,
    FragmentSpread: ({ name }) => ({
      kind: Kind.INLINE_FRAGMENT,
      typeCondition: fragments[name.value]?.typeCondition,
      selectionSet: fragments[name.value]?.selectionSet,
    }),
  });
}

function isPartOfKey({ owner, name }: Field): boolean {
  return (
    owner.kind === "node" &&
    owner.keys.some(({ fields }) =>
      fields.selections.some((node) => node.kind === Kind.FIELD && node.name.value === name),
    )
  );
}

/** Finds the part of one computed field's requirement that must come in the representation. */
class Search {
  readonly faults: string[] = [];

  constructor(
    private readonly model: Model,
    private readonly schema: GraphQLSchema,
    private readonly computed: ComputedField,
    /** The arguments that each external field has been given on this type so far. */
    private readonly argumentsGiven: Map<string, string>,
  ) {}

  /** `path` is the to-one fields that lead here. It is unset where the gateway cannot follow. */
  ofField(field: Field, type: GraphQLObjectType, path: string | undefined): SelectionNode[] {
    const requirement = field.kind === "computed" ? field.requirement : undefined;
    return [field.requires, requirement?.selectionSet].flatMap((set) =>
      this.#within(type, set, requirement?.fragments ?? {}, path, field),
    );
  }

  #within(
    type: GraphQLObjectType,
    set: SelectionSetNode | undefined,
    fragments: Fragments,
    path: string | undefined,
    asker: Field,
  ): SelectionNode[] {
    return (set?.selections ?? []).flatMap((node) => {
      if (node.kind === Kind.FIELD) return this.#field(type, node, fragments, path, asker);
      const fragment = node.kind === Kind.FRAGMENT_SPREAD ? fragments[node.name.value] : node;
      const condition = this.schema.getType(fragment?.typeCondition?.name.value ?? type.name);
      const applies = condition === type || (isAbstractType(condition) && this.schema.isSubType(condition, type));
      return applies ? this.#within(type, fragment?.selectionSet, fragments, path, asker) : [];
    });
  }

  #beneath(
    type: GraphQLNamedType,
    node: FieldNode,
    fragments: Fragments,
    path: string | undefined,
    asker: Field,
  ): SelectionNode[] {
    if (!isCompositeType(type)) return [];
    if (isObjectType(type)) return this.#within(type, node.selectionSet, fragments, path, asker);
    return this.schema.getPossibleTypes(type).flatMap((member): SelectionNode[] => {
      const found = this.#within(member, node.selectionSet, fragments, path, asker);
      const typeCondition = { kind: Kind.NAMED_TYPE, name: nameNode(member.name) } as const;
      return found.length > 0 ? [{ kind: Kind.INLINE_FRAGMENT, typeCondition, selectionSet: setOf(found) }] : [];
    });
  }

  #field(
    type: GraphQLObjectType,
    node: FieldNode,
    fragments: Fragments,
    path: string | undefined,
    asker: Field,
  ): SelectionNode[] {
    const definition = type.getFields()[node.name.value];
    if (!definition) return [];
    const meaning = outputMeaning(definition);
    const field = meaning?.kind === "field" ? meaning.field : undefined;
    const isCopy = field?.external && field.kind !== "external";
    if (field?.external && !(isCopy && (isPartOfKey(field) || path === undefined)))
      return this.#external(field, asFieldSet(node, fragments), path);

    const followed =
      path !== undefined && field?.kind === "relationship" && !field.list ? `${path}${field.name}.` : undefined;
    const beneath =
      field?.kind === "computed" && field.terminating
        ? []
        : this.#beneath(getNamedType(definition.type), node, fragments, followed, asker);
    const own = field && field !== asker ? this.ofField(field, type, path) : [];
    return beneath.length > 0 ? [...own, { kind: Kind.FIELD, name: node.name, selectionSet: setOf(beneath) }] : own;
  }

  #external(field: Field, node: FieldNode, path: string | undefined): SelectionNode[] {
    const { federation } = this.model;
    const name = `the @external field ${coordinate(field)}`;
    if (path === undefined)
      this.faults.push(`${name} can only be reached directly, or through computed fields and to-one relationships.`);
    visit(node, {
      Variable: (variable) =>
        void this.faults.push(`${name} takes literal arguments only, and $${variable.name.value} is a variable.`),
    });

    const given = (node.arguments ?? []).map(print).sort().join(", ");
    const earlier = this.argumentsGiven.get(`${path}${field.name}`) ?? given;
    this.argumentsGiven.set(`${path}${field.name}`, earlier);
    if (earlier !== given)
      this.faults.push(
        `${name} must have the same arguments in every requirement, and has (${earlier}) and (${given}).`,
      );

    for (const guard of GUARDS.filter((each) => federation.has(field.definition, each))) {
      const repeated = [this.computed.definition, this.computed.owner.definition].some((place) =>
        federation.has(place, guard),
      );
      if (!repeated) this.faults.push(`${name} has @${guard}, which ${this.computed.name} must repeat.`);
    }
    return [node];
  }
}

/** The `@requires` of each computed field that needs another subgraph's data. */
export function externalRequirements(
  model: Model,
  internal: InternalTypes,
  problems: GraphQLError[],
): Map<Field, string> {
  const found = new Map<Field, string>();
  const fields = allFields(model);
  if (!fields.some(({ external }) => external)) return found;
  const argumentsByType = new Map<string, Map<string, string>>();
  for (const field of fields) {
    if (field.kind !== "computed" || !field.requirement || internal.faults.has(coordinate(field))) continue;
    const type = internal.schema().getType(field.owner.name);
    const objects = isObjectType(type)
      ? [type]
      : field.owner.kind === "edge" && isAbstractType(type)
        ? internal.schema().getPossibleTypes(type).slice(0, 1)
        : [];
    const argumentsGiven = argumentsByType.get(field.owner.name) ?? new Map<string, string>();
    argumentsByType.set(field.owner.name, argumentsGiven);

    const search = new Search(model, internal.schema(), field, argumentsGiven);
    const selections = objects.flatMap((object) => search.ofField(field, object, ""));
    if (selections.length > 0 && !(field.owner as Partial<NodeType>).keys?.length)
      search.faults.push(`it needs an @external field, and the gateway can only send one to a type with a @key.`);
    problems.push(...search.faults.map((fault) => requirementProblem(field, fault)));
    const texts = new Set(selections.map((node) => stripIgnored(print(node))));
    if (texts.size > 0) found.set(field, [...texts].join(" "));
  }
  return found;
}

/** Onto one line. A line break in a string is printed as an escape, so none is lost. */
function stripIgnored(printed: string): string {
  return printed.replace(/\n\s*/g, " ");
}
