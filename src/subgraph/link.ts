import { Kind, parseConstValue, type ConstArgumentNode, type ConstDirectiveNode, type ConstValueNode } from "graphql";
import { nameNode } from "../model/definitions.js";
import { argumentNode } from "../model/directives.js";
import { FEDERATION_DIRECTIVES, type AddedDirective, type FederationDirective } from "../model/federation.js";
import type { Model } from "../model/model.js";
import { directivesInUse } from "../model/navigate.js";

export function directiveNode(name: string, args: Readonly<Record<string, unknown>> = {}): ConstDirectiveNode {
  const values = Object.entries(args).map(([key, value]) => ({
    kind: Kind.ARGUMENT as const,
    name: nameNode(key),
    value: parseConstValue(JSON.stringify(value), { noLocation: true }),
  }));
  return { kind: Kind.DIRECTIVE, name: nameNode(name), arguments: values };
}

/** Every use of one of Federation's directives in the type definitions. */
export function federationInUse(model: Model): [FederationDirective, ConstDirectiveNode][] {
  return directivesInUse(model).flatMap((directive): [FederationDirective, ConstDirectiveNode][] => {
    const meaning = model.federation.meaningOf(directive);
    return meaning ? [[meaning, directive]] : [];
  });
}

// The minor versions of Federation 2 that brought these.
const [INTERFACE_OBJECTS, SUBSCRIPTIONS, PROGRESSIVE_OVERRIDE] = [3, 4, 7];

/** Federation's `@link` for type definitions that have none: the directives in use, at a version that has them all. */
export function missingLink(model: Model, subscribes: boolean): ConstDirectiveNode[] {
  const { federation } = model;
  if (federation.link) return [];
  const used = federationInUse(model);
  const versions = used.map(([name, directive]) =>
    name === "override" && argumentNode(directive, "label") ? PROGRESSIVE_OVERRIDE : FEDERATION_DIRECTIVES[name],
  );
  const names = new Set<FederationDirective>(["shareable", "requires", ...used.map(([name]) => name)]);
  const imports = [...names].filter((name) => federation.localName(name) === name).map((name) => `@${name}`);
  const url = `https://specs.apollo.dev/federation/v2.${Math.max(subscribes ? SUBSCRIPTIONS : INTERFACE_OBJECTS, ...new Set(versions))}`;
  return [directiveNode("link", { url, import: imports.sort() })];
}

/** The schema's directives, with those that the kit has added among the imports of the user's `@link`. */
export function withImports(
  { federation }: Model,
  directives: readonly ConstDirectiveNode[],
  added: Readonly<Record<AddedDirective, boolean>>,
): readonly ConstDirectiveNode[] {
  const { link, importable } = federation;
  const names = importable.filter((name) => added[name]);
  if (!link || names.length === 0) return directives;
  const written = argumentNode(link, "import");
  const values: ConstValueNode[] = [
    ...(written?.kind === Kind.LIST ? written.values : written && written.kind !== Kind.NULL ? [written] : []),
    ...names.map((name) => ({ kind: Kind.STRING, value: `@${name}` }) as const),
  ];
  const args: ConstArgumentNode[] = [
    ...(link.arguments ?? []).filter(({ name }) => name.value !== "import"),
    { kind: Kind.ARGUMENT, name: nameNode("import"), value: { kind: Kind.LIST, values } },
  ];
  return directives.map((directive) => (directive === link ? { ...link, arguments: args } : directive));
}
