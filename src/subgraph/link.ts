import { Kind, parseConstValue, visit, type ConstDirectiveNode } from "graphql";
import { nameNode } from "../model/definitions.js";
import { FEDERATION_DIRECTIVES, type FederationDirective } from "../model/federation.js";
import type { Model } from "../model/model.js";

export function directiveNode(name: string, args: Readonly<Record<string, unknown>> = {}): ConstDirectiveNode {
  const values = Object.entries(args).map(([key, value]) => ({
    kind: Kind.ARGUMENT as const,
    name: nameNode(key),
    value: parseConstValue(JSON.stringify(value), { noLocation: true }),
  }));
  return { kind: Kind.DIRECTIVE, name: nameNode(name), arguments: values };
}

/** Federation's `@link` for type definitions that have none: the directives in use, at a version that has them all. */
export function missingLink({ definitions, federation }: Model): ConstDirectiveNode[] {
  if (federation.link) return [];
  const used = new Set<FederationDirective>(["shareable", "requires"]);
  for (const node of [...definitions.types.values(), ...definitions.schema.directives])
    visit(node, {
      Directive: (directive) => {
        const meaning = federation.meaningOf(directive as ConstDirectiveNode);
        if (meaning) used.add(meaning);
      },
    });
  const version = Math.max(3, ...[...used].map((name) => FEDERATION_DIRECTIVES[name]));
  const imports = [...used].filter((name) => federation.localName(name) === name).map((name) => `@${name}`);
  return [directiveNode("link", { url: `https://specs.apollo.dev/federation/v2.${version}`, import: imports.sort() })];
}
