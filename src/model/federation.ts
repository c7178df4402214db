import {
  Kind,
  parse,
  valueFromASTUntyped,
  type ConstDirectiveNode,
  type NameNode,
  type SelectionSetNode,
} from "graphql";
import type { Definitions } from "./definitions.js";
import { argumentNode, type HasDirectives } from "./directives.js";
import { directivesInUse } from "./navigate.js";

/** Each Federation directive, with the minor version of Federation 2 that brought it. */
export const FEDERATION_DIRECTIVES = {
  key: 0,
  requires: 0,
  provides: 0,
  external: 0,
  extends: 0,
  shareable: 0,
  inaccessible: 0,
  override: 0,
  tag: 0,
  composeDirective: 1,
  interfaceObject: 3,
  authenticated: 5,
  requiresScopes: 5,
  policy: 6,
  context: 8,
  fromContext: 8,
  cost: 9,
  listSize: 9,
  cacheTag: 12,
} as const;

export type FederationDirective = keyof typeof FEDERATION_DIRECTIVES;

export const GUARDS: readonly FederationDirective[] = ["authenticated", "requiresScopes", "policy"];

/** The directives that the kit may add where the user has written none. */
const ADDED = ["shareable", "requires"] as const;

export type AddedDirective = (typeof ADDED)[number];

type Import = string | { name: string; as?: string };

function valueOf(directive: ConstDirectiveNode | undefined, name: string): unknown {
  const node = argumentNode(directive, name);
  return node && valueFromASTUntyped(node);
}

/** The local name of all that a `@link` imports, by its name in the specification. */
function importsOf(link: ConstDirectiveNode | undefined): Map<string, string> {
  const imports = [valueOf(link, "import") ?? []].flat() as Import[];
  return new Map(imports.map((item) => (typeof item === "string" ? [item, item] : [item.name, item.as ?? item.name])));
}

/** Whether the name is in use already: as a directive, or by an import of any `@link`. */
function isTaken(name: string, definitions: Definitions): boolean {
  const links = definitions.schema.directives.filter((directive) => directive.name.value === "link");
  return definitions.directives.has(name) || links.some((link) => [...importsOf(link).values()].includes(`@${name}`));
}

/** Knows Federation's directives by whatever names the user's `@link` gives them. */
export class Federation {
  readonly link: ConstDirectiveNode | undefined;
  /** The directives that the user's `@link` lacks, and that are imported if the kit adds them. */
  readonly importable: readonly AddedDirective[];
  readonly #localNames = new Map<FederationDirective, string>();
  readonly #meanings = new Map<string, FederationDirective>();
  readonly #namespace: string;

  constructor(definitions: Definitions) {
    this.link = definitions.schema.directives.find(
      (directive) =>
        directive.name.value === "link" && /specs\.apollo\.dev\/federation\//.test(String(valueOf(directive, "url"))),
    );
    this.#namespace = (valueOf(this.link, "as") as string | undefined) ?? "federation";
    const imported = importsOf(this.link);
    for (const name of Object.keys(FEDERATION_DIRECTIVES) as FederationDirective[]) {
      const bare = !this.link && !definitions.directives.has(name);
      const local = imported.get(`@${name}`)?.slice(1) ?? (bare ? name : `${this.#namespace}__${name}`);
      this.#localNames.set(name, local);
      this.#meanings.set(local, name);
    }
    const lacking = this.link ? ADDED.filter((name) => !imported.has(`@${name}`) && !isTaken(name, definitions)) : [];
    // An import would take away the name of a directive that the user writes with its namespace.
    const used = new Set(lacking.length > 0 ? directivesInUse({ definitions }).map(({ name }) => name.value) : []);
    this.importable = lacking.filter((name) => !used.has(this.localName(name)));
  }

  /** The name under which the kit adds a directive. */
  addedName(name: AddedDirective): string {
    return this.importable.includes(name) ? name : this.localName(name);
  }

  localName(name: FederationDirective): string {
    return this.#localNames.get(name) ?? name;
  }

  meaningOf(directive: ConstDirectiveNode): FederationDirective | undefined {
    return this.#meanings.get(directive.name.value);
  }

  /** Whether the directive means something only in a subgraph. */
  owns(directive: { readonly name: NameNode }): boolean {
    return directive.name.value === "link" || this.#meanings.has(directive.name.value);
  }

  /** Whether the type is one that Federation or `@link` defines. */
  ownsType(name: string): boolean {
    return (
      ["_Any", "_Entity", "_Service", ...importsOf(this.link).values()].includes(name) ||
      ["link", this.#namespace].some((namespace) => name.startsWith(`${namespace}__`))
    );
  }

  find(node: HasDirectives, ...names: readonly FederationDirective[]): ConstDirectiveNode[] {
    return (node.directives ?? []).filter((directive) => names.some((name) => name === this.meaningOf(directive)));
  }

  has(node: HasDirectives, ...names: readonly FederationDirective[]): boolean {
    return this.find(node, ...names).length > 0;
  }
}

export function isResolvable(key: ConstDirectiveNode): boolean {
  return valueOf(key, "resolvable") !== false;
}

/** The `fields` of a `@key`, `@requires` or `@provides`. Federation itself reports one that does not parse. */
export function fieldSet(directive: ConstDirectiveNode | undefined): SelectionSetNode | undefined {
  const fields = valueOf(directive, "fields");
  if (typeof fields !== "string") return undefined;
  try {
    const [operation] = parse(fields.trimStart().startsWith("{") ? fields : `{${fields}\n}`, {
      noLocation: true,
    }).definitions;
    return operation?.kind === Kind.OPERATION_DEFINITION ? operation.selectionSet : undefined;
  } catch {
    return undefined;
  }
}
