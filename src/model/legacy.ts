import {
  Kind,
  parseConstValue,
  valueFromASTUntyped,
  type ConstDirectiveNode,
  type NameNode,
  type TypeDefinitionNode,
} from "graphql";
import { nameNode, type Definitions } from "./definitions.js";
import { isKitDirective } from "./directive-schema.js";
import { findDirective, read, type HasDirectives } from "./directives.js";
import { isDeclared } from "./generate.js";
import { withInherited } from "./inheritance.js";
import { withBareEnums } from "./quoted-enums.js";

type Values = Readonly<Record<string, unknown>>;
/** A directive in today's spelling, with each argument as GraphQL source text. */
type Modern = readonly [name: string, args?: Readonly<Record<string, string | undefined>>];

const text = (value: unknown): string | undefined => (value === undefined ? undefined : JSON.stringify(value));
const list = (value: unknown): unknown[] => [value ?? []].flat();
const enums = (value: unknown): string | undefined => (value === undefined ? undefined : `[${list(value).join(", ")}]`);

const WRITES = ["CREATE", "UPDATE", "DELETE"];
const EVENTS: Values = {
  CREATE: "CREATED",
  UPDATE: "UPDATED",
  DELETE: "DELETED",
  CREATE_RELATIONSHIP: "RELATIONSHIP_CREATED",
  DELETE_RELATIONSHIP: "RELATIONSHIP_DELETED",
};

function computed({ requires, from, dependsOn, require, dependencies, ...others }: Values): Modern[] {
  const parts = [requires, from, dependsOn, require, dependencies].flatMap(list);
  const kept = Object.fromEntries(
    Object.entries(others).map(([name, value]) => [name, JSON.stringify(value).replace(/^[[{].*/s, "null")]),
  );
  return [["neo4j__computed", { ...kept, requires: parts.length > 0 ? text(parts) : undefined }]];
}

/** What each older form means today. `undefined` says that the directive is in today's form already. */
const REWRITES: Readonly<Record<string, (values: Values, on: Kind) => (Modern | false)[] | undefined>> = {
  exclude: ({ operations = ["READ", "SUBSCRIBE", ...WRITES] }, on) => {
    const excluded = list(operations);
    const writes = WRITES.filter((write) => !excluded.includes(write));
    const isObject = on === Kind.OBJECT_TYPE_DEFINITION;
    return [
      excluded.includes("READ") && ["query", { read: "false", aggregate: "false" }],
      isObject && writes.length < WRITES.length && ["mutation", { operations: enums(writes) }],
      isObject && excluded.includes("SUBSCRIBE") && ["subscription", { events: "[]" }],
    ];
  },
  readonly: () => [["settable", { onCreate: "true", onUpdate: "false" }]],
  writeonly: () => [["selectable", { onRead: "false", onAggregate: "false" }]],
  callback: ({ name, operations }) => [["populatedBy", { callback: text(name), operations: enums(operations) }]],
  queryOptions: ({ limit }) => {
    const bounds = (limit ?? {}) as Values;
    return [["limit", { default: text(bounds.default), max: text(bounds.max) }]];
  },
  id: (values) => {
    const { autogenerate = true, unique = true, global = false, ...unknown } = values;
    if (Object.keys(values).length === 0 || Object.keys(unknown).length > 0) return undefined;
    return [autogenerate === true && ["id"], unique === true && ["unique"], global === true && ["relayId"]];
  },
  subscription: ({ operations }) =>
    operations
      ? [["subscription", { events: enums(list(operations).map((name) => EVENTS[String(name)] ?? name)) }]]
      : undefined,
  computed,
  ignore: computed,
  custom: computed,
};

function nodeLabels(
  typeName: string | undefined,
  { label, additionalLabels, plural, labels }: Values,
): (Modern | false)[] | undefined {
  if (label === undefined && additionalLabels === undefined && plural === undefined) return undefined;
  return [
    ["node", { labels: text(labels ?? [label ?? typeName, ...list(additionalLabels)]) }],
    plural !== undefined && ["plural", { value: text(plural) }],
  ];
}

function rewrite(
  node: HasDirectives & { kind: Kind; name?: NameNode },
  definitions: Definitions,
): ConstDirectiveNode[] {
  return (node.directives ?? []).flatMap((directive) => {
    const name = directive.name.value;
    if (definitions.directives.has(name) && !isKitDirective(name, definitions)) return [directive];
    // It would be read as asking for all that it does not exclude.
    if (name === "exclude" && isDeclared(definitions)) return [];
    const values = Object.fromEntries(
      (directive.arguments ?? []).map((arg) => [arg.name.value, valueFromASTUntyped(arg.value)]),
    );
    const rewriter = Object.hasOwn(REWRITES, name) ? REWRITES[name] : undefined;
    const modern = name === "node" ? nodeLabels(node.name?.value, values) : rewriter?.(values, node.kind);
    if (!modern) return [withBareEnums(directive)];
    return modern
      .filter((form) => form !== false)
      .filter(([modernName]) => modernName === name || !findDirective(node, modernName))
      .map(([modernName, args = {}]): ConstDirectiveNode => ({
        ...directive,
        name: { ...directive.name, value: modernName },
        arguments: Object.entries(args).flatMap(([key, source]) =>
          source === undefined
            ? []
            : [{ kind: Kind.ARGUMENT, name: nameNode(key), value: parseConstValue(source, { noLocation: true }) }],
        ),
      }));
  });
}

function modernize(
  type: TypeDefinitionNode,
  definitions: Definitions,
  edgeNames: ReadonlySet<string>,
): TypeDefinitionNode {
  if (type.kind !== Kind.OBJECT_TYPE_DEFINITION && type.kind !== Kind.INTERFACE_TYPE_DEFINITION) return type;
  const isKits = (name: string): boolean =>
    isKitDirective(name, definitions) || (Object.hasOwn(REWRITES, name) && !definitions.directives.has(name));
  const whole = withInherited(type, definitions, isKits);
  const fields = (whole.fields ?? []).map((field) => ({ ...field, directives: rewrite(field, definitions) }));
  const directives = rewrite(whole, definitions);
  if (
    type.kind === Kind.INTERFACE_TYPE_DEFINITION &&
    edgeNames.has(type.name.value) &&
    !findDirective(type, "relationshipProperties")
  )
    directives.push({ kind: Kind.DIRECTIVE, name: nameNode("relationshipProperties") });
  return { ...type, fields, directives };
}

/** Rewrites the forms of versions 3 and 4, and copies an interface's directives to its implementations. */
export function modernizeDefinitions(definitions: Definitions): Definitions {
  const types = [...definitions.types.values()];
  const fields = types.flatMap((type): readonly HasDirectives[] => ("fields" in type ? (type.fields ?? []) : []));
  const edgeNames = new Set(fields.flatMap((field) => read(field, "relationship")?.properties ?? []));
  return {
    ...definitions,
    types: new Map(types.map((type) => [type.name.value, modernize(type, definitions, edgeNames)])),
    schema: {
      ...definitions.schema,
      directives: rewrite({ kind: Kind.SCHEMA_DEFINITION, ...definitions.schema }, definitions),
    },
  };
}
