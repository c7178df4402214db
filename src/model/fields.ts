import { GraphQLDeprecatedDirective, Kind, getDirectiveValues, parseType, type FieldDefinitionNode } from "graphql";
import { SCALARS, isPointType, type BuiltIn } from "../scalars/built-in.js";
import { readAccess } from "./access.js";
import { parseCypherSource } from "./cypher-source.js";
import { nameNode, namedType, type Definitions } from "./definitions.js";
import { isKitDirective } from "./directive-schema.js";
import { argumentNode, findDirective, read, readAll } from "./directives.js";
import { GUARDS, fieldSet } from "./federation.js";
import type {
  ComputedField,
  Field,
  FieldBase,
  GlobalIdField,
  Hops,
  Model,
  Owner,
  Property,
  Relationship,
  Use,
} from "./model.js";
import { storedAs } from "./navigate.js";
import { parseRequirement } from "./requirement.js";
import { declarationsOf, readSwitch } from "./switches.js";

export interface FieldSources extends Pick<Model, "definitions" | "federation" | "entities" | "owners"> {
  /** The coordinates of the fields that a `@key` or `@provides` names. */
  readonly storedCopies: ReadonlySet<string>;
}

function readUses(definition: FieldDefinitionNode, guarded: boolean): Set<Use> {
  if (findDirective(definition, "private")) return new Set();
  const selectable = read(definition, "selectable");
  const filterable = read(definition, "filterable");
  const settable = read(definition, "settable");
  const allowed: Record<Use, boolean | undefined> = {
    read: selectable?.onRead,
    aggregate: !guarded && selectable?.onAggregate,
    filter: !guarded && filterable?.byValue,
    aggregateFilter: !guarded && filterable?.byAggregate,
    sort: !guarded && read(definition, "sortable")?.byValue,
    create: settable?.onCreate,
    update: settable?.onUpdate,
  };
  return new Set((Object.keys(allowed) as Use[]).filter((use) => allowed[use] !== false));
}

/** Whether a filter on the field would tell something that a router guards. */
function isGuarded(
  definition: FieldDefinitionNode,
  owner: Owner,
  { definitions, federation, entities }: FieldSources,
): boolean {
  const implementations =
    owner.kind === "interface" ? owner.members.flatMap((member) => member.definition.fields ?? []) : [];
  const places = [
    definition,
    definitions.types.get(namedType(definition.type)) ?? {},
    ...implementations.filter(({ name }) => name.value === definition.name.value),
    ...(owner.kind === "edge" ? [owner.definition] : []),
  ];
  const target = entities.get(namedType(definition.type));
  return (
    places.some((place) => federation.has(place, ...GUARDS)) ||
    [target, ...(target?.members ?? [])].some((type) => type?.guarded)
  );
}

function readBase(definition: FieldDefinitionNode, owner: Owner, sources: FieldSources): FieldBase {
  const { definitions, federation } = sources;
  const typeName = namedType(definition.type);
  const declared = definitions.types.get(typeName)?.kind;
  const builtIn = !declared && (SCALARS.has(typeName) || isPointType(typeName)) ? (typeName as BuiltIn) : undefined;
  const required = definition.type.kind === Kind.NON_NULL_TYPE;
  const guarded = isGuarded(definition, owner, sources);
  return {
    name: definition.name.value,
    owner,
    definition,
    typeName,
    builtIn,
    leaf: builtIn !== undefined || declared === Kind.SCALAR_TYPE_DEFINITION || declared === Kind.ENUM_TYPE_DEFINITION,
    list: (required ? definition.type.type : definition.type).kind === Kind.LIST_TYPE,
    required,
    uses: readUses(definition, guarded),
    access: readAccess(definition),
    deprecation: getDirectiveValues(GraphQLDeprecatedDirective, definition)?.reason as string | undefined,
    external: federation.has(definition, "external") || federation.has(owner.definition, "external"),
    inaccessible: federation.has(definition, "inaccessible"),
    guarded,
    requires: fieldSet(federation.find(definition, "requires")[0]),
  };
}

function readGenerated(definition: FieldDefinitionNode): Property["generated"] {
  if (findDirective(definition, "id")) return { by: "uuid", on: ["CREATE"] };
  const timestamp = read(definition, "timestamp");
  if (timestamp) return { by: "clock", on: timestamp.operations };
  const populated = read(definition, "populatedBy");
  return populated && { by: "callback", on: populated.operations, callback: populated.callback };
}

function readProperty(base: FieldBase, definitions: Definitions): Property {
  const { definition, owner, name } = base;
  const declared =
    findDirective(definition, "unique") !== undefined || findDirective(definition, "relayId") !== undefined;
  // With `@relayId`, a key on `id` is the global id, and says nothing of a property that has that name.
  const isShadowed = name === "id" && owner.definition.fields?.some((field) => findDirective(field, "relayId"));
  const isKey =
    owner.kind === "node" &&
    !isShadowed &&
    owner.keys.some(
      ({ fields: { selections } }) =>
        selections.length === 1 && selections[0]?.kind === Kind.FIELD && selections[0].name.value === name,
    );
  const named = readAll(definition, "unique").findLast((use) => use.constraintName);
  const constraintName = named?.constraintName ?? `${owner.name}_${name}`;
  return {
    ...base,
    kind: "property",
    key: read(definition, "alias")?.property ?? read(definition, "jwtClaim")?.path ?? name,
    unique: declared || isKey ? { constraintName, declared } : undefined,
    isIndexed: findDirective(definition, "index") !== undefined && isKitDirective("index", definitions),
    default: argumentNode(findDirective(definition, "default"), "value"),
    coalesce: argumentNode(findDirective(definition, "coalesce"), "value"),
    generated: readGenerated(definition),
  };
}

/** An interface's declaration has many steps where its implementations do. */
function readHops({ definition, owner, name }: FieldBase): Hops | undefined {
  const implementations =
    owner.kind === "interface" ? owner.members.flatMap((type) => type.definition.fields ?? []) : [];
  const hops = [definition, ...implementations.filter((field) => field.name.value === name)]
    .map((field) => read(field, "relationship")?.hops)
    .find(Boolean);
  return hops ? { min: hops.min ?? 1, max: hops.max ?? undefined } : undefined;
}

function readRelationship(base: FieldBase, sources: FieldSources): Relationship | undefined {
  const { definitions, entities, owners, storedCopies } = sources;
  const link = read(base.definition, "relationship");
  const declaration = link ?? read(base.definition, "declareRelationship");
  const target = entities.get(base.typeName);
  if (!declaration || !target) return undefined;
  const properties = owners.get(link?.properties ?? "");
  const queryDirection = link?.queryDirection ?? "DEFAULT_DIRECTED";
  const uses = new Set(base.uses);
  if (readSwitch(base, "aggregate", definitions)) uses.add("aggregate");
  else uses.delete("aggregate");
  const hops = readHops(base);
  // A router cannot guard an input, and nothing can be written along many steps.
  if (base.guarded || hops) for (const use of ["create", "update"] as const) uses.delete(use);
  if (!base.uses.size) uses.clear();
  return {
    ...base,
    kind: "relationship",
    uses,
    target,
    type: link?.type ?? "",
    direction: link?.direction ?? "OUT",
    directed: { default: !queryDirection.includes("UNDIRECTED"), fixed: !queryDirection.startsWith("DEFAULT") },
    properties: properties?.kind === "edge" ? properties : undefined,
    nestedOperations: new Set(hops ? [] : declaration.nestedOperations),
    hops,
    inFieldSet: storedCopies.has(`${base.owner.name}.${base.name}`),
  };
}

function readComputed(base: FieldBase, { definitions }: FieldSources): ComputedField | undefined {
  const strict = read(base.definition, "customResolver");
  const given = strict ?? read(base.definition, "neo4j__computed");
  if (!given && base.owner.kind !== "root") return undefined;
  const parsed = parseRequirement(given?.requires, definitions.fragments);
  const settable =
    findDirective(base.definition, "settable") && base.leaf && (base.uses.has("create") || base.uses.has("update"));
  return {
    ...base,
    kind: "computed",
    ...(typeof parsed === "string" ? { fault: parsed } : { requirement: parsed }),
    needsResolver: strict !== undefined,
    terminating: given?.terminating ?? false,
    stored: settable ? readProperty(base, definitions) : undefined,
    directive: given?.directive,
  };
}

function readField(definition: FieldDefinitionNode, owner: Owner, sources: FieldSources): Field {
  const base = readBase(definition, owner, sources);
  if (base.external && !sources.storedCopies.has(`${owner.name}.${base.name}`)) return { ...base, kind: "external" };
  const cypher = read(definition, "cypher");
  if (cypher) {
    const statement = parseCypherSource(cypher.statement, cypher.columnName);
    // A field must take the arguments that its interface takes, and Federation allows none where a field set names it.
    const takesArguments =
      [definition, ...declarationsOf(base, sources.definitions)].some((field) => read(field, "cypher")?.arguments) &&
      !sources.storedCopies.has(`${owner.name}.${base.name}`);
    return { ...base, kind: "cypher", statement, target: sources.entities.get(base.typeName), takesArguments };
  }
  return readRelationship(base, sources) ?? readComputed(base, sources) ?? readProperty(base, sources.definitions);
}

function globalId(of: Property, stored: Property | undefined, sources: FieldSources): GlobalIdField {
  const definition: FieldDefinitionNode = {
    kind: Kind.FIELD_DEFINITION,
    name: nameNode("id"),
    type: parseType("ID!", { noLocation: true }),
  };
  return { ...readBase(definition, of.owner, sources), kind: "globalId", of, stored };
}

export function readFields(owner: Owner, sources: FieldSources): Field[] {
  const fields = (owner.definition.fields ?? []).map((definition) => readField(definition, owner, sources));
  const relayId = fields.find((field) => findDirective(field.definition, "relayId"));
  return owner.kind === "node" && relayId?.kind === "property"
    ? [...fields, globalId(relayId, storedAs(fields.find(({ name }) => name === "id")), sources)]
    : fields;
}
