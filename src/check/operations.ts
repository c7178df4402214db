// Validates the clients' documents against an API.
import { resolve } from "node:path";
import {
  GraphQLError,
  Kind,
  NoUnusedFragmentsRule,
  Source,
  isExecutableDefinitionNode,
  parse,
  specifiedRules,
  validate,
  visit,
  type DefinitionNode,
  type ExecutableDefinitionNode,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  type ValidationRule,
} from "graphql";
import { toDiagnostic, type Diagnostic } from "../model/diagnostic.js";
import { diagnosticsOf } from "../project/diagnostics.js";
import { walk } from "../project/subgraph.js";
import { isFolder, readText, shown } from "../project/text.js";

const DOCUMENT = /\.(graphqls?|gql)$/i;
const CODE = /\.([cm]?[jt]sx?|vue|svelte)$/i;
/** A template literal after `gql` or `graphql`, as a tag or a call, or after the comment `GraphQL`. */
const TEMPLATE = /(?<=(?:(?<![\w`])(?:gql|graphql)(?:\(\s*)?|\/\*\s*GraphQL\s*\*\/\s*)`)(?:\\[^]|[^`\\])*(?=`)/g;

const blank = (text: string): string => text.replace(/[^\n]/g, " ");

/** The documents in a file. One that stands in code keeps its line and column, and loses its `${fragment}`s. */
function sourcesIn(file: string): Source[] {
  const text = readText(file);
  const bodies = CODE.test(file)
    ? [...text.matchAll(TEMPLATE)].map(
        ({ 0: body, index }) => blank(text.slice(0, index)) + body.replace(/\$\{[^}]*\}/g, blank),
      )
    : [text];
  return bodies.filter((body) => /^\s*[^#\s]/m.test(body)).map((body) => new Source(body, shown(file)));
}

/** graphql-js leaves an operation alone if the schema has no root type for it. */
const KnownOperationTypesRule: ValidationRule = (context) => ({
  OperationDefinition(node) {
    if (!context.getSchema().getRootType(node.operation))
      context.reportError(new GraphQLError(`The API has no ${node.operation}s.`, { nodes: node }));
  },
});

const RULES = [...specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule), KnownOperationTypesRule];

/** A definition with the fragments that it spreads. Each is looked for in the file that spreads it, and then in all. */
function withFragments(
  definition: ExecutableDefinitionNode,
  fragments: readonly FragmentDefinitionNode[],
): DefinitionNode[] {
  const needed = new Map([[definition.kind === Kind.FRAGMENT_DEFINITION ? definition.name.value : "", definition]]);
  for (const each of needed.values())
    visit(each, {
      FragmentSpread({ name, loc }) {
        const named = fragments.filter((fragment) => fragment.name.value === name.value);
        const found = named.find((fragment) => fragment.loc?.source.name === loc?.source.name) ?? named[0];
        if (found && !needed.has(name.value)) needed.set(name.value, found);
      },
    });
  return [...needed.values()];
}

/** `paths` are files, or folders whose documents and code are searched. */
export function checkOperations(
  paths: readonly string[],
  schema: GraphQLSchema,
): { count: number; problems: Diagnostic[] } {
  const problems: Diagnostic[] = [];
  const attempt = <T>(work: () => readonly T[]): readonly T[] => {
    try {
      return work();
    } catch (error) {
      problems.push(...diagnosticsOf(error));
      return [];
    }
  };
  const files = paths
    .map((path) => resolve(path))
    .flatMap((path) =>
      [...walk(path, [])].filter(
        (file) => !isFolder(file) && (file === path || DOCUMENT.test(file) || CODE.test(file)),
      ),
    );
  const definitions = [...new Set(files)]
    .flatMap((file) => attempt(() => sourcesIn(file)))
    .flatMap((source) => attempt(() => parse(source).definitions))
    .filter(isExecutableDefinitionNode);
  if (definitions.length === 0 && problems.length === 0)
    throw new Error(`There is no operation in ${paths.join(", ")}.`);

  const fragments = definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  for (const definition of definitions) {
    const document = { kind: Kind.DOCUMENT, definitions: withFragments(definition, fragments) } as const;
    const title = definition.kind === Kind.FRAGMENT_DEFINITION ? "fragment" : definition.operation;
    const subject = definition.name ? `The ${title} ${definition.name.value}` : `This ${title}`;
    for (const error of validate(schema, document, RULES, { maxErrors: Infinity }))
      problems.push({ ...toDiagnostic(error), message: `${subject} would fail: ${error.message}` });
  }
  return { count: definitions.length - fragments.length, problems };
}
